#' Place unseen rows or columns
#'
#' Gives each new node the cluster that it would most probably join. Where both the fit and the new
#' data have names on the opposite side, they are matched by name; otherwise by position. A sparse
#' `y_new` may leave names out, and those cells count as absent.
#'
#' @param fit,object A result of [lbm_fit()].
#' @param y_new,newdata New rows x fitted columns, or fitted rows x new columns, of any kind that
#'   [lbm_fit()] takes. One node may be a vector. Without `newdata`, `predict()` describes the
#'   fitted nodes.
#' @param probabilities Whether to give the probability of each cluster instead of labels.
#' @param side `"row"` or `"col"`: what is new.
#' @param ... Not used.
#' @return A vector of labels, or a new nodes x clusters matrix of probabilities.
#' @examples
#' fit <- lbm_fit(house_votes$y[1:400, ], seed = 1)
#' lbm_predict_rows(fit, house_votes$y[401:435, ])
#' round(predict(fit, house_votes$y[401:403, ], probabilities = TRUE), 3)
#' @export
lbm_predict_rows <- function(fit, y_new, probabilities = FALSE) {
  predict_nodes(fit, 1, y_new, probabilities)
}

#' @rdname lbm_predict_rows
#' @export
lbm_predict_cols <- function(fit, y_new, probabilities = FALSE) {
  predict_nodes(fit, 2, y_new, probabilities)
}

#' @rdname lbm_predict_rows
#' @importFrom stats predict
#' @export
predict.lbm_fit <- function(object, newdata = NULL, side = "row", probabilities = FALSE, ...) {
  check_no_more(...)
  side <- side_number(side)
  if (!is.null(newdata)) {
    return(predict_nodes(object, side, newdata, probabilities))
  }
  check_flag(probabilities, "probabilities")
  if (probabilities) node_probabilities(object, side) else side_labels(object, side)
}

predict_nodes <- function(fit, side, y_new, probabilities) {
  data <- fit_records(fit)$data
  check_flag(probabilities, "probabilities")
  if (is.atomic(y_new) && length(y_new) > 0 && length(dim(y_new)) < 2) {
    y_new <- structure(c(y_new), dim = c(length(y_new), 1), dimnames = list(names(y_new), NULL))
    if (side == 1) y_new <- t(y_new)
  }
  cells <- as_cells(y_new, if (is.character(fit$categories)) fit$model, "y_new")
  if (is.character(fit$categories) && isTRUE(cells$factors)) {
    cells[c("values", "levels")] <- cell_values(as_text(unclass(cells$values)), "y_new")
  }
  like_fit <- list(model = data$model, absent = data$absent, like = data)
  positions <- fitted_positions(fit, 3 - side, cells)
  # First as the user laid it out, so that a message points at the right cell.
  new <- call_engine("prepare", c(cells, like_fit))
  size <- length(side_labels(fit, 3 - side))
  if (side == 2 || !identical(positions, seq_len(size))) {
    new <- call_engine("prepare", c(lined_up(cells, side, positions, size), like_fit))
  }
  found <- ask_fit(fit, "predict", side = side - 1L, new = new)
  if (!probabilities) {
    return(found$labels + 1L)
  }
  from_flat(found$probabilities, length(found$labels), side_names(cells, side))
}

# Where each of the new data's nodes on `side` stands in the fit.
fitted_positions <- function(fit, side, cells) {
  nouns <- c("rows", "columns")[side]
  given <- side_names(cells, side)
  fitted <- as_text(side_names(fit, side))
  size <- length(side_labels(fit, side))
  if (is.null(given) || is.null(fitted) || identical(given, fitted)) {
    if (cells$shape[side] != size) {
      refuse("y_new has ", cells$shape[side], " ", nouns, ", but the fit has ", size)
    }
    return(seq_len(size))
  }
  repeated <- unique(c(given[duplicated(given)], fitted[duplicated(fitted)]))
  if (length(repeated) > 0) {
    refuse(
      nouns, " cannot be matched by name, because ", quote_some(repeated), " is repeated; ",
      "remove the names to match them by position"
    )
  }
  positions <- match(given, fitted)
  if (anyNA(positions)) {
    refuse(
      "y_new has unknown ", nouns, ", which the fit has not seen: ",
      quote_some(given[is.na(positions)])
    )
  }
  if (length(given) < size && cells$layout == "columns" && fit$.data$absent != "missing") {
    refuse(
      "y_new lacks ", nouns, " of the fit: ", quote_some(fitted[-positions]),
      "; add them, as NA where they were not observed"
    )
  }
  positions
}

# The same cells with the new nodes as rows and the fitted nodes, in their order, as columns.
lined_up <- function(cells, side, positions, size) {
  moved <- list(shape = c(cells$shape[side], size), levels = cells$levels)
  if (cells$layout == "columns") {
    given <- matrix(as.double(cells$values), cells$shape[1])
    values <- matrix(NA_real_, cells$shape[side], size)
    values[, positions] <- if (side == 1) given else t(given)
    return(c(moved, list(layout = "columns", values = values)))
  }
  major <- if (!is.null(cells$indptr)) rep(seq_along(cells$indptr[-1]) - 1L, diff(cells$indptr))
  at <- switch(cells$layout,
    csr = list(major, cells$indices),
    csc = list(cells$indices, major),
    coo = list(cells$rows, cells$cols)
  )
  cols <- positions[at[[3 - side]] + 1L] - 1L
  c(moved, list(layout = "coo", rows = at[[side]], cols = cols, values = cells$values))
}
