# Turns R's ways of writing an argument into the engine's. The engine judges the values.

refuse <- function(...) {
  stop(errorCondition(paste0(...), class = "coblock_error"))
}

describe <- function(x) {
  if (is.null(x)) "NULL" else paste0("an object of class '", class(x)[1], "'")
}

# The first few of `texts`, quoted, for a message.
quote_some <- function(texts, most = 5) {
  shown <- paste0("'", utils::head(texts, most), "'", collapse = ", ")
  if (length(texts) > most) paste0(shown, " and ", length(texts) - most, " more") else shown
}

check_flag <- function(x, name) {
  if (!isTRUE(x) && !isFALSE(x)) refuse(name, " must be TRUE or FALSE")
}

check_choice <- function(x, name, choices) {
  if (!is.character(x) || length(x) != 1 || !x %in% choices) {
    refuse(name, " must be one of ", quote_some(choices, Inf), ", not ", deparse(x, nlines = 1))
  }
}

side_words <- c("row", "col")

side_number <- function(side) {
  if (is.character(side)) side <- sub("^(row|col)(s|umns?)$", "\\1", side)
  check_choice(side, "side", side_words)
  match(side, side_words)
}

# S3 generics force `...` on their methods, where a misspelt argument would pass unnoticed.
check_no_more <- function(...) {
  if (...length() > 0) {
    refuse("unused argument", if (any(nzchar(...names()))) paste0(" ", quote_some(...names())))
  }
}

as_seed <- function(seed) {
  if (is.null(seed)) sample.int(.Machine$integer.max, 1) else as_numbers(seed)
}

# A lone NA is logical.
as_numbers <- function(x) {
  x <- as_plain(x)
  if (is.numeric(x) || (is.logical(x) && all(is.na(x)))) as.double(x) else x
}

# One value, or a named list from a named vector or list.
as_option <- function(x) {
  if (is.factor(x)) x <- stats::setNames(as_text(x), names(x))
  if (is.null(names(x))) as_plain(x) else stats::setNames(as.list(as_plain(x)), as_text(names(x)))
}

is_by_name <- function(option) is.list(option) && length(names(option)) == length(option)

as_prior <- function(prior, data) {
  if (length(prior) == 0) {
    return(NULL)
  }
  prior <- as_option(prior)
  for (i in which(names(prior) %in% part_names(data))) prior[i] <- list(as_option(prior[[i]]))
  prior
}

# Labels of any type as integers that are equal where the labels are. Those at `unused` may be NA.
label_codes <- function(labels, name, unused = NULL) {
  if (is.null(labels) || !is.atomic(labels) || sum(dim(labels) > 1) > 1) {
    refuse(name, " must be a vector of labels, not ", describe(labels))
  }
  labels <- as_keys(labels)
  gaps <- setdiff(which(is.na(labels)), unused)
  if (length(gaps) > 0) {
    refuse(name, " has a missing label at position ", gaps[1], " (counting from 1)")
  }
  match(labels, unique(labels))
}

as_init <- function(init, data) {
  if (inherits(init, "lbm_fit")) init <- list(init$row_labels, init$col_labels)
  if (!is.list(init)) {
    return(init)
  }
  if (all(c("row_labels", "col_labels") %in% names(init))) {
    init <- init[c("row_labels", "col_labels")]
  }
  if (length(init) != 2) {
    refuse("init must be 'random', 'spectral', a fit, or a list of row labels and column labels")
  }
  list(
    row_labels = label_codes(init[[1]], "init's row_labels"),
    col_labels = label_codes(init[[2]], "init's col_labels", left_out_columns(data))
  )
}

# The engine counts from 0, and writes -1 for none.
from_positions <- function(positions) replace(positions + 1L, positions < 0, NA)

# The engine's matrices are flat, row by row.
from_flat <- function(values, n_rows, row_names = NULL, col_names = NULL) {
  named <- !is.null(row_names) || !is.null(col_names)
  matrix(
    values,
    nrow = n_rows, byrow = TRUE,
    dimnames = if (named) list(as_text(row_names), as_text(col_names))
  )
}

from_compressed_rows <- function(record, shape, dimnames = NULL) {
  values <- if (is.null(record$values)) rep(1, length(record$indices)) else record$values
  Matrix::sparseMatrix(
    j = record$indices, p = record$indptr, x = as.double(values),
    dims = shape, dimnames = dimnames, index1 = FALSE
  )
}
