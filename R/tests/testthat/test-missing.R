test_that("missing cells are left out of the likelihood", {
  truth <- planted(missing = 0.3)
  y <- truth$y
  y[1, ] <- NA
  expected <- reference_icl(y, truth$row_labels, truth$col_labels)
  integers <- `storage.mode<-`(y, "integer")
  for (input in list(y, replace(y, is.na(y), NaN), y == 1, integers, as_sparse(y))) {
    expect_equal(lbm_icl(input, truth$row_labels, truth$col_labels), expected)
  }
})

test_that("absent cells may be missing, while stored zeros stay zeros", {
  y <- planted(missing = 0.6)$y
  at <- which(!is.na(y), arr.ind = TRUE)
  observed <- Matrix::sparseMatrix(at[, 1], at[, 2], x = y[at], dims = dim(y))
  expect_same_fit(lbm_fit(observed, absent = "missing", seed = 1), lbm_fit(y, seed = 1))
})

test_that("dcpoisson refuses missing cells", {
  expect_refusal(lbm_fit(planted("poisson", missing = 0.1)$y, "dcpoisson"), "missing")
})
