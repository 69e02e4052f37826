models <- c("bernoulli", "categorical", "poisson", "gaussian", "dcpoisson")

# Three row clusters and two column clusters that no search should miss.
planted <- function(model = "bernoulli", shape = c(60, 40), seed = 1, ...) {
  high <- rbind(c(1, 0), c(0, 1), c(1, 1))
  means <- switch(model,
    bernoulli = 0.05 + 0.9 * high,
    categorical = array(c(0.05 + 0.8 * high, 0.85 - 0.8 * high, rep(0.1, 6)), c(3, 2, 3)),
    gaussian = 4 * high,
    0.5 + 12 * high
  )
  lbm_simulate(shape, model = model, means = means, seed = seed, ...)
}

with_names <- function(y) {
  dimnames(y) <- list(paste0("r", seq_len(nrow(y))), paste0("c", seq_len(ncol(y))))
  y
}

as_sparse <- function(y) methods::as(Matrix::Matrix(y, sparse = TRUE), "generalMatrix")

# The ICL written out from its definition, for 0/1 data under the default prior.
reference_icl <- function(y, rows, cols) {
  of_sizes <- function(labels) {
    sizes <- table(labels)
    lgamma(length(sizes)) + sum(lgamma(sizes + 1)) - lgamma(sum(sizes) + length(sizes))
  }
  blocks <- split(y, list(rows[row(y)], cols[col(y)]))
  of_block <- function(x) lbeta(sum(x == 1, na.rm = TRUE) + 1, sum(x == 0, na.rm = TRUE) + 1)
  of_sizes(rows) + of_sizes(cols) + sum(vapply(blocks, of_block, 0))
}

# Chains this short may well disagree.
short_sample <- function(y, ...) {
  suppressWarnings(
    lbm_sample(y, iterations = 600, burn_in = 100, thin = 5, seed = 1, ...),
    classes = "coblock_warning"
  )
}

expect_same_fit <- function(a, b) {
  fields <- c("row_labels", "col_labels", "icl", "run_icls", "model", "prior")
  testthat::expect_identical(a[fields], b[fields])
}

expect_refusal <- function(call, message) {
  testthat::expect_error(call, message, class = "coblock_error")
}

# Runs R code in a new process, and returns what it prints.
in_new_process <- function(code, env = character()) {
  script <- tempfile(fileext = ".R")
  on.exit(unlink(script))
  writeLines(c(paste0(".libPaths(", deparse1(.libPaths()), ")"), "library(coblock)", code), script)
  rscript <- file.path(R.home("bin"), "Rscript")
  system2(rscript, shQuote(script), stdout = TRUE, stderr = TRUE, env = env)
}
