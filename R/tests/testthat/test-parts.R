drawn <- planted()
bees <- with_names(drawn$y)
flies <- matrix(4 * drawn$row_labels + seq_len(60 * 7) %% 3, 60, dimnames = list(rownames(bees)))
webs <- list(bees = bees, flies = flies[50:1, ])
fit <- lbm_fit(webs, seed = 1)

test_that("matrices share their rows, which are matched by name", {
  expect_identical(fit$row_names, rownames(bees))
  expect_identical(fit$col_names, c(colnames(bees), paste0("flies.", 1:7)))
  expect_equal(lbm_nmi(fit$row_labels, drawn$row_labels), 1)
  filled <- list(bees = as_sparse(bees), flies = replace(flies, row(flies) > 50, NA))
  expect_equal(lbm_icl(filled, fit$row_labels, fit$col_labels), fit$icl)
  expect_identical(lbm_fit(rev(webs), seed = 1)$row_names, paste0("r", c(50:1, 51:60)))
  expect_match(summary(fit)$parts$description[2], "lacks 10 rows")
})

test_that("row numbers are names only beside other numbers", {
  traits <- iris[seq(1, 150, 5), ]
  row.names(traits) <- NULL
  fit_beside <- function(x) lbm_fit(list(a = traits, b = x), seed = 1)
  names_beside <- function(x) fit_beside(x)$row_names
  lacking_beside <- function(x) fit_beside(x)$parts$b$.data$lacking_rows
  expect_null(names_beside(traits[1:2]))
  expect_identical(names_beside(traits[30:1, 1:2]), paste(1:30))
  expect_identical(lacking_beside(traits[-c(2, 5), 1:2]), c(1L, 4L))
  expect_identical(lacking_beside(as.matrix(traits[-c(2, 5), 1:2])), c(1L, 4L))
  expect_identical(lacking_beside(head(traits[1:2], 28)), c(28L, 29L))
  expect_identical(names_beside(bees[1:30, ]), paste0("r", 1:30))
  expect_refusal(names_beside(unname(bees)), "name the rows of every matrix")
})

test_that("each part is an ordinary fit", {
  part <- fit$parts$flies
  expect_s3_class(part, "lbm_fit")
  expect_identical(part[c("row_labels", "model", "parts")], list(
    row_labels = fit$row_labels, model = "poisson", parts = list()
  ))
  alone <- fit$parts$bees
  expect_equal(alone$icl, reference_icl(bees, alone$row_labels, alone$col_labels))
  expect_output(print(summary(part)), "one part of a larger fit")
  expect_identical(dim(fitted(part)), c(60L, 7L))
  expect_identical(lbm_predict_cols(part, flies[, 1]), part$col_labels[1])
})

test_that("options hold for all matrices or for those they name", {
  overlap <- matrix(sin(seq_along(flies)), 60, dimnames = dimnames(flies))
  options <- list(
    model = c(flies = "negbin"), prior = list(bees = c(eta = 2)), absent = c(bees = "missing"),
    covariates = list(flies = list(overlap = overlap[50:1, ])), effort = 0.1, seed = 1
  )
  found <- do.call(lbm_fit, c(list(list(bees = as_sparse(bees), flies = webs$flies)), options))
  expect_identical(found$prior$bees, list(eta = 2))
  expect_match(summary(found)$facts[["data"]], paste(with_commas(sum(bees == 0) + 70), "missing"))
  expect_named(found$parameters, "flies")
  expect_named(found$parameters$flies$coefficients, "overlap")
  expect_named(found$parameters$flies$row_effects, rownames(bees))
  new <- predict(found, list(flies = flies[1, ]), covariates = list(flies = list(overlap = 1:7)))
  expect_length(new, 1)
  expect_identical(lbm_fit(webs, "poisson", seed = 1)$parts$bees$model, "poisson")
  expect_identical(lbm_fit(webs, "mixed", seed = 1), fit)
})

test_that("a table of traits stands beside a web", {
  traits <- data.frame(
    height = drawn$row_labels + sin(1:60), colour = letters[drawn$row_labels],
    row.names = rownames(bees)
  )
  y <- list(bees = bees, traits = traits)
  found <- lbm_fit(y, list(traits = c(height = "gaussian")), seed = 1)
  expect_named(found$parts, c("bees", "traits: height", "traits: colour"))
  expect_identical(predict(found, list(traits = traits[1:5, ])), found$row_labels[1:5])
})

test_that("a bad list is refused, with the matrix's name", {
  expect_refusal(lbm_fit(unname(webs)), "needs a name")
  expect_refusal(lbm_fit(list()), "holds no matrix")
  expect_refusal(lbm_fit(list(a = bees, a = bees)), "'a' is repeated")
  expect_refusal(lbm_fit(list(a = 1:3, b = 1:3)), "in 'a': .*as.data.frame")
  expect_refusal(lbm_fit(webs, "bernoulli"), "in 'flies': ")
  expect_refusal(lbm_fit(webs, c(wasps = "poisson")), "model names 'wasps'")
  expect_refusal(lbm_fit(webs, absent = c(wasps = "zero")), "absent names 'wasps'")
  expect_refusal(lbm_fit(webs, covariates = bees), "covariates must be a named list")
  expect_refusal(lbm_fit(webs, covariates = list(bees = bees)), "in 'bees': covariates must")
  expect_refusal(lbm_sample(webs), "takes one matrix with one model")
})

test_that("new rows may come with any of the matrices", {
  expect_identical(predict(fit, list(bees = bees[55:60, ])), fit$row_labels[55:60])
  both <- predict(fit, list(flies = flies[2:3, ], bees = bees[1:2, ]), probabilities = TRUE)
  expect_identical(rownames(both), c("r2", "r3", "r1"))
  expect_identical(max.col(both), fit$row_labels[c(2, 3, 1)])
  expect_refusal(predict(fit, bees), "by name")
  expect_refusal(predict(fit, list(wasps = bees)), "by name")
  expect_refusal(predict(fit$parts$bees, webs), "must be one matrix")
})

test_that("a repeated column name does not pick a cell", {
  twice <- lbm_fit(list(a = bees, b = bees), seed = 1)
  expect_refusal(lbm_expected(twice, 1, "c1"), "repeats: 'c1'")
})

test_that("the columns have a tree for each part", {
  expect_identical(lbm_hierarchy(fit)$n_col_clusters[sum(fit$n_clusters) - 3], 2L)
  coarse <- cut(fit, 2, 2)
  expect_identical(coarse$parts$bees$n_clusters, c(2L, 1L))
  expect_equal(coarse$icl, lbm_icl(webs, coarse$row_labels, coarse$col_labels))
  expect_refusal(cut(fit, 1, 1), "each of the 2 parts keeps one")
  expect_s3_class(as.hclust(fit), "hclust")
  expect_refusal(as.hclust(fit, "col"), "one tree for each")
  expect_s3_class(as.hclust(fit$parts$bees, "col"), "hclust")
})

test_that("a fit with parts survives both kinds of file, and holds its cells once", {
  path <- tempfile()
  on.exit(unlink(path))
  expect_identical(lbm_load(lbm_save(fit, path)), fit)
  saveRDS(fit, path)
  expect_identical(lbm_blocks(readRDS(path)), lbm_blocks(fit))
  y <- planted(shape = c(200, 200))$y
  size <- function(y) length(serialize(lbm_fit(y, effort = 0.1, seed = 1), NULL))
  expect_lt(size(list(a = y[, 1:100], b = y[, 101:200])), 1.5 * size(y))
})

test_that("workers give the same bits", {
  skip_if_not_installed("future")
  here <- lapply(list(webs, iris), lbm_fit, runs = 3, seed = 1)
  before <- future::plan(future::multisession, workers = 2)
  on.exit(future::plan(before))
  expect_identical(lapply(list(webs, iris), lbm_fit, runs = 3, seed = 1), here)
})
