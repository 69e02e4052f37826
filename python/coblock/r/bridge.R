# The R half of coblock.r. It is evaluated in an environment of its own.

# The version that library() would give, or none. It loads nothing, so that install() can mend it.
find_version <- function(libraries) {
  if (length(libraries) > 0) .libPaths(c(libraries, .libPaths()))
  if (isNamespaceLoaded("coblock")) {
    return(unname(getNamespaceVersion("coblock")))
  }
  description <- system.file("DESCRIPTION", package = "coblock")
  if (nzchar(description)) c(read.dcf(description, "Version")) else character()
}

attach_package <- function() library(coblock)

unload <- function() unloadNamespace("coblock")

# Returns the value, the kind of failure ("" for none), its message, and the warnings.
attempt <- function(name, arguments) {
  warned <- character()
  keep_warning <- function(condition) {
    warned <<- c(warned, conditionMessage(condition))
    invokeRestart("muffleWarning")
  }
  failed <- function(kind) function(condition) list(NULL, kind, toString(condition$message))
  work <- function() do.call(getExportedValue("coblock", name), arguments)
  outcome <- tryCatch(
    list(withCallingHandlers(work(), warning = keep_warning), "", ""),
    coblock_error = failed("refusal"), error = failed("error"), interrupt = failed("interrupt")
  )
  c(outcome, list(warned))
}

# `y` is a list of the engine's `prepare` arguments. Returns the matrix that an R user would hold.
as_user_matrix <- function(y) {
  if (!is.null(y$columns)) {
    return(as_user_frame(lapply(y$columns, as_user_column, y$shape[1]), y))
  }
  dimnames <- list(y$row_names, y$col_names)
  values <- unclass(y$values)
  if (!is.null(y$levels)) values <- unclass(y$levels)[values + 1]
  if (y$layout %in% c("rows", "columns")) {
    values <- matrix(values, y$shape[1], y$shape[2], byrow = y$layout == "rows", dimnames)
    if (!y$is_frame) {
      return(in_order(values, y$order))
    }
    as_column <- if (is.character(values)) identity else number_factor
    return(as_user_frame(lapply(seq_len(ncol(values)), function(j) as_column(values[, j])), y))
  }
  if (is.character(values)) {
    triplets <- list(
      i = y$rows + 1L, j = y$cols + 1L, v = in_order(values, y$order), nrow = y$shape[1],
      ncol = y$shape[2], dimnames = dimnames
    )
    return(structure(triplets, class = "simple_triplet_matrix"))
  }
  slots <- switch(y$layout,
    csr = list(p = y$indptr, j = y$indices),
    csc = list(p = y$indptr, i = y$indices),
    coo = list(i = y$rows, j = y$cols)
  )
  slots$x <- if (is.null(values)) rep(1, length(y$indices)) else as.double(values)
  slots <- c(lapply(slots, unclass), list(Dim = y$shape, Dimnames = lapply(dimnames, unclass)))
  class <- c(csr = "dgRMatrix", csc = "dgCMatrix", coo = "dgTMatrix")[[y$layout]]
  sparse <- methods::new(methods::getClass(class, where = asNamespace("Matrix")))
  # Unchecked, because SciPy allows unsorted and repeated indices and the engine checks the rest.
  for (name in names(slots)) methods::slot(sparse, name, check = FALSE) <- slots[[name]]
  sparse
}

as_user_frame <- function(columns, y) {
  rows <- if (is.null(y$row_names)) .set_row_names(y$shape[1]) else unclass(y$row_names)
  structure(columns, names = unclass(y$col_names), row.names = rows, class = "data.frame")
}

# `column` is one of the engine's `columns`.
as_user_column <- function(column, n_rows) {
  if (!is.null(column$unusable)) {
    return(stand_in(column$unusable, n_rows))
  }
  values <- unclass(column$values)
  levels <- as.character(column$levels)
  if (!is.null(column$levels)) values <- levels[values + 1]
  is_ordered <- !is.null(column$order)
  if (!isTRUE(column$factor)) {
    values
  } else if (is.character(values)) {
    # The level NA keeps levels such as "1" and "2" from being read as numbers.
    factor(values, c(levels, NA), exclude = NULL, ordered = is_ordered)
  } else if (is_ordered) {
    number_factor(values, as.double(column$order), ordered = TRUE)
  } else {
    number_factor(values)
  }
}

# factor() alone would round the numbers to 15 digits.
number_factor <- function(values, levels = sort(unique(values)), ordered = FALSE) {
  texts <- utils::getFromNamespace("as_text", "coblock")(levels)
  factor(match(values, levels), seq_along(levels), texts, ordered = ordered)
}

# A column of a kind that is left out, whatever its cells are.
stand_in <- function(kind, n_rows) {
  gaps <- rep(NA_real_, n_rows)
  switch(kind,
    dates = .Date(gaps),
    times = .difftime(gaps, "secs", c("hms", "difftime")),
    durations = .difftime(gaps, "secs"),
    `complex numbers` = as.complex(gaps),
    as.list(gaps)
  )
}

# Texts as an ordered factor of the same shape, if they have an order.
in_order <- function(texts, order) {
  if (is.null(order)) {
    return(texts)
  }
  # A last level that no cell has keeps levels such as "1" and "2" from being read as numbers.
  levels <- c(order, paste0(c(order, "?"), collapse = ""))
  structure(ordered(c(texts), levels), dim = dim(texts), dimnames = dimnames(texts))
}

# The kind, record, data, row names and column names of a fit or a posterior; NULL for all else.
take_apart <- function(x) {
  kind <- intersect(c("lbm_fit", "lbm_posterior"), class(x))
  if (length(kind) != 1 || !is.list(x)) {
    return(NULL)
  }
  fit <- if (kind == "lbm_fit") x else x$fit
  as_array <- function(names) if (!is.null(names)) I(names)
  data <- utils::getFromNamespace("whole_data", "coblock")(fit)
  list(kind, x$.record, data, as_array(fit$row_names), as_array(fit$col_names))
}

put_together <- function(parts) {
  make <- utils::getFromNamespace(sub("lbm", "new", parts[[1]]), "coblock")
  make(parts[[2]], parts[[3]], unclass(parts[[4]]), unclass(parts[[5]]))
}
