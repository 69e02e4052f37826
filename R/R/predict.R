#' Place unseen rows or columns
#'
#' Gives each new node the cluster that it would most probably join. Where both the fit and the new
#' data have names on the opposite side, they are matched by name; otherwise by position. A sparse
#' `y_new` may leave names out, and those cells count as absent. Under `"negbin"` and `"ordinal"`
#' each new node gets an effect of its own.
#'
#' @param fit,object A result of [lbm_fit()].
#' @param y_new,newdata New rows x fitted columns, or fitted rows x new columns, of any kind that
#'   [lbm_fit()] takes. One node may be a vector. Without `newdata`, `predict()` describes the
#'   fitted nodes.
#' @param probabilities Whether to give the probability of each cluster instead of labels.
#' @param side `"row"` or `"col"`: what is new.
#' @param ... Not used.
#' @param covariates The fit's covariates at the new cells: a named list of matrices, each shaped
#'   like the new data.
#' @return A vector of labels, or a new nodes x clusters matrix of probabilities.
#' @examples
#' fit <- lbm_fit(house_votes$y[1:400, ], seed = 1)
#' lbm_predict_rows(fit, house_votes$y[401:435, ])
#' round(predict(fit, house_votes$y[401:403, ], probabilities = TRUE), 3)
#' @export
lbm_predict_rows <- function(fit, y_new, probabilities = FALSE, covariates = NULL) {
  predict_nodes(fit, 1, y_new, probabilities, covariates)
}

#' @rdname lbm_predict_rows
#' @export
lbm_predict_cols <- function(fit, y_new, probabilities = FALSE, covariates = NULL) {
  predict_nodes(fit, 2, y_new, probabilities, covariates)
}

#' @rdname lbm_predict_rows
#' @importFrom stats predict
#' @export
predict.lbm_fit <- function(object, newdata = NULL, side = "row", probabilities = FALSE, ...,
                            covariates = NULL) {
  check_no_more(...)
  side <- side_number(side)
  if (!is.null(newdata)) {
    return(predict_nodes(object, side, newdata, probabilities, covariates))
  }
  if (length(covariates) > 0) refuse("covariates describe new nodes, so they need newdata")
  check_flag(probabilities, "probabilities")
  if (probabilities) node_probabilities(object, side) else side_labels(object, side)
}

predict_nodes <- function(fit, side, y_new, probabilities, covariates) {
  data <- fit_records(fit)$data
  check_flag(probabilities, "probabilities")
  y_new <- as_one_node(y_new, side)
  cells <- as_cells(y_new, if (is.character(fit$categories)) fit$model, "y_new")
  # Under the ordinal model the engine spells numbers itself.
  if (is.character(fit$categories) && isTRUE(cells$factors) && fit$model != "ordinal") {
    cells[c("values", "levels")] <- cell_values(as_text(unclass(cells$values)), "y_new")
  }
  by_name <- !is.null(side_names(cells, 3 - side)) || !is.null(covariates)
  like <- c(data, list(
    side = side - 1L, given_names = side_names(cells, 3 - side),
    fitted_names = if (by_name) as_text(side_names(fit, 3 - side))
  ))
  covariates <- covariate_cells(covariates, side)
  settings <- list(absent = data$absent, like = like, covariates = covariates)
  new <- call_engine("prepare", c(cells, settings))
  found <- ask_fit(fit, "predict", side = side - 1L, new = new)
  if (!probabilities) {
    return(found$labels + 1L)
  }
  from_flat(found$probabilities, length(found$labels), side_names(cells, side))
}
