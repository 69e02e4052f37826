skip_if_not_installed("igraph")

graph_of <- function(y, both_ways = FALSE) {
  at <- which(y > 0, arr.ind = TRUE)
  edges <- data.frame(to = colnames(y)[at[, 2]], from = rownames(y)[at[, 1]], weight = y[at])
  nodes <- data.frame(name = c(colnames(y), rownames(y)), type = rep(c(TRUE, FALSE), rev(dim(y))))
  if (both_ways) edges <- rbind(edges, stats::setNames(edges, c("from", "to", "weight")))
  igraph::graph_from_data_frame(edges, directed = both_ways, vertices = nodes)
}

test_that("a bipartite graph gives its matrix's result", {
  y <- with_names(planted("poisson")$y)
  y[2, ] <- 0
  fit <- lbm_fit(graph_of(y), seed = 1)
  expect_same_fit(fit, lbm_fit(y, seed = 1))
  expect_identical(fit$row_names, rownames(y))
})

test_that("parallel edges add up, and names are optional", {
  graph <- igraph::make_bipartite_graph(c(FALSE, TRUE, TRUE), c(1, 2, 1, 2, 1, 3))
  expect_same_fit(lbm_fit(graph, seed = 1), lbm_fit(rbind(2:1), seed = 1))
})

test_that("a directed graph's edges from columns count only where none comes from the row", {
  y <- with_names(planted("poisson")$y)
  both_ways <- graph_of(y, both_ways = TRUE)
  expect_same_fit(lbm_fit(both_ways, seed = 1), lbm_fit(y, seed = 1))

  ends <- c(1, 3, 1, 3, 3, 1, 4, 1, 4, 1, 2, 4)
  cells <- function(directed, weight = NULL) {
    graph <- igraph::make_bipartite_graph(c(FALSE, FALSE, TRUE, TRUE), ends, directed)
    if (!is.null(weight)) graph <- igraph::set_edge_attr(graph, "weight", value = weight)
    as.matrix(graph_matrix(graph))
  }
  expect_identical(cells(TRUE), rbind(c(2, 2), c(0, 1)))
  expect_identical(cells(TRUE, 2^(0:5)), rbind(c(3, 24), c(0, 32)))
  expect_identical(cells(FALSE, 2^(0:5)), rbind(c(7, 24), c(0, 32)))
})

test_that("a graph that is not bipartite is refused", {
  ring <- igraph::make_ring(3)
  expect_refusal(lbm_fit(ring), "attribute 'type'")
  typed <- igraph::set_vertex_attr(ring, "type", value = c(FALSE, TRUE, TRUE))
  expect_refusal(lbm_fit(typed), "not bipartite.*'2', '3'")
})
