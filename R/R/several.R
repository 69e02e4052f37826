# Several matrices by name, which share their rows.

is_several <- function(y) is.list(y) && !is.object(y) && is.null(dim(y))

# As prepare(), with the names of the shared rows and of all the columns.
prepare_several <- function(y, model, absent, covariates, recode) {
  y <- with_text_names(y, "y")
  model <- as_option(model)
  # For all the matrices together, "mixed" says no more than that they are several.
  models <- by_matrix(if (identical(model, "mixed")) "auto" else model, "model", y, "auto")
  models <- Map(as_model, models, y)
  absents <- by_matrix(as_option(absent), "absent", y, "zero")
  matrices <- described_matrices(y, absents, covariates, function(i) {
    as_cells_or_columns(y[[i]], models[[i]])
  })
  Map(warn_of_doubts, matrices, models)
  settings <- list(matrices = matrices, model = models, recode = as_option(recode))
  data <- call_engine("prepare", settings)
  row_names <- shared_row_names(matrices, data$row_origins)
  data$row_origins <- NULL
  col_names <- lapply(matrices, function(x) {
    if (is.null(x$col_names)) paste0(x$name, ".", seq_len(x$shape[2])) else x$col_names
  })
  list(data = data, row_names = row_names, col_names = unlist(col_names))
}

with_text_names <- function(y, name) {
  names <- as_text(names(y))
  if (length(names) < length(y) || anyNA(names) || !all(nzchar(names))) {
    refuse(name, " is a list, so each of its matrices needs a name, as in list(a = y1, b = y2)")
  }
  stats::setNames(y, names)
}

# An option for each matrix, from one for all or a named list for some.
by_matrix <- function(option, name, y, default) {
  if (!is_by_name(option)) {
    return(lapply(y, function(x) option))
  }
  given <- as_text(names(option))
  unknown <- setdiff(given, names(y))
  if (length(unknown) > 0) {
    refuse(name, " names ", quote_some(unknown[1]), ", but y has only ", quote_some(names(y), Inf))
  }
  if (anyDuplicated(given)) refuse(name, " repeats ", quote_some(given[duplicated(given)]))
  sapply(names(y), simplify = FALSE, function(key) {
    if (key %in% given) option[[match(key, given)]] else default
  })
}

# The `matrices` of the engine's `prepare`. `cells_of(i)` reads one of them.
described_matrices <- function(y, absents, covariates, cells_of, side = NULL) {
  if (!is.null(covariates) && !(is_several(covariates) && is_by_name(covariates))) {
    refuse(
      "covariates must be a named list that has, for some matrices, a list of theirs, ",
      "such as list(a = list(overlap = x))"
    )
  }
  covariates <- by_matrix(covariates, "covariates", y, NULL)
  matrices <- lapply(seq_along(y), function(i) {
    explain <- function(refusal) {
      is_column <- is.atomic(y[[i]]) && length(y[[i]]) > 0 && is.null(dim(y[[i]]))
      refuse(
        "in ", quote_some(names(y)[i]), ": ", conditionMessage(refusal),
        if (is_column && is.null(side)) "; for a list of columns use as.data.frame(y)"
      )
    }
    tryCatch(coblock_error = explain, c(cells_of(i), list(
      name = names(y)[i], absent = absents[[i]], covariates = covariate_cells(covariates[[i]], side)
    )))
  })
  with_row_numbers(matrices, y)
}

# A frame's row numbers 1, 2, 3, ... are names only beside other numbers, such as a subset's.
with_row_numbers <- function(matrices, y) {
  numbers <- lapply(y, function(x) if (is.data.frame(x)) attr(x, "row.names"))
  is_numbered <- vapply(numbers, is.integer, NA)
  is_count <- vapply(numbers, function(x) identical(x, seq_along(x)), NA)
  given <- unlist(lapply(matrices, `[[`, "row_names"))
  sizes <- vapply(matrices, function(x) as.double(x$shape[1]), 0)
  # head() keeps the numbers 1, 2, 3, ..., and as.matrix() turns a subset's into text.
  are_names <- any(is_numbered & !is_count) ||
    (length(unique(sizes)) > 1 && length(given) > 0 && all(grepl("^[0-9]+$", given)))
  for (i in which(is_count)) {
    matrices[[i]]["row_names"] <- list(if (are_names) as_text(numbers[[i]]))
  }
  matrices
}

# `origins` count through the rows of all the matrices in turn, and point at named ones if any are.
shared_row_names <- function(matrices, origins) {
  names <- lapply(matrices, `[[`, "row_names")
  if (all(lengths(names) == 0)) {
    return(NULL)
  }
  in_turn <- Map(function(own, x) if (is.null(own)) character(x$shape[1]) else own, names, matrices)
  unlist(in_turn)[unclass(origins) + 1L]
}
