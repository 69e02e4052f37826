# A data frame's columns one by one, each as what it holds. The engine decides what to make of them.

# As as_cells(), but column by column where the model is mixed, or is left open and has to be.
as_cells_or_columns <- function(y, model, name = "y") {
  if (!is.data.frame(y)) {
    as_cells(y, model, name)
  } else if (is_mixed(model)) {
    by_column(y)
  } else if (identical(model, "auto")) {
    tryCatch(as_cells(y, model, name), coblock_error = function(refusal) by_column(y))
  } else {
    as_cells(y, model, name)
  }
}

is_mixed <- function(model) is_by_name(model) || identical(model, "mixed")

# One model, or a list of models by column.
as_model <- function(model, y) {
  if (is.null(model)) model <- "auto"
  # One item of a named vector, such as settings["model"], has a name that means nothing.
  is_stray <- is_text(model) && length(model) == 1 && !is.null(names(model)) &&
    !names(model) %in% colnames(y) && is.null(as_cells_or_columns(y, "auto")[["columns"]])
  as_option(if (is_stray) unname(model) else model)
}

by_column <- function(y) {
  columns <- flat_columns(y)
  c(
    outline(c(nrow(y), length(columns)), list(frame_row_names(y), names(columns))),
    list(columns = lapply(unname(columns), column_record))
  )
}

# A column that is itself a matrix or a frame gives its own columns, named as by data.frame().
flat_columns <- function(y) {
  columns <- as.list(y)
  pieces <- lapply(seq_along(columns), function(j) {
    x <- columns[[j]]
    if (length(dim(x)) != 2) {
      return(columns[j])
    }
    inner <- if (is.data.frame(x)) flat_columns(x) else matrix_columns(x)
    own <- if (is.null(names(inner))) seq_along(inner) else names(inner)
    outer <- names(columns)[j]
    if (length(inner) != 1 && !is.null(outer)) outer <- sprintf("%s.%s", outer, own)
    stats::setNames(inner, outer)
  })
  unlist(pieces, recursive = FALSE)
}

matrix_columns <- function(x) {
  x <- if (isS4(x)) as.matrix(x) else as_plain(x)
  stats::setNames(lapply(seq_len(ncol(x)), function(j) x[, j]), colnames(x))
}

column_record <- function(x) {
  unusable <- unusable_kind(x)
  if (!is.null(unusable)) {
    return(list(unusable = unusable))
  }
  # A number that a double cannot hold, such as a hash, is a name.
  if (is_integer64(x) && length(rounded_keys(integer64_keys(x))) > 0) x <- as_text(x)
  if (!is.factor(x)) {
    return(cell_values(x, "y"))
  }
  levels <- level_numbers(x)
  if (is.null(levels)) {
    levels <- setdiff(as_text(levels(x)), NA)
    cells <- list(values = I(match(as_text(x), levels) - 1L), levels = I(levels))
  } else {
    cells <- list(values = I(levels[as.integer(x)]))
  }
  c(cells, list(factor = TRUE, order = if (is.ordered(x)) I(levels)))
}

# What a column holds, if that is neither numbers nor text.
unusable_kind <- function(x) {
  classes <- list(
    dates = c("Date", "POSIXt"), times = c("hms", "ITime"),
    durations = c("difftime", "Duration", "Period")
  )
  for (kind in names(classes)) {
    if (inherits(x, classes[[kind]])) {
      return(kind)
    }
  }
  if (is.complex(x)) {
    "complex numbers"
  } else if (!holds_cells(x) || length(dim(x)) > 2) {
    "other objects"
  }
}
