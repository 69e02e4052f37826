#' Expected values of cells
#'
#' The posterior mean of a cell, averaged over the membership probabilities of its row and column.
#' For a missing cell this is its imputed value. Numeric categories give their expected value.
#' A cell at which a covariate is missing has none, and gives `NaN`.
#'
#' @param fit,object A result of [lbm_fit()].
#' @param rows,cols The cells' rows and columns, as positions from 1 or as names. They have one
#'   length, or one of them is a single node.
#' @param ... Not used.
#' @return `lbm_expected()`: a value for each cell. `fitted()`: the dense N x M matrix of them all.
#'   Text categories add a last dimension with the probability of each.
#' @examples
#' fit <- lbm_fit(house_votes$votes, seed = 1)
#' lbm_expected(fit, rows = 1:3, cols = "synfuels_cutback")
#' round(fitted(lbm_fit(house_votes$y, seed = 1))[1:3, 1:4], 2)
#' @export
lbm_expected <- function(fit, rows, cols) {
  fit_records(fit)
  rows <- node_positions(fit, 1, rows)
  cols <- node_positions(fit, 2, cols)
  if (length(rows) == 1) rows <- rep(rows, length(cols))
  if (length(cols) == 1) cols <- rep(cols, length(rows))
  if (length(rows) != length(cols)) {
    refuse("rows and cols must have the same length, not ", length(rows), " and ", length(cols))
  }
  values <- ask_fit(fit, "expected", rows = rows - 1L, cols = cols - 1L)$expected
  if (!is.character(fit$categories)) {
    return(values)
  }
  matrix(values, ncol = length(fit$categories), byrow = TRUE, dimnames = list(NULL, fit$categories))
}

#' @rdname lbm_expected
#' @importFrom stats fitted
#' @export
fitted.lbm_fit <- function(object, ...) {
  check_no_more(...)
  shape <- c(length(object$row_labels), length(object$col_labels))
  if (prod(shape) > most_fitted_cells) {
    refuse(
      "fitted() would make a dense ", shape[1], " x ", shape[2], " matrix; ",
      "ask lbm_expected() for the cells that you need"
    )
  }
  values <- lbm_expected(object, c(.row(shape)), c(.col(shape)))
  dimnames <- list(as_text(object$row_names), as_text(object$col_names))
  if (is.matrix(values)) {
    array(values, c(shape, ncol(values)), c(dimnames, list(object$categories)))
  } else {
    array(values, shape, if (any(lengths(dimnames) > 0)) dimnames)
  }
}

most_fitted_cells <- 2e8

node_positions <- function(fit, side, nodes) {
  name <- c("rows", "cols")[side]
  nodes <- as_plain(nodes)
  if (is_text(nodes)) {
    nodes <- as_text(nodes)
    positions <- match(nodes, as_text(side_names(fit, side)))
    if (anyNA(positions)) {
      refuse(name, " has names that the fit has not seen: ", quote_some(nodes[is.na(positions)]))
    }
    return(positions)
  }
  if (!is.numeric(nodes)) refuse(name, " must hold positions or names, not ", describe(nodes))
  size <- length(side_labels(fit, side))
  outside <- is.na(nodes) | nodes < 1 | nodes > size | nodes != round(nodes)
  if (any(outside)) {
    refuse(name, " must hold whole numbers from 1 to ", size, ", not ", nodes[outside][1])
  }
  as.integer(nodes)
}
