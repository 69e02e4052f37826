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
#'
#'   With parts, a cell has one value in its column's own terms: a number, or the likeliest
#'   category; `NA` if the column is left out. `lbm_expected()` gives a numeric vector for columns
#'   of numbers, a character vector for columns of text, and a list for both at once. `fitted()`
#'   gives a data frame.
#' @examples
#' fit <- lbm_fit(house_votes$votes, seed = 1)
#' lbm_expected(fit, rows = 1:3, cols = "synfuels_cutback")
#' round(fitted(lbm_fit(house_votes$y, seed = 1))[1:3, 1:4], 2)
#'
#' # Imputing a column of a table.
#' flowers <- iris
#' gaps <- c(1, 51, 101)
#' flowers$Species[gaps] <- NA
#' flowers$Species[gaps] <- lbm_expected(lbm_fit(flowers, seed = 1), gaps, "Species")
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
  if (has_parts(fit)) {
    return(in_own_terms(expected_of_parts(fit, rows, cols)))
  }
  values <- ask_fit(fit, "expected", rows = rows - 1L, cols = cols - 1L)$expected
  if (!is.character(fit$categories)) {
    return(values)
  }
  matrix(values, ncol = length(fit$categories), byrow = TRUE, dimnames = list(NULL, fit$categories))
}

# For each cell a `number` or a `text`, and whether its column `is_text`: NA if that is left out.
expected_of_parts <- function(fit, rows, cols) {
  found <- ask_fit(fit, "expected", rows = rows - 1L, cols = cols - 1L)
  is_text <- rep(NA, length(fit$col_labels))
  for (part in fit$parts) is_text[part_columns(part$.data)] <- is.character(part$categories)
  list(
    number = replace(found$expected, is.nan(found$expected), NA),
    text = as.character(found$texts)[from_positions(found$text)], is_text = is_text[cols]
  )
}

# The type follows the columns that were asked for, not the values.
in_own_terms <- function(cells) {
  texts <- which(cells$is_text)
  if (length(texts) == 0) {
    cells$number
  } else if (all(cells$is_text, na.rm = TRUE)) {
    cells$text
  } else {
    replace(as.list(cells$number), texts, cells$text[texts])
  }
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
  if (has_parts(object)) {
    return(fitted_frame(object, shape))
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

fitted_frame <- function(fit, shape) {
  cells <- expected_of_parts(fit, c(.row(shape)), c(.col(shape)))
  columns <- lapply(seq_len(shape[2]), function(j) {
    in_own_terms(lapply(cells, `[`, (j - 1) * shape[1] + seq_len(shape[1])))
  })
  frame <- list2DF(stats::setNames(columns, as_text(names_or_positions(fit, 2))))
  # A data frame's row names cannot repeat or be missing.
  if (!is.null(fit$row_names)) row.names(frame) <- make.unique(paste(as_text(fit$row_names)))
  frame
}

node_positions <- function(fit, side, nodes) {
  name <- c("rows", "cols")[side]
  nodes <- as_plain(nodes)
  if (is_text(nodes)) {
    nodes <- as_text(nodes)
    known <- as_text(side_names(fit, side))
    positions <- match(nodes, known)
    if (anyNA(positions)) {
      refuse(name, " has names that the fit has not seen: ", quote_some(nodes[is.na(positions)]))
    }
    # Several matrices may well have the same column names.
    repeated <- if (has_parts(fit)) intersect(nodes, known[duplicated(known)])
    if (length(repeated) > 0) {
      refuse(name, " has names that the fit repeats: ", quote_some(repeated), "; give positions")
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
