# Describes each kind of matrix to the engine's `prepare`, without making a sparse one dense.

# Returns the engine's canonical `data` with the nodes' names.
prepare <- function(y, model, absent, covariates = NULL, recode = NULL) {
  if (is_several(y)) {
    return(prepare_several(y, model, absent, covariates, recode))
  }
  model <- as_model(model, y)
  cells <- as_cells_or_columns(y, model)
  warn_of_doubts(cells, model)
  settings <- list(
    model = model, absent = absent, covariates = covariate_cells(covariates), recode = recode
  )
  data <- call_engine("prepare", c(cells, settings))
  list(data = data, row_names = cells$row_names, col_names = cells$col_names)
}

# The checks that Python's reader gives a file, for a data frame or a dense matrix with names.
warn_of_doubts <- function(cells, model) {
  is_named <- !is.null(cells$row_names) || !is.null(cells$col_names)
  if (!is_named || any(cells$shape == 0) || isTRUE(cells$layout != "columns")) {
    return(invisible())
  }
  cells$covariates <- cells$absent <- NULL
  settings <- list(language = "r", is_mixed = is_mixed(model), threads = 1)
  doubt <- call_engine("doubt", c(cells, settings))$warning
  if (nzchar(doubt)) warning(warningCondition(doubt, class = "coblock_warning"))
}

# With `side`, they belong to new nodes, and those of one node may be vectors.
covariate_cells <- function(covariates, side = NULL) {
  if (is.null(covariates)) {
    return(NULL)
  }
  # A data frame, a triplet matrix and a graph are lists too.
  if (!is.list(covariates) || inherits(covariates, one_matrix_lists)) {
    refuse(
      "covariates must be a named list of matrices, such as list(overlap = x), not ",
      describe(covariates)
    )
  }
  names <- as_text(names(covariates))
  lapply(seq_along(covariates), function(i) {
    if (is.null(names) || is.na(names[i]) || !nzchar(names[i])) {
      refuse("covariate ", i, " has no name: give each one, as in list(overlap = x)")
    }
    x <- if (is.null(side)) covariates[[i]] else as_one_node(covariates[[i]], side)
    c(as_cells(x, NA, paste("covariate", quote_some(names[i]))), name = names[i], absent = "zero")
  })
}

one_matrix_lists <- c("data.frame", "simple_triplet_matrix", "igraph", "network", "DGEList")

# `model` is NA for a matrix that no model describes.
as_cells <- function(y, model, name = "y") {
  y <- held_matrix(y)
  if (isS4(y) && methods::is(y, "Matrix")) {
    return(matrix_class_cells(y, name))
  }
  if (is.data.frame(y)) {
    return(frame_cells(y, model, name))
  }
  if (inherits(y, "simple_triplet_matrix")) {
    triplets <- list(layout = "coo", rows = y$i - 1L, cols = y$j - 1L)
    values <- c(cell_values(y$v, name), level_orders(list(y$v), model))
    return(c(outline(c(y$nrow, y$ncol), y$dimnames), triplets, values))
  }
  if (is.null(dim(y)) || isS4(y)) {
    refuse(name, " must be a matrix, Matrix, data frame, table or igraph graph, not ", describe(y))
  }
  if (length(dim(y)) != 2) refuse(name, " must have 2 dimensions, not ", length(dim(y)))
  c(
    outline(dim(y), dimnames(y)), list(layout = "columns"), cell_values(y, name),
    level_orders(list(y), model)
  )
}

# A vector as a matrix of one row (side 1) or one column (side 2). All else is returned as it is.
as_one_node <- function(x, side) {
  if (!is.atomic(x) || length(x) == 0 || length(dim(x)) > 1) {
    return(x)
  }
  x <- as_plain(x)
  axes <- if (side == 1) 1:2 else 2:1
  dimnames <- if (!is.null(names(x))) list(NULL, names(x))[axes]
  dim(x) <- c(1, length(x))[axes]
  dimnames(x) <- dimnames
  x
}

outline <- function(shape, dimnames) {
  list(shape = shape, row_names = as_text(dimnames[[1]]), col_names = as_text(dimnames[[2]]))
}

is_text <- function(x) is.character(x) || is.factor(x)

# factor() turns numbers into text. Where every level reads as it wrote it, they are numbers again,
# so that ratings are ordered, and averaged, as in Python. "007" stays text.
is_number_factor <- function(x) !is.null(level_numbers(x))

level_numbers <- function(x) {
  if (!is.factor(x)) {
    return(NULL)
  }
  # factor() writes numbers with the session's decimal mark and its penalty on exponents.
  texts <- sub(getOption("OutDec"), ".", as_utf8(levels(x)), fixed = TRUE, useBytes = TRUE)
  numbers <- suppressWarnings(as.double(texts))
  if (anyNA(numbers) || anyDuplicated(numbers) || any(abs(numbers) >= 1e15)) {
    return(NULL)
  }
  as_now <- levels(x) == as.character(numbers)
  if (all(as_now) || all(as_now | texts == default_texts(numbers) | texts == as_text(numbers))) {
    numbers
  }
}

# A factor of numbers as those numbers. All else is returned as it is.
factor_numbers <- function(x) {
  numbers <- level_numbers(x)
  if (is.null(numbers)) x else numbers[as.integer(x)]
}

# For the ordinal model, the levels of the ordered factors among `columns`, as their cells are sent.
level_orders <- function(columns, model, all_text = FALSE) {
  if (!is_text(model) || !identical(as_text(model), "ordinal")) {
    return(NULL)
  }
  orders <- lapply(unname(Filter(is.ordered, columns)), function(x) {
    levels <- if (is_number_factor(x)) level_numbers(x) else as_text(levels(x))
    levels <- levels[!is.na(levels)]
    if (all_text) as_text(levels) else levels
  })
  list(orders = unique(orders))
}

cell_values <- function(x, name) {
  if (is_number_factor(x)) {
    return(list(values = I(factor_numbers(x)), factors = TRUE))
  }
  if (is_text(x)) {
    texts <- as_text(x)
    levels <- unique(texts[!is.na(texts)])
    return(list(values = I(match(texts, levels) - 1L), levels = I(levels)))
  }
  if (!is.numeric(x) && !is.logical(x)) {
    kind <- if (is.object(x)) class(x)[1] else typeof(x)
    refuse(name, " must hold numbers, logical values, text or factors, not '", kind, "' values")
  }
  x <- as_plain(x)
  list(values = if (length(x) == 1) I(as.double(x)) else x)
}

frame_cells <- function(y, model, name) {
  columns <- as.list(y)
  kinds <- column_kinds(columns, nrow(y), name)
  found <- unique(kinds[kinds != "empty"])
  has_text <- "text" %in% found
  if (length(found) > 1 && "numbers" %in% found && !identical(model, "categorical")) {
    if (has_text || identical(model, "auto")) {
      holders <- paste0("column '", names(y)[match(found, kinds)], "' holds ", found)
      refuse(
        "the columns of ", name, " must be of one kind, but ", paste(holders, collapse = " and "),
        "; drop the odd columns or make them the row names",
        if (name == "y") ", or pass model = \"mixed\" to give each column its own model",
        if (name == "y") ". If each row is one tie, pass lbm_from_edges(y)"
      )
    }
  }
  orders <- level_orders(columns, model, has_text)
  columns[kinds == "categories"] <- lapply(columns[kinds == "categories"], factor_numbers)
  as_double <- function(x) as.double(as_plain(x))
  values <- unlist(lapply(columns, if (has_text) as_text else as_double), use.names = FALSE)
  c(
    outline(dim(y), list(frame_row_names(y), names(y))), list(layout = "columns", is_frame = TRUE),
    cell_values(if (is.null(values)) numeric() else values, name), orders,
    if (!has_text && "categories" %in% found) list(factors = TRUE)
  )
}

# Row names that R made up by counting are no names.
frame_row_names <- function(y) if (.row_names_info(y) > 0) row.names(y)

holds_cells <- function(x) is_text(x) || is.numeric(x) || is.logical(x)

column_kinds <- function(columns, n_rows, name) {
  vapply(seq_along(columns), function(j) {
    x <- columns[[j]]
    if (!holds_cells(x) || length(x) != n_rows) {
      refuse(
        "column '", names(columns)[j], "' of ", name, " must hold numbers, logical values, text ",
        "or factors, not ", describe(x)
      )
    }
    kinds <- c("empty", "categories", "text", "numbers")
    kinds[which.max(c(all(is.na(as_keys(x))), is_number_factor(x), is_text(x), TRUE))]
  }, "")
}

matrix_class_cells <- function(y, name) {
  # The engine checks and sorts these three itself. Matrix's own code trusts its input.
  if (!inherits(y, c("dgCMatrix", "dgRMatrix", "dgTMatrix"))) {
    problem <- methods::validObject(y, test = TRUE)
    if (!isTRUE(problem)) refuse(name, " is a malformed ", class(y)[1], ": ", problem[1])
    if (!methods::is(y, "sparseMatrix")) {
      return(as_cells(as.matrix(y), NULL, name))
    }
    y <- methods::as(methods::as(y, "CsparseMatrix"), "generalMatrix")
  }
  storage <- if (methods::is(y, "CsparseMatrix")) {
    list(layout = "csc", indptr = y@p, indices = y@i)
  } else if (methods::is(y, "RsparseMatrix")) {
    list(layout = "csr", indptr = y@p, indices = y@j)
  } else {
    list(layout = "coo", rows = y@i, cols = y@j)
  }
  c(outline(y@Dim, y@Dimnames), storage, if (methods::.hasSlot(y, "x")) cell_values(y@x, name))
}
