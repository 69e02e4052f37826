#' Does the model suit the data?
#'
#' Compares the data with what the fit expects of them: the spread within blocks, the zeros, and
#' the spread of the rows' and of the columns' totals within clusters. It also counts the nodes that
#' are their own cluster. [summary.lbm_fit()] names the model to try if a line is flagged.
#'
#' @param fit A result of [lbm_fit()].
#' @return A data frame with a line per `check`: the `observed` and `expected` amounts, their
#'   `ratio`, whether the line is `flagged`, and a `verdict` in words. A line is flagged if its
#'   difference is both clear and large. `NA` stands where there is nothing to compare. With
#'   parts, each has these lines, and `part` says which.
#' @examples
#' set.seed(1)
#' counts <- matrix(rnbinom(80 * 60, size = 0.5, mu = 0.5), 80)
#' lbm_check(lbm_fit(counts, seed = 1))
#' @export
lbm_check <- function(fit) {
  lines <- as.data.frame(ask_fit(fit, "check_model"))
  lines[is.na(lines)] <- NA
  lines$flagged <- lines$flagged == 1
  lines
}
