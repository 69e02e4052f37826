test_that("blocks hold the Beta posterior", {
  y <- planted(missing = 0.2)$y
  fit <- lbm_fit(y, seed = 1)
  blocks <- lbm_blocks(fit, level = 0.8)
  block <- list(fit$row_labels[row(y)], fit$col_labels[col(y)])
  at <- cbind(blocks$row_cluster, blocks$col_cluster)
  ones <- tapply(y, block, sum, na.rm = TRUE)[at]
  seen <- tapply(!is.na(y), block, sum)[at]
  expect_equal(blocks$n_observed, seen)
  expect_equal(coef(fit)[at], (ones + 1) / (seen + 2))
  expect_equal(blocks$lower, stats::qbeta(0.1, ones + 1, seen - ones + 1))
})

test_that("categories get a line and a layer each", {
  fit <- lbm_fit(house_votes$votes, n_clusters = c(2, 3), seed = 1)
  expect_identical(lbm_blocks(fit)$category, rep(c("n", "y"), 6))
  expect_identical(dim(coef(fit)), c(2L, 3L, 2L))
  expect_equal(c(rowSums(coef(fit), dims = 2)), rep(1, 6))
})

test_that("probabilities are the softmax of the ICL", {
  y <- as.matrix(house_votes$y)
  fit <- lbm_fit(y, n_clusters = c(4, 3), seed = 1)
  node <- which.min(lbm_row_table(fit)$probability)
  score <- function(k) reference_icl(y, replace(fit$row_labels, node, k), fit$col_labels)
  weights <- exp(vapply(1:4, score, 0) - fit$icl)
  expect_equal(lbm_row_probabilities(fit)[node, ], weights / sum(weights))
  expect_identical(rownames(lbm_col_probabilities(fit)), colnames(y))
})

test_that("as.data.frame() lists both sides", {
  fit <- lbm_fit(with_names(planted()$y), seed = 1)
  nodes <- as.data.frame(fit)
  expect_named(nodes, c("side", "name", "cluster", "probability"))
  expect_identical(nodes$name, c(fit$row_names, fit$col_names))
  expect_identical(nodes$cluster[nodes$side == "col"], lbm_col_table(fit)$cluster)
})
