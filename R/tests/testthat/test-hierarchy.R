y <- as.matrix(house_votes$y)
fit <- lbm_fit(y, seed = 1)

test_that("every level has its exact ICL and is nested", {
  merges <- lbm_hierarchy(fit)
  expect_identical(nrow(merges), sum(fit$n_clusters) - 2L)
  for (i in seq_len(nrow(merges))) {
    coarse <- cut(fit, merges$n_row_clusters[i], merges$n_col_clusters[i])
    expect_equal(merges$icl[i], reference_icl(y, coarse$row_labels, coarse$col_labels))
    expect_equal(coarse$icl, merges$icl[i])
    expect_identical(nrow(unique(cbind(fit$row_labels, coarse$row_labels))), fit$n_clusters[1])
  }
})

test_that("a side may be left as it is", {
  expect_identical(lbm_cut(fit, g = 2)$row_labels, fit$row_labels)
  expect_identical(lbm_cut(fit, 2, NA)$n_clusters, c(2L, fit$n_clusters[2]))
})

test_that("as.hclust() gives the tree that cut() follows", {
  for (side in 1:2) {
    tree <- as.hclust(fit, side = c("row", "col")[side])
    expect_identical(stats::order.dendrogram(stats::as.dendrogram(tree)), tree$order)
    labels <- c("row_labels", "col_labels")[side]
    for (k in 2:4) {
      expect_equal(lbm_nmi(stats::cutree(tree, k)[fit[[labels]]], cut(fit, k, k)[[labels]]), 1)
    }
  }
  expect_refusal(as.hclust(cut(fit, 1, 1)), "two clusters")
})

test_that("a cut above the fit is refused", {
  expect_refusal(cut(fit, 100, 2), "100")
  expect_refusal(cut(fit, 0, 2), "0")
})
