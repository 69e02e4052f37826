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
  dimnames <- list(y$row_names, y$col_names)
  values <- unclass(y$values)
  if (!is.null(y$levels)) values <- unclass(y$levels)[values + 1]
  if (y$layout %in% c("rows", "columns")) {
    values <- matrix(values, y$shape[1], y$shape[2], byrow = y$layout == "rows", dimnames)
    return(in_order(values, y$order))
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
  list(kind, x$.record, fit$.data, as_array(fit$row_names), as_array(fit$col_names))
}

put_together <- function(parts) {
  make <- utils::getFromNamespace(sub("lbm", "new", parts[[1]]), "coblock")
  make(parts[[2]], parts[[3]], unclass(parts[[4]]), unclass(parts[[5]]))
}
