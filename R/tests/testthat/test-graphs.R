skip_if_not_installed("igraph")

graph_of <- function(y) {
  at <- which(y > 0, arr.ind = TRUE)
  edges <- data.frame(to = colnames(y)[at[, 2]], from = rownames(y)[at[, 1]], weight = y[at])
  nodes <- data.frame(name = c(colnames(y), rownames(y)), type = rep(c(TRUE, FALSE), rev(dim(y))))
  igraph::graph_from_data_frame(edges, directed = FALSE, vertices = nodes)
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

test_that("a graph that is not bipartite is refused", {
  ring <- igraph::make_ring(3)
  expect_refusal(lbm_fit(ring), "attribute 'type'")
  typed <- igraph::set_vertex_attr(ring, "type", value = c(FALSE, TRUE, TRUE))
  expect_refusal(lbm_fit(typed), "not bipartite.*'2', '3'")
})
