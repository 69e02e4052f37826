test_that("ids are labels, ordered by number or by code point", {
  y <- lbm_from_edges(c("7", "007", "NA", "b", "B"), c(1e12, 9, 10, 9, 1e5), 1:5)
  expect_s4_class(y, "dgCMatrix")
  expect_identical(rownames(y), c("007", "7", "B", "NA", "b"))
  expect_identical(colnames(y), c("9", "10", "100000", "1000000000000"))
  expect_identical(y["7", "1000000000000"], 1)
  expect_identical(dim(lbm_from_edges(1, 1)), c(1L, 1L))
})

test_that("factors count as their levels' text or numbers", {
  y <- lbm_from_edges(factor(c("b", "a"), c("b", "unused", "a")), factor(c(10, 9)))
  expect_identical(y, lbm_from_edges(c("b", "a"), c(10, 9)))
})

test_that("repeated pairs follow the rule", {
  cell <- function(...) lbm_from_edges(c("a", "a"), c("x", "x"), ...)[1, 1]
  expect_identical(c(cell(), cell(repeats = "sum"), cell(c(1, 4))), c(1, 2, 5))
  by_rule <- vapply(c("mean", "max", "min"), function(rule) cell(c(1, 4), rule), 0)
  expect_identical(unname(by_rule), c(2.5, 4, 1))
  expect_refusal(cell(repeats = "error"), "'a'.*'x'")
})

test_that("the order of the edges changes no bit", {
  set.seed(1)
  edges <- data.frame(rows = sample(letters, 900, TRUE), cols = sample(5, 900, TRUE))
  edges$values <- stats::rnorm(900)
  expect_identical(do.call(lbm_from_edges, edges[sample(900), ]), do.call(lbm_from_edges, edges))
})

test_that("a zero and a missing value are stored", {
  expect_identical(is.na(lbm_from_edges(1:2, 1:2, c(0, NA))@x), c(FALSE, TRUE))
})

test_that("a bad edge list is refused", {
  expect_refusal(lbm_from_edges(1:2, 1:3), "rows has 2, cols has 3")
  expect_refusal(lbm_from_edges(character(), character()), "empty")
  expect_refusal(lbm_from_edges(c("a", NA), 1:2), "no id for edge 2")
  expect_refusal(lbm_from_edges(1:2, 1:2, c("1", "2")), "must be numbers")
  expect_refusal(lbm_from_edges(1:2, 1:2, repeats = "last"), "repeats")
})
