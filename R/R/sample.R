#' Sample the posterior of the labels and the numbers of clusters
#'
#' The collapsed sampler of Wyse and Friel (2012): Gibbs steps on the labels, and moves that split
#' and combine clusters, with truncated Poisson(1) priors on K and G. It warns when the chains
#' disagree. One seed gives the same draws here and in Python. Under `"negbin"` and `"ordinal"` the
#' chains run at the estimates that belong to the labels of `init`, or else to the search's optimum.
#' It takes one matrix with one model, and refuses data that make several parts.
#'
#' @inheritParams lbm_fit
#' @param iterations,burn_in The iterations of each chain, and how many of the first are dropped.
#' @param thin Keeps one draw in `thin`.
#' @param chains The number of independent chains.
#' @param init By default the chains start from the search's optimum. `"random"` starts from
#'   nothing; `list(row_labels, col_labels)` or a fit starts from those labels.
#' @param keep_labels Whether to keep the labels of every draw, which takes draws x nodes integers.
#' @param co_membership Whether to count how often each pair of nodes shares a cluster.
#' @return An object of class `lbm_posterior`, a list with:
#' \describe{
#'   \item{`n_clusters_posterior`}{A data frame of the numbers of occupied clusters,
#'     `n_row_clusters` and `n_col_clusters`, and their `probability`, most probable first.}
#'   \item{`fit`}{An `lbm_fit`: the best labels drawn at the most probable pair, improved by
#'     greedy moves at that size.}
#'   \item{`trace`}{The `chain`, `iteration`, `icl` and numbers of clusters of each kept draw.}
#'   \item{`acceptance`}{The share of proposals accepted, for each kind of move.}
#'   \item{`r_hat`, `ess`}{R-hat and the effective sample size of the ICL, K and G.}
#'   \item{`seed`, `options`}{The settings, as resolved.}
#'   \item{`row_labels`, `col_labels`}{Draws x nodes matrices, with `keep_labels`.}
#'   \item{`row_co_membership`, `col_co_membership`}{Nodes x nodes matrices, with `co_membership`.}
#' }
#' @seealso [plot.lbm_posterior()]
#' @examples
#' planted <- lbm_simulate(c(40, 30), means = rbind(c(0.9, 0.1), c(0.1, 0.9)), seed = 1)
#' posterior <- lbm_sample(planted$y, iterations = 3000, burn_in = 500, seed = 1)
#' posterior
#' head(posterior$n_clusters_posterior)
#' @export
lbm_sample <- function(y, model = "auto", prior = NULL, alpha = 1, beta = 1, iterations = 25000,
                       burn_in = 5000, thin = 1, chains = 2, max_clusters = NULL, init = NULL,
                       absent = "zero", keep_labels = FALSE, co_membership = FALSE, seed = NULL,
                       threads = NULL, executor = NULL, progress = NULL, covariates = NULL,
                       recode = "none") {
  input <- prepare(y, model, absent, covariates, recode)
  record <- run_command("sample", list(
    data = input$data, prior = as_prior(prior, input$data), alpha = alpha, beta = beta,
    iterations = iterations, burn_in = burn_in, thin = thin, chains = chains,
    max_clusters = as_numbers(max_clusters), init = as_init(init, input$data),
    keep_labels = keep_labels, co_membership = co_membership, seed = as_seed(seed),
    threads = threads
  ), executor, progress)
  if (!is.null(record$warning)) warning(warningCondition(record$warning, class = "coblock_warning"))
  new_posterior(record, input$data, input$row_names, input$col_names)
}

new_posterior <- function(record, data, row_names, col_names) {
  shown <- unmarked(record)
  fit <- new_fit(record$fit, data, row_names, col_names)
  trace <- as.data.frame(shown$trace)
  trace$chain <- trace$chain + 1L
  draws <- function(labels, names) {
    if (!is.null(labels)) from_flat(labels + 1L, nrow(trace), NULL, names)
  }
  pairs <- function(shares, names) {
    if (!is.null(shares)) from_flat(shares, sqrt(length(shares)), names, names)
  }
  structure(
    list(
      n_clusters_posterior = as.data.frame(shown$posterior), fit = fit, trace = trace,
      acceptance = unlist(shown$acceptance), r_hat = unlist(shown$r_hat), ess = unlist(shown$ess),
      seed = fit$seed, options = shown_options(shown$options),
      row_labels = draws(shown$row_labels, row_names),
      col_labels = draws(shown$col_labels, col_names),
      row_co_membership = pairs(shown$row_co_membership, row_names),
      col_co_membership = pairs(shown$col_co_membership, col_names), .record = record
    ),
    class = "lbm_posterior"
  )
}

#' @rdname lbm_sample
#' @param x A result of `lbm_sample()`.
#' @param ... Not used.
#' @export
print.lbm_posterior <- function(x, ...) {
  arguments <- list(data = whole_data(x$fit), sample = x$.record, language = "r")
  print_description(unmarked(call_engine("describe_posterior", arguments)))
  invisible(x)
}
