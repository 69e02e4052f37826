test_that("a bad cell is named", {
  with_cell <- function(value) replace(matrix(0, 3, 4), cbind(2, 3), value)
  expect_refusal(lbm_fit(with_cell(Inf)), "row 2, column 3")
  expect_refusal(lbm_fit(with_cell(2), "bernoulli"), "row 2, column 3")
  expect_refusal(lbm_fit(with_cell(-1), "poisson"), "row 2, column 3")
  expect_refusal(lbm_fit(as_sparse(with_cell(0.5)), "poisson"), "row 2, column 3")
  expect_refusal(lbm_fit(with_names(with_cell(Inf))), "r2.*c3")
})

test_that("an empty matrix is refused", {
  for (y in list(matrix(0, 0, 3), data.frame(), data.frame(a = numeric()))) {
    expect_refusal(lbm_fit(y), "empty")
  }
})

test_that("a bad argument is named", {
  bad <- list(
    model = "binomial", model = c("poisson", "gaussian"), prior = 1, alpha = 0,
    beta = NA, beta = "1", search = "A4", effort = -1, runs = 1.5, runs = TRUE, max_clusters = 0,
    n_clusters = c(9, 1), init = "best", init = list(1), absent = "none", seed = -1, seed = 2^53,
    runs = factor(5), seed = sum, threads = 0, executor = "dask", progress = "yes"
  )
  for (i in seq_along(bad)) {
    expect_refusal(do.call(lbm_fit, c(list(diag(3)), bad[i])), names(bad)[i])
  }
  expect_refusal(lbm_fit(diag(3), prior = list(eta = 0)), "eta")
  expect_refusal(lbm_fit(diag(3), prior = list(etta = 1)), "etta")
  expect_refusal(lbm_fit(diag(3), prior = Reduce(function(x, i) list(x), 1:50, 1)), "nested")
})

test_that("labels must fit the matrix", {
  expect_refusal(lbm_icl(diag(3), 1:2, 1:3), "row_labels")
  expect_refusal(lbm_icl(diag(3), 1:3, c(1, NA, 2)), "col_labels has a missing label at position 2")
  expect_refusal(lbm_nmi(1:2, 1:3), "length")
})

test_that("methods refuse what they would otherwise ignore", {
  fit <- lbm_fit(diag(3), seed = 1)
  expect_refusal(predict(fit, new_data = diag(3)), "unused argument 'new_data'")
  expect_refusal(lbm_blocks(list()), "must be the result of lbm_fit")
})

test_that("a damaged fit is an error, not a crash", {
  fit <- lbm_fit(planted()$y, seed = 1)
  fit$.record$row_labels[1] <- 1000000L
  expect_refusal(lbm_blocks(fit), "clusters")
})
