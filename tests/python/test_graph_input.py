import igraph
import networkx as nx
import pytest
import scipy.sparse as sp
from cases import bits, planted

import coblock

COUNTS = planted("poisson", (12, 9))[0]


def test_a_networkx_graph_is_its_biadjacency_matrix():
    graph = nx.davis_southern_women_graph()
    women, events = graph.graph["top"], graph.graph["bottom"]
    fit = coblock.fit(graph, seed=1)
    assert (fit.model, fit.row_names, fit.col_names) == ("bernoulli", women, events)
    assert bits(fit) == bits(
        coblock.fit(nx.bipartite.biadjacency_matrix(graph, women, events), seed=1)
    )


def test_weights_and_parallel_edges_are_counts():
    weighted = nx.bipartite.from_biadjacency_matrix(sp.csr_array(COUNTS))
    parallel = nx.MultiDiGraph()
    parallel.add_nodes_from(weighted.nodes(data=True))
    for row, col, count in weighted.edges(data="weight"):
        parallel.add_edges_from([(col, row)] * int(count))
    wanted = bits(coblock.fit(COUNTS, seed=1))
    assert bits(coblock.fit(weighted, seed=1)) == bits(coblock.fit(parallel, seed=1)) == wanted


def test_an_igraph_graph_is_its_biadjacency_matrix():
    graph = igraph.Graph.Biadjacency(COUNTS.tolist(), weighted=True)
    graph.vs["name"] = [f"n{i}" for i in range(21)]
    fit = coblock.fit(graph, seed=1)
    assert bits(fit) == bits(coblock.fit(COUNTS, seed=1))
    assert fit.col_names == graph.vs["name"][12:]


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_an_edge_in_both_directions_is_one_tie(kind):
    graph = kind(nx.bipartite.from_biadjacency_matrix(sp.csr_array(COUNTS))).to_directed()
    matrix = nx.bipartite.biadjacency_matrix(graph, range(12), range(12, 21))
    assert bits(coblock.fit(graph, seed=1)) == bits(coblock.fit(matrix, seed=1))


@pytest.mark.parametrize("library", ["networkx", "igraph"])
def test_edges_from_a_column_count_where_none_comes_from_the_row(library):
    sides = [1, 0, 0, 1]
    edges = [
        (1, 0, 2),
        (1, 0, 1),
        (0, 1, 50),
        (3, 1, 4),
        (3, 1, 1),
        (2, 0, 7),
        (3, 2, 9),
        (2, 3, 0),
    ]
    if library == "networkx":
        graph = nx.MultiDiGraph()
        graph.add_nodes_from((node, {"bipartite": side}) for node, side in enumerate(sides))
        graph.add_weighted_edges_from(edges)
    else:
        graph = igraph.Graph.Bipartite(sides, [edge[:2] for edge in edges], directed=True)
        graph.es["weight"] = [edge[2] for edge in edges]
    assert bits(coblock.fit(graph, seed=1)) == bits(coblock.fit([[3, 5], [7, 0]], seed=1))


def test_a_graph_must_say_its_sides():
    with pytest.raises(ValueError, match="attribute 'bipartite'"):
        coblock.fit(nx.path_graph(4))
    with pytest.raises(ValueError, match="attribute 'type'"):
        coblock.fit(igraph.Graph.Ring(4))


def test_a_bad_edge_is_named():
    graph = nx.complete_bipartite_graph(2, 3)
    graph.add_edge(0, 2, weight="heavy")
    with pytest.raises(TypeError, match="from 0 to 2 has the weight 'heavy'"):
        coblock.fit(graph)
    graph.remove_edge(0, 2)
    graph.add_edge(0, 1)
    with pytest.raises(ValueError, match="not bipartite: the edge from 0 to 1"):
        coblock.fit(graph)
