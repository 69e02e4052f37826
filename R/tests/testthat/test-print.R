test_that("a fit prints its model, prior and size", {
  fit <- lbm_fit(planted()$y, seed = 7)
  expect_output(print(fit), "3 x 2 clusters.*60 rows x 40 columns.*bernoulli.*eta = 1.*seed 7")
})

test_that("a summary gives the gain and typical members, and stays short", {
  y <- with_names(planted(shape = c(300, 40), missing = 0.1)$y)
  fit <- lbm_fit(y, n_clusters = c(200, 2), search = "A1", runs = 1, seed = 1)
  found <- summary(fit)
  expect_identical(found$rows$size, tabulate(fit$row_labels))
  gain <- fit$icl - reference_icl(y, rep(1, 300), rep(1, 40))
  lines <- utils::capture.output(found)
  expect_match(lines, formatC(gain, 1, format = "f", big.mark = ","), all = FALSE, fixed = TRUE)
  expect_match(lines, "and 192 more", all = FALSE)
  expect_lt(length(lines), 45)
})

test_that("names cannot steer the terminal", {
  y <- matrix(0:1, 2, 2, dimnames = list(c("a\033[2J", "b\nc"), c(NA, strrep("x", 500))))
  lines <- utils::capture.output(summary(lbm_fit(y, seed = 1)))
  expect_false(any(grepl("[[:cntrl:]]", lines)))
  expect_lt(max(nchar(lines)), 120)
})

test_that("a warning stands under the title, and other notes at the end", {
  found <- summary(lbm_fit(diag(2), seed = 1))
  attr(found, "shown")$notes <- list(
    list(text = "Last.", warning = FALSE), list(text = "Warning: first.", warning = TRUE)
  )
  lines <- utils::capture.output(found)
  expect_identical(lines[c(2, length(lines))], c("Warning: first.", "Last."))
})

test_that("the decimal mark does not change what is printed", {
  fit <- lbm_fit(house_votes$y, alpha = 0.5, seed = 1)
  usual <- utils::capture.output(summary(fit))
  before <- options(OutDec = ",")
  on.exit(options(before))
  expect_identical(utils::capture.output(summary(fit)), usual)
})
