#' Draw a matrix from the latent block model
#'
#' @inheritParams lbm_fit
#' @param shape `c(N, M)`: the numbers of rows and columns.
#' @param n_clusters `c(K, G)`. By default the dimensions of `means`.
#' @param model `"bernoulli"`, `"categorical"`, `"poisson"`, `"gaussian"`, `"dcpoisson"`,
#'   `"negbin"` or `"ordinal"`.
#' @param means The K x G matrix of block means, or for categories the K x G x C array of their
#'   probabilities. For `"negbin"`, the mean counts where the effects are 0; for `"ordinal"`, the
#'   blocks' shifts. By default they tell every two clusters apart.
#' @param sd The standard deviation of Gaussian cells.
#' @param row_weights,col_weights The clusters' relative sizes. By default they are equal.
#' @param missing The share of cells that are missing.
#' @param sparse Whether `y` is a `dgCMatrix` rather than a matrix.
#' @param size For `"negbin"`: a cell of mean m has the variance m + m^2 / `size`. 2 by default.
#' @param levels For `"ordinal"`: the cells are 0 to `levels` - 1, and binomial. 5 by default.
#' @param effect_sd For `"negbin"` and `"ordinal"`: the standard deviation of the normal row and
#'   column effects. 0.5 by default.
#' @return A list with `y`, `row_labels`, `col_labels`, `means`, `model`, `seed` and `parameters`.
#'   The labels index `means`. Categories are the numbers 0 to C - 1, as in Python. `parameters` has
#'   the true `row_effects`, `col_effects`, and `size` or `log_weights`; it is empty for a model
#'   without effects.
#' @examples
#' planted <- lbm_simulate(c(100, 60), means = rbind(c(0.8, 0.1), c(0.2, 0.6)), seed = 1)
#' lbm_nmi(lbm_fit(planted$y, seed = 1)$row_labels, planted$row_labels)
#' @export
lbm_simulate <- function(shape, n_clusters = NULL, model = "bernoulli", means = NULL, sd = 1,
                         row_weights = NULL, col_weights = NULL, missing = 0, sparse = FALSE,
                         seed = NULL, size = NULL, levels = NULL, effect_sd = NULL) {
  check_flag(sparse, "sparse")
  shape <- as_plain(shape)
  means <- as_plain(means)
  if (!is.null(means) && !(is.array(means) && is.numeric(means))) {
    refuse("means must be a numeric matrix or array, not ", describe(means))
  }
  if (!sparse && is.numeric(shape) && isTRUE(prod(shape) > .Machine$integer.max)) {
    refuse("shape is too large for a dense matrix; pass sparse = TRUE")
  }
  seed <- as_seed(seed)
  drawn <- unmarked(call_engine("simulate", list(
    shape = shape, n_clusters = as_numbers(n_clusters), model = model,
    means = if (!is.null(means)) as.double(aperm(means)), means_shape = dim(means), sd = sd,
    row_weights = row_weights, col_weights = col_weights, missing = missing, seed = seed,
    size = size, levels = levels, effect_sd = effect_sd
  )))
  y <- from_compressed_rows(drawn, drawn$shape)
  list(
    y = if (sparse) y else as.matrix(y),
    row_labels = drawn$row_labels + 1L, col_labels = drawn$col_labels + 1L,
    means = aperm(array(drawn$means, rev(drawn$means_shape))), model = model,
    seed = as.double(seed), parameters = drawn$parameters
  )
}
