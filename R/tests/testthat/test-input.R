test_that("dense inputs of every type give one result", {
  y <- with_names(planted()$y)
  expected <- lbm_fit(y, seed = 1)
  integers <- `storage.mode<-`(y, "integer")
  inputs <- list(
    y == 1, integers, as.data.frame(y), as.data.frame(y == 1), as.table(y), I(y),
    stats::xtabs(Freq ~ ., as.data.frame(as.table(y))), stats::ftable(as.table(y))
  )
  for (input in inputs) {
    fit <- lbm_fit(input, seed = 1)
    expect_same_fit(fit, expected)
    expect_identical(fit[c("row_names", "col_names")], expected[c("row_names", "col_names")])
  }
})

test_that("text gives one result whatever the order of a factor's levels", {
  expected <- lbm_fit(as.matrix(house_votes$votes), seed = 1)
  reordered <- house_votes$votes
  reordered[] <- lapply(reordered, factor, levels = c("unused", "y", "n"))
  expect_same_fit(lbm_fit(reordered, seed = 1), expected)
  expect_identical(expected$categories, c("n", "y"))
})

test_that("categories are ordered by code point, in any encoding", {
  latin <- iconv("\u00e9", "UTF-8", "latin1")
  y <- matrix(c("b", "B", "a", "\u00e9", latin, "\u5317"), 2)
  expect_identical(lbm_fit(y, seed = 1)$categories, c("B", "a", "b", "\u00e9", "\u5317"))
})

test_that("factors of numbers are numeric categories", {
  y <- 5 * planted("categorical")$y
  factors <- as.data.frame(lapply(as.data.frame(y), factor))
  fit <- lbm_fit(factors, seed = 1)
  expect_identical(fit$categories, c(0, 5, 10))
  expect_same_fit(fit, lbm_fit(y, "categorical", seed = 1))
  codes <- data.frame(a = factor(c("007", "7")), b = factor(c("7", "7")))
  expect_identical(lbm_fit(codes, seed = 1)$categories, c("007", "7"))
})

test_that("a data frame's columns must be of one kind to share a model", {
  mixed <- data.frame(who = c("a", "b"), n = 1:2)
  expect_refusal(lbm_fit(mixed, "poisson"), "column 'who' holds text and column 'n' holds numbers")
  expect_identical(lbm_fit(mixed, "categorical", seed = 1)$categories, c("1", "2", "a", "b"))
  expect_identical(lbm_fit(data.frame(a = factor(1:2), n = 1:2), seed = 1)$model, "mixed")
  expect_refusal(lbm_fit(data.frame(day = Sys.Date() + 1:2), "poisson"), "column 'day'.*'Date'")
  expect_identical(lbm_fit(data.frame(a = c("x", "y"), b = NA), seed = 1)$categories, c("x", "y"))
})

test_that("an option may be a factor, and a name NA", {
  y <- matrix(1, dimnames = list("a", NA))
  expect_identical(lbm_fit(y, factor("poisson"), seed = 1)$model, "poisson")
})

test_that("what is not a matrix is refused", {
  expect_refusal(lbm_fit(1:3), "must be a matrix")
  expect_refusal(lbm_fit(NULL), "not NULL")
  expect_refusal(lbm_fit(array(0, c(2, 2, 2))), "2 dimensions, not 3")
  expect_refusal(lbm_fit(matrix(1i, 2, 2)), "complex")
  expect_refusal(lbm_fit(matrix(list(1), 2, 2)), "list")
})
