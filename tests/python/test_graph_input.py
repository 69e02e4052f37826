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
