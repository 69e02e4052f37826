# Vertices whose `type` is FALSE are the rows, in the graph's order. Parallel edges add up.
graph_matrix <- function(graph) {
  type <- as_plain(igraph::vertex_attr(graph, "type"))
  if (is.null(type) || !all(type %in% c(FALSE, TRUE))) {
    refuse(
      "the graph needs a vertex attribute 'type' that is FALSE for rows and TRUE for columns; ",
      "igraph::bipartite_mapping() can find one"
    )
  }
  biadjacency(
    type == TRUE, as_text(igraph::vertex_attr(graph, "name")),
    igraph::as_edgelist(graph, names = FALSE), as_plain(igraph::edge_attr(graph, "weight")),
    igraph::is_directed(graph)
  )
}

# The first mode gives the rows. An edge that is marked as missing is a missing cell.
network_matrix <- function(net) {
  n_rows <- network::get.network.attribute(net, "bipartite")
  if (!is.numeric(n_rows) || network::is.hyper(net)) {
    refuse("the network must have two modes; build it with network(x, bipartite = TRUE)")
  }
  edges <- Filter(Negate(is.null), net$mel)
  ends <- t(vapply(edges, function(edge) as.double(c(edge$outl, edge$inl)), c(0, 0)))
  weights <- lapply(edges, function(edge) {
    weight <- edge$atl[["weight"]]
    if (isTRUE(edge$atl[["na"]])) NA else if (length(weight) == 1) weight else 1
  })
  biadjacency(
    seq_len(network::network.size(net)) > n_rows, as_text(network::network.vertex.names(net)),
    ends, unlist(weights), network::is.directed(net)
  )
}

biadjacency <- function(is_col, names, ends, weights, is_directed) {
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
  kept <- !(is_directed & reversed & pairs %in% pairs[!reversed])
  combine_edges(
    rows[kept], cols[kept], weights[kept], "sum",
    c(sum(!is_col), sum(is_col)), list(names[!is_col], names[is_col])
  )
}
