# Two clusters a side, uneven rows, and a covariate whose coefficient is 1.
set.seed(1)
x <- with_names(matrix(rnorm(24 * 16, sd = 0.6), 24, 16))
rows <- rep(1:2, 12)
cols <- rep(1:2, 8)
means <- exp(rnorm(24, sd = 0.4) + 2 * outer(rows, cols, "==") + x)
counts <- with_names(matrix(rnbinom(length(x), size = 5, mu = means), 24, 16))
grades <- (counts > 1) + (counts > 5)
cases <- list(negbin = counts, ordinal = grades)
scale <- c("low", "mid", "high")

quick <- function(y, model, ...) {
  lbm_fit(y, model, n_clusters = c(2, 2), effort = 0.05, seed = 1, threads = 1, ...)
}
fits <- Map(quick, cases, names(cases), MoreArgs = list(covariates = list(x = x)))

as_frame <- function(levels) {
  as.data.frame(lapply(as.data.frame(grades), function(y) ordered(levels[y + 1], levels)))
}

test_that("parameters are named, and find the planted coefficient", {
  found <- fits$negbin$parameters
  expect_named(found, c("row_effects", "col_effects", "size", "coefficients", "standard_errors"))
  expect_named(found$row_effects, rownames(counts))
  expect_named(found$col_effects, colnames(counts))
  expect_lt(abs(found$coefficients[["x"]] - 1), 4 * found$standard_errors[["x"]])
  expect_named(fits$ordinal$parameters$log_weights, c("0", "1", "2"))

  bare <- quick(unname(counts), "negbin", prior = list(size = 3))$parameters
  expect_null(names(bare$row_effects))
  expect_identical(bare$size, 3)
  expect_identical(unname(bare$coefficients), numeric())
  expect_identical(quick(counts, "poisson")$parameters, list())
})

test_that("a covariate may be of any kind, and is matched by name", {
  icl <- function(x) lbm_icl(counts, rows, cols, "negbin", covariates = list(x = x))
  for (same in list(unname(x), x[24:1, 16:1], as.data.frame(x), as_sparse(x), as.table(x))) {
    expect_identical(icl(same), icl(x))
  }
  expect_lt(icl(unname(x[24:1, ])), icl(x))
  expect_lt(lbm_icl(counts, rows, cols, "negbin", covariates = list()), icl(x))
})

test_that("ordered factors keep their order, in frames or with dim", {
  icl <- lbm_icl(grades, rows, cols, "ordinal")
  for (levels in list(scale, c(1, 2, 3), c(3, 1, 2))) {
    with_dim <- structure(ordered(levels[grades + 1], levels), dim = dim(grades))
    for (y in list(as_frame(levels), with_dim)) {
      expect_equal(lbm_icl(y, rows, cols, "ordinal"), icl)
    }
    fit <- quick(with_dim, "ordinal")
    expect_identical(as.character(fit$categories), as.character(levels))
    expect_identical(predict(fit, with_dim[3, ]), predict(fit, as_frame(levels))[3])
  }
  expect_identical(quick(as_frame(scale), "categorical")$categories, sort(scale))
  expect_refusal(quick(array(scale[grades + 1], dim(grades)), "ordinal"), "no order")
})

for (model in names(fits)) {
  fit <- fits[[model]]
  y <- cases[[model]]

  test_that(paste(model, "fits have one line for each block, and cells"), {
    blocks <- lbm_blocks(fit)
    expect_false("category" %in% names(blocks))
    expect_identical(c(t(coef(fit))), blocks$mean)
    expect_identical(dim(coef(fit)), c(2L, 2L))
    expect_identical(dimnames(fitted(fit)), dimnames(y))
    expect_gt(cor(c(fitted(fit)), c(y)), 0.6)
  })

  test_that(paste(model, "cuts have their own estimates"), {
    coarse <- cut(fit, 1, 2)
    icl <- lbm_icl(y, coarse$row_labels, coarse$col_labels, model, covariates = list(x = x))
    expect_identical(coarse$icl, icl)
    expect_false(identical(coarse$parameters$coefficients, fit$parameters$coefficients))
  })

  test_that(paste(model, "places new nodes, one or many"), {
    all <- lbm_predict_rows(fit, y, TRUE, list(x = x))
    one <- predict(fit, y[2, 16:1], probabilities = TRUE, covariates = list(x = x[2, ]))
    expect_equal(c(one), unname(all[2, ]))
    expect_identical(
      lbm_predict_cols(fit, y[, 3], covariates = list(x = x[, 3])),
      predict(fit, y, "col", covariates = list(x = x))[3]
    )
    expect_refusal(predict(fit, y), "new nodes need it too")
    expect_refusal(predict(fit, covariates = list(x = x)), "need newdata")
  })

  test_that(paste(model, "fits are saved whole"), {
    path <- tempfile()
    on.exit(unlink(path))
    expect_identical(lbm_load(lbm_save(fit, path)), fit)
    saveRDS(fit, path)
    expect_identical(fitted(readRDS(path)), fitted(fit))
  })
}

test_that("future workers give the same bits", {
  skip_if_not_installed("future")
  work <- function() {
    posterior <- suppressWarnings(lbm_sample(
      grades, "ordinal",
      iterations = 30, burn_in = 10, seed = 1, threads = 1, covariates = list(x = x)
    ))
    list(quick(counts, "negbin", runs = 2, covariates = list(x = x)), posterior)
  }
  here <- work()
  before <- future::plan(future::multisession, workers = 2)
  on.exit(future::plan(before))
  expect_identical(work(), here)
})

test_that("bad covariates are refused by name", {
  given <- function(covariates) quick(counts, "negbin", covariates = covariates)
  expect_refusal(given(x), "named list of matrices")
  expect_refusal(given(as.data.frame(x)), "not an object of class 'data.frame'")
  expect_refusal(given(list(x)), "covariate 1 has no name")
  expect_refusal(given(list(x = x, x^2)), "covariate 2 has no name")
  expect_refusal(given(list(x = x, x = x^2)), "'x' twice")
  expect_refusal(given(list(x = c(x))), "covariate 'x' must be a matrix")
  expect_refusal(given(list(x = data.frame(id = "a", x))), "column 'id' holds text.*row names$")
})
