# Vertices whose `type` is FALSE are the rows, in the graph's order. Parallel edges add up.
graph_matrix <- function(graph) {
  type <- as_plain(igraph::vertex_attr(graph, "type"))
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
  rows <- cumsum(!is_col)[ends[, 1]] - 1L
  cols <- cumsum(is_col)[ends[, 2]] - 1L
  # A directed graph often lists each tie both ways. Edges from a column count only for a pair that
  # has none from its row.
  pairs <- as.double(rows) * sum(is_col) + cols
  kept <- !(igraph::is_directed(graph) & reversed & pairs %in% pairs[!reversed])
  combine_edges(
    rows[kept], cols[kept], as_plain(igraph::edge_attr(graph, "weight"))[kept], "sum",
    c(sum(!is_col), sum(is_col)), list(names[!is_col], names[is_col])
  )
}
