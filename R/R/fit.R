#' Co-cluster a matrix
#'
#' Clusters the rows and the columns of `y` at once, and chooses the numbers of clusters, by
#' maximising the exact integrated complete likelihood (ICL) of the latent block model.
#'
#' One seed gives the same labels and the same bits of ICL for dense and sparse input, for any
#' number of threads or workers, and in the Python package. Bad input raises a condition of class
#' `coblock_error`.
#'
#' @section Row and column effects:
#' Under `"negbin"` and `"ordinal"` a cell has the predictor `u + t`. Its block gives `t`, and `u`
#' is its row's effect plus its column's effect plus each covariate times its coefficient. So the
#' clusters show what is left once busy nodes, keen raters and the covariates are allowed for.
#'
#' * `"negbin"`: a count has the mean `m = exp(u + t)` and the variance `m + m^2 / size`. `exp(t)`
#'   has a gamma prior with shape `delta` and rate `gamma`.
#' * `"ordinal"`: level `c`, counting from 0, has a probability proportional to
#'   `exp(log_weights[c + 1] + c * (u + t))`. `t` has a normal prior around 0 with deviation `sd`.
#'
#' The effects, coefficients, `size` and `log_weights` are estimates, and the ICL is exact given
#' them. It compares partitions under one model, and not one model with another.
#'
#' @section Tables and several matrices:
#' Under `"mixed"` the columns fall into parts. Each part has its own model, prior and column
#' clusters, and all share the row clusters. Numbers are fitted by their ranks, so units, skew and
#' outliers do not matter; 0 and 1 as Bernoulli; text, factors and numbers with few values as
#' categories. Dates, names, and constant or empty columns are left out. [summary.lbm_fit()] says
#' what was made of each column.
#'
#' The matrices of a named list are parts too. Their rows are matched by name, and a row that one
#' of them lacks is missing there. `model`, `prior` and `absent` hold for all of them, or are lists
#' by their names. `covariates` has a list under the name of each matrix that has any.
#'
#' @param y A matrix, data frame, two-way table, any matrix of the package Matrix, a
#'   `simple_triplet_matrix`, or an igraph graph whose vertex attribute `type` is `FALSE` for rows
#'   and `TRUE` for columns (edges have their `weight`, and parallel ones add up; a pair that
#'   is joined in both directions takes the edges from row to column alone). `NA`, `NaN` and values
#'   that an SPSS column declares missing are missing cells, which are left out of the likelihood.
#'   Factors whose levels are all numbers, such as ratings, give numeric categories. Under
#'   `"ordinal"`, ordered factors keep the order of their levels. A two-mode `network`, a
#'   `SummarizedExperiment`, a `phyloseq` and an S4 matrix work too. A named list of these gives
#'   several matrices that share their rows.
#' @param model `"bernoulli"`, `"categorical"`, `"poisson"`, `"gaussian"`, `"dcpoisson"` (counts,
#'   with an activity level for each node), `"negbin"` (overdispersed counts), `"ordinal"`
#'   (ratings, ordered factors, or 0 and 1), `"ranks"` (numbers, by their ranks within each column)
#'   or `"mixed"` (a model for each column). `"auto"` takes Bernoulli for 0 and 1, Poisson for other
#'   counts, Gaussian for other numbers, categorical for text or factors, and mixed for a data frame
#'   with columns of several kinds. A named list or vector, such as `list(age = "gaussian")`, gives
#'   the models of some columns under `"mixed"`, or of some matrices of a list.
#' @param prior A named list of hyperparameters; those left out take their default. Bernoulli:
#'   `eta`. Categorical: `zeta`. Both Poisson models: `delta` (shape) and `gamma` (rate). Gaussian
#'   and ranks: `xi`, `kappa`, `gamma` and `delta`. Negative binomial: `delta`, `gamma`, and `size`,
#'   which is estimated if left out. Ordinal: `sd`. Such a list under the name of a part is for that
#'   part alone.
#' @param alpha,beta The Dirichlet concentration of the row and of the column cluster weights.
#' @param search `"auto"`, or a search of Wyse, Friel and Latouche: `"A0"` (dense), `"A1"` (sparse),
#'   `"A2"` (dense, pruned) or `"A3"` (sparse, pruned). `"coarse"` is that of [lbm_explore()]: it
#'   looks for a few main row clusters, and not for the largest ICL.
#' @param effort How hard `"auto"` tries: a measure of work, never of time.
#' @param runs The number of independent runs, of which the best is kept. 10 for `"A0"` to `"A3"`.
#' @param max_clusters `c(K, G)`: the most row and column clusters. `NA` leaves a side free.
#' @param n_clusters `c(K, G)`: exactly this many clusters. `NA` leaves a side free.
#' @param init Where to start: `"random"`, `"spectral"`, `list(row_labels, col_labels)` or a fit.
#' @param absent What a cell that a sparse `y` does not store means: `"zero"` or `"missing"`.
#' @param prune_threshold,prune_after After `prune_after` sweeps, `"A2"` and `"A3"` stop trying for
#'   a node the clusters whose gain lies `prune_threshold` below its best.
#' @param seed A whole number from 0 to 2^53 - 1. By default one is drawn from R's generator, so
#'   [set.seed()] works.
#' @param threads The number of threads. The default is the number of cores that R may use, at most
#'   `OMP_NUM_THREADS`, a cgroup's CPU quota and, inside a future, `future::availableCores()`.
#' @param executor `NULL` spreads runs and chains over the workers of your `future::plan()`, if you
#'   have set one; a single run stays here. `FALSE` keeps them all in this process.
#' @param progress Whether work that lasts over a second shows a bar. By default it does in an
#'   interactive session.
#' @param covariates For `"negbin"` and `"ordinal"`: a named list of matrices, of any kind that `y`
#'   may be, with a number for each observed cell of `y`. Rows and columns are matched by name where
#'   both have names, and otherwise by position. A cell that a sparse one does not store is 0.
#' @param recode `"log"` fits counts or weights as whole steps: 0 stays 0, and any other cell is 1,
#'   plus 1 for each doubling above the lower quartile. New nodes are recoded alike; blocks, plots
#'   and expected values are in steps. For several matrices, also a named list.
#' @return An object of class `lbm_fit`, a list with:
#' \describe{
#'   \item{`row_labels`, `col_labels`}{Each node's cluster, counting from 1 by falling size.
#'     Column clusters are numbered part by part, and a column that is left out has `NA`.}
#'   \item{`n_clusters`, `icl`}{The numbers of row and column clusters, and their ICL.}
#'   \item{`model`, `prior`, `alpha`, `beta`, `seed`, `options`}{The settings, as resolved. With
#'     parts, `prior` is a list by part.}
#'   \item{`run_icls`, `trace`}{The ICL of each run, and the best run step by step.}
#'   \item{`row_names`, `col_names`, `categories`}{As found in `y`, or `NULL`.}
#'   \item{`version`}{The version of coblock that made the fit.}
#'   \item{`parameters`}{For `"negbin"` and `"ordinal"`, a list of `row_effects`, `col_effects`,
#'     `size` or `log_weights`, and the covariates' `coefficients` and `standard_errors`. For the
#'     other models, an empty list. With parts, such a list for each part that has estimates.}
#'   \item{`parts`}{By name, each part as an `lbm_fit` with the shared row labels; an empty list for
#'     one matrix. What a part works out, such as probabilities, rests on its own cells alone.}
#' }
#' @references Wyse, J., Friel, N. and Latouche, P. Inferring structure in bipartite networks using
#'   the latent blockmodel and exact ICL.
#' @seealso [lbm_explore()], [summary.lbm_fit()], [plot.lbm_fit()], [lbm_blocks()],
#'   [lbm_cut()], [lbm_predict_rows()], [lbm_save()] and [lbm_sample()].
#' @examples
#' fit <- lbm_fit(house_votes$y, seed = 1)
#' fit
#' table(cluster = fit$row_labels, house_votes$party)
#'
#' # The paper's search, and a fixed number of row clusters.
#' lbm_fit(house_votes$y, search = "A3", max_clusters = c(20, 16), seed = 1)$icl
#' lbm_fit(house_votes$votes, n_clusters = c(2, NA), seed = 1)$n_clusters
#'
#' # A table of numbers and categories, and two matrices that share their rows.
#' summary(lbm_fit(iris, seed = 1))
#' both <- lbm_fit(list(early = house_votes$y[, 1:8], late = house_votes$votes[, 9:16]), seed = 1)
#' both$parts$late
#'
#' # Overdispersed visits that rise with the overlap of two species' seasons.
#' set.seed(1)
#' overlap <- matrix(runif(600), 30, 20)
#' visits <- matrix(rnbinom(600, size = 2, mu = exp(1 + 1.5 * overlap)), 30, 20)
#' fit <- lbm_fit(visits, "negbin", covariates = list(overlap = overlap))
#' fit$parameters[c("size", "coefficients", "standard_errors")]
#' @export
lbm_fit <- function(y, model = "auto", prior = NULL, alpha = 1, beta = 1, search = "auto",
                    effort = 1, runs = NULL, max_clusters = NULL, n_clusters = NULL, init = NULL,
                    absent = "zero", prune_threshold = 150, prune_after = 5, seed = NULL,
                    threads = NULL, executor = NULL, progress = NULL, covariates = NULL,
                    recode = "none") {
  input <- prepare(y, model, absent, covariates, recode)
  arguments <- list(
    data = input$data, prior = as_prior(prior, input$data), alpha = alpha, beta = beta,
    search = search, effort = effort, runs = runs, max_clusters = as_numbers(max_clusters),
    n_clusters = as_numbers(n_clusters), init = as_init(init, input$data),
    prune_threshold = prune_threshold, prune_after = prune_after, seed = as_seed(seed),
    threads = threads
  )
  record <- run_command("fit", arguments, executor, progress)
  new_fit(record, input$data, input$row_names, input$col_names)
}

new_fit <- function(record, data, row_names, col_names) {
  shown <- unmarked(record)
  parts <- part_fits(record, data, row_names, col_names)
  structure(
    list(
      row_labels = shown$row_labels + 1L, col_labels = from_positions(shown$col_labels),
      n_clusters = as.integer(shown$n_clusters), icl = shown$icl, model = data$model,
      prior = shown$prior, alpha = shown$alpha, beta = shown$beta, seed = shown$seed,
      run_icls = shown$run_icls, trace = as.data.frame(shown$trace),
      options = shown_options(shown$options), row_names = row_names, col_names = col_names,
      categories = unmarked(data$categories), version = shown$version,
      parameters = shown_parameters(record, data, row_names, col_names, parts), parts = parts,
      .record = record, .data = without_cells(data)
    ),
    class = "lbm_fit"
  )
}

shown_parameters <- function(record, data, row_names, col_names, parts) {
  if (is.null(record$estimates)) {
    by_part <- Filter(length, lapply(parts, `[[`, "parameters"))
    return(if (length(by_part) > 0) by_part else list())
  }
  found <- unmarked(call_engine("parameters", list(data = data, fit = record)))
  names(found$row_effects) <- as_text(row_names)
  names(found$col_effects) <- as_text(col_names)
  if (!is.null(found$log_weights)) names(found$log_weights) <- as_text(data$categories)
  by_covariate <- c("coefficients", "standard_errors")
  found[by_covariate] <- lapply(found[by_covariate], vapply, identity, 0)
  found
}

# The engine writes 0 for a free side, where the user writes NA.
shown_options <- function(options) {
  pairs <- intersect(c("max_clusters", "n_clusters"), names(options))
  options[pairs] <- lapply(options[pairs], function(pair) {
    if (any(pair > 0)) replace(pair, pair == 0, NA)
  })
  options
}

#' Score a partition
#'
#' `lbm_icl()` gives the exact ICL of any labels: the log probability (or density) of the data and
#' the labels, with every constant. `lbm_nmi()` gives the mutual information of two labellings over
#' the larger of their entropies: 1 when they agree, near 0 when they are unrelated. Under
#' `"negbin"` and `"ordinal"` the ICL is at the estimates that belong to these labels.
#'
#' @inheritParams lbm_fit
#' @param row_labels,col_labels,a,b Vectors of labels of any type. A column that the mixed model
#'   leaves out may have `NA`. Columns of different parts never share a cluster.
#' @return A number.
#' @examples
#' lbm_icl(house_votes$y, house_votes$party, col_labels = 1:16)
#' lbm_nmi(lbm_fit(house_votes$y, seed = 1)$row_labels, house_votes$party)
#' @export
lbm_icl <- function(y, row_labels, col_labels, model = "auto", prior = NULL, alpha = 1, beta = 1,
                    absent = "zero", covariates = NULL, recode = "none") {
  data <- prepare(y, model, absent, covariates, recode)$data
  call_engine("icl", list(
    data = data, row_labels = label_codes(row_labels, "row_labels"),
    col_labels = label_codes(col_labels, "col_labels", left_out_columns(data)),
    prior = as_prior(prior, data), alpha = alpha, beta = beta
  ))$icl
}

#' @rdname lbm_icl
#' @export
lbm_nmi <- function(a, b) {
  call_engine("nmi", list(a = label_codes(a, "a"), b = label_codes(b, "b")))$nmi
}
