known <- rep(1:3, 40)

documents <- function() {
  set.seed(1)
  chance <- 0.01 + 0.25 * outer(known, rep(1:3, 300), "==")
  counts <- (stats::runif(length(chance)) < chance) * (1 + stats::rgeom(length(chance), 0.6))
  colnames(counts) <- paste0("word", seq_len(ncol(counts)))
  Matrix::Matrix(counts, sparse = TRUE)
}

test_that("explore finds the topics, and its recipe gives the same fit", {
  y <- documents()
  fit <- lbm_explore(y, seed = 1)
  expect_equal(lbm_nmi(fit$row_labels, known), 1)
  expect_identical(fit$recipe$arguments[1:2], list(model = "dcpoisson", recode = "log"))
  expect_identical(do.call(lbm_fit, c(list(y), fit$recipe$arguments))$icl, fit$icl)
  expect_identical(eval(parse(text = fit$recipe$code), list(y = y))$icl, fit$icl)
  expect_identical(unname(predict(fit, y)), fit$row_labels)
  expect_output(print(fit$recipe), "recode log: a few very large counts")
})

test_that("levels are fits with a stability, and survive saving", {
  fit <- lbm_explore(iris, seed = 1)
  levels <- fit$levels
  counts <- vapply(levels, function(level) level$n_clusters[1], 0L)
  expect_true(fit$n_clusters[1] %in% counts)
  expect_true(all(vapply(levels, function(level) abs(level$stability), 0) <= 1))
  expect_null(fit$stability)
  path <- tempfile(fileext = ".json")
  on.exit(unlink(path))
  lbm_save(fit, path)
  expect_identical(lapply(lbm_levels(lbm_load(path)), `[[`, "icl"), lapply(levels, `[[`, "icl"))
  expect_identical(lbm_fit(iris, seed = 1)$levels, list())
})

test_that("markers have names, count from 1, and agree with cor()", {
  fit <- lbm_explore(house_votes$y, seed = 1)
  markers <- lbm_markers(fit, top = 3)
  expect_identical(markers$cluster, rep(seq_len(fit$n_clusters[1]), each = 3))
  wanted <- Map(function(k, name) {
    stats::cor(house_votes$y[, name], fit$row_labels == k)
  }, markers$cluster, markers$marker)
  expect_equal(markers$correlation, unlist(wanted))
  expect_identical(markers$marker_cluster, fit$col_labels[match(markers$marker, fit$col_names)])
  expect_match(summary(fit)$rows$markers[1], markers$marker[1], fixed = TRUE)
  expect_error(lbm_markers(fit, by = "block"), "by must be", class = "coblock_error")
})

test_that("ordered factors on one scale get the ordinal model, and a list a model each", {
  set.seed(1)
  answers <- as.data.frame(lapply(1:21, function(j) {
    steps <- stats::rbinom(120, 2, ifelse(known == j %% 3 + 1, 0.9, 0.2))
    ordered(steps, 0:2, c("no", "a bit", "yes"))
  }), col.names = letters[1:21])
  expect_identical(lbm_explore(answers, seed = 1)$categories, c("no", "a bit", "yes"))
  both <- lbm_explore(list(words = documents(), answers = answers), seed = 1)
  expect_identical(both$recipe$arguments$model, list(words = "dcpoisson", answers = "ordinal"))
})

test_that("noise is called noise", {
  set.seed(1)
  expect_output(print(lbm_explore(matrix(stats::rt(3000, 2), 100), seed = 1)), "Nothing was found")
})
