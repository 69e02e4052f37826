test_that("every model finds planted clusters", {
  for (model in models) {
    truth <- planted(model)
    fit <- lbm_fit(truth$y, model, seed = 1)
    expect_identical(fit$model, model)
    # Under dcpoisson a node of low activity can have too few ties to place.
    expect_gt(lbm_nmi(fit$row_labels, truth$row_labels), if (model == "dcpoisson") 0.8 else 0.99)
    expect_gte(fit$icl, lbm_icl(truth$y, truth$row_labels, truth$col_labels, model) - 1e-6)
    expect_equal(lbm_icl(truth$y, fit$row_labels, fit$col_labels, model), fit$icl)
  }
})

test_that("labels count from 1 by falling size", {
  fit <- lbm_fit(house_votes$y, seed = 1)
  expect_type(fit$row_labels, "integer")
  expect_identical(range(fit$row_labels), c(1L, fit$n_clusters[1]))
  expect_false(is.unsorted(rev(tabulate(fit$row_labels))))
  expect_identical(fit$col_names, names(house_votes$y))
})

test_that("the paper's search keeps its best run, with the exact ICL", {
  fit <- lbm_fit(house_votes$y, search = "A3", max_clusters = c(20, 16), runs = 100, seed = 1)
  expect_identical(fit$icl, max(fit$run_icls))
  expect_length(fit$run_icls, 100)
  expect_equal(fit$icl, reference_icl(as.matrix(house_votes$y), fit$row_labels, fit$col_labels))
})

test_that("the model follows the data", {
  chosen <- function(values) lbm_fit(matrix(values, 2, 2), seed = 1)$model
  expect_identical(chosen(c(TRUE, FALSE)), "bernoulli")
  expect_identical(chosen(c(0L, 3L)), "poisson")
  expect_identical(chosen(c(0.5, 3)), "gaussian")
  expect_identical(chosen(c("a", "b")), "categorical")
})

test_that("the numbers of clusters can be fixed or capped", {
  y <- planted()$y
  expect_identical(lbm_fit(y, n_clusters = c(5, 4), seed = 1)$n_clusters, c(5L, 4L))
  one_side <- lbm_fit(y, n_clusters = c(NA, 3), seed = 1)
  expect_identical(one_side$n_clusters, c(3L, 3L))
  expect_equal(one_side$options$n_clusters, c(NA, 3))
  expect_identical(lbm_fit(y, max_clusters = c(2, NA), seed = 1)$n_clusters, c(2L, 2L))
})

test_that("a search that starts from labels ends no lower", {
  first <- lbm_fit(house_votes$y, seed = 1)
  from_fit <- lbm_fit(house_votes$y, search = "A1", runs = 1, init = first, seed = 2)
  expect_gte(from_fit$icl, first$icl)
  named <- list(letters[first$row_labels], factor(first$col_labels))
  expect_same_fit(lbm_fit(house_votes$y, search = "A1", runs = 1, init = named, seed = 2), from_fit)
  expect_identical(lbm_fit(planted()$y, init = "spectral", seed = 1)$n_clusters, c(3L, 2L))
})

test_that("a prior may be a list or a named vector", {
  y <- planted("poisson")$y
  fit <- lbm_fit(y, prior = list(delta = 2L, gamma = 0.5), seed = 1)
  expect_identical(fit$prior[c("delta", "gamma")], list(delta = 2, gamma = 0.5))
  expect_same_fit(lbm_fit(y, prior = c(gamma = 0.5, delta = 2), seed = 1), fit)
})

test_that("degenerate matrices fit and can be read", {
  shapes <- list(matrix(1), matrix(0:1, 1, 6), matrix(0:1, 6, 1), matrix(0, 4, 3))
  for (y in c(shapes, list(matrix(2.5, 3, 3), matrix("a")))) {
    fit <- lbm_fit(y, max_clusters = c(50, 50), seed = 1)
    expect_identical(fit$n_clusters, c(1L, 1L))
    expect_output(print(summary(fit)), "1 x 1 clusters")
    expect_identical(nrow(lbm_hierarchy(fit)), 0L)
    expect_identical(dim(fitted(fit))[1:2], dim(y))
    expect_identical(predict(fit, y), rep(1L, nrow(y)))
    expect_identical(nrow(as.data.frame(fit)), sum(dim(y)))
  }
})
