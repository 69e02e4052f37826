# Describes each kind of matrix to the engine's `prepare`, without making a sparse one dense.

# Returns the engine's canonical `data` with the nodes' names.
prepare <- function(y, model, absent) {
  cells <- as_cells(y, model)
  data <- call_engine("prepare", c(cells, list(model = model, absent = absent)))
  list(data = data, row_names = cells$row_names, col_names = cells$col_names)
}

as_cells <- function(y, model, name = "y") {
  if (inherits(y, "ftable")) y <- as.matrix(y)
  if (inherits(y, "igraph")) y <- graph_matrix(y)
  if (isS4(y) && methods::is(y, "Matrix")) {
    return(matrix_class_cells(y, name))
  }
  if (is.data.frame(y)) {
    return(frame_cells(y, model, name))
  }
  if (inherits(y, "simple_triplet_matrix")) {
    triplets <- list(layout = "coo", rows = y$i - 1L, cols = y$j - 1L)
    return(c(outline(c(y$nrow, y$ncol), y$dimnames), triplets, cell_values(y$v, name)))
  }
  if (is.null(dim(y)) || isS4(y)) {
    refuse(name, " must be a matrix, Matrix, data frame, table or igraph graph, not ", describe(y))
  }
  if (length(dim(y)) != 2) refuse(name, " must have 2 dimensions, not ", length(dim(y)))
  c(outline(dim(y), dimnames(y)), list(layout = "columns"), cell_values(y, name))
}

outline <- function(shape, dimnames) {
  list(shape = shape, row_names = as_text(dimnames[[1]]), col_names = as_text(dimnames[[2]]))
}

is_text <- function(x) is.character(x) || is.factor(x)

cell_values <- function(x, name) {
  if (is_text(x)) {
    texts <- as_text(x)
    levels <- unique(texts[!is.na(texts)])
    return(list(values = I(match(texts, levels)), levels = I(levels)))
  }
  if (!is.numeric(x) && !is.logical(x)) {
    kind <- if (is.object(x)) class(x)[1] else typeof(x)
    refuse(name, " must hold numbers, logical values, text or factors, not '", kind, "' values")
  }
  list(values = if (length(x) == 1 || inherits(x, "integer64")) I(as.double(x)) else x)
}

frame_cells <- function(y, model, name) {
  columns <- as.list(y)
  usable <- vapply(columns, function(x) {
    (is_text(x) || is.numeric(x) || is.logical(x)) && length(x) == nrow(y)
  }, NA)
  if (!all(usable)) {
    first <- which(!usable)[1]
    refuse(
      "column '", names(y)[first], "' of ", name, " must hold numbers, logical values, text or ",
      "factors, not ", describe(columns[[first]])
    )
  }
  filled <- !vapply(columns, function(x) all(is.na(x)), NA)
  text <- filled & vapply(columns, is_text, NA)
  if (any(text) && any(filled & !text) && !identical(model, "categorical")) {
    refuse(
      name, " mixes text (column ", quote_some(names(y)[text], 3), ") with numbers (column ",
      quote_some(names(y)[filled & !text], 3), "): drop one kind, or pass model = \"categorical\" ",
      "to take every value as a category"
    )
  }
  values <- unlist(lapply(columns, if (any(text)) as_text else as.double), use.names = FALSE)
  # Row names that R made up by counting are no names.
  row_names <- if (.row_names_info(y) > 0) row.names(y)
  c(
    outline(dim(y), list(row_names, names(y))), list(layout = "columns"),
    cell_values(c(numeric(), values), name)
  )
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

# Vertices whose `type` is FALSE are the rows, in the graph's order. Parallel edges add up.
graph_matrix <- function(graph) {
  type <- igraph::vertex_attr(graph, "type")
  if (is.null(type) || !all(type %in% c(FALSE, TRUE))) {
    refuse(
      "the graph needs a vertex attribute 'type' that is FALSE for rows and TRUE for columns; ",
      "igraph::bipartite_mapping() can find one"
    )
  }
  is_col <- type == TRUE
  names <- as_text(igraph::vertex_attr(graph, "name"))
  ends <- igraph::as_edgelist(graph, names = FALSE)
  within <- which(is_col[ends[, 1]] == is_col[ends[, 2]])
  if (length(within) > 0) {
    pair <- ends[within[1], ]
    refuse(
      "the graph is not bipartite: an edge joins ",
      quote_some(if (is.null(names)) pair else names[pair]), ", which have the same type"
    )
  }
  reversed <- is_col[ends[, 1]]
  ends[reversed, ] <- ends[reversed, 2:1]
  weights <- igraph::edge_attr(graph, "weight")
  combine_edges(
    cumsum(!is_col)[ends[, 1]] - 1L, cumsum(is_col)[ends[, 2]] - 1L, weights, "sum",
    c(sum(!is_col), sum(is_col)), list(names[!is_col], names[is_col])
  )
}
