"""Both languages make the same matrices: simulated, bundled, from edges and from graphs."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cross_cases import MODELS, matrix
from numpy.testing import assert_array_equal

import coblock
from coblock.r._crosscheck import compare


@pytest.mark.parametrize("model", MODELS)
def test_simulate(in_r, model):
    missing = 0 if model == "dcpoisson" else 0.125
    drawn = coblock.simulate(
        (30, 20), (3, 2), model, row_weights=[1, 2, 5], missing=missing, seed=9
    )
    call = "lbm_simulate(c(30, 20), 3:2, model, row_weights = c(1, 2, 5), missing = m, seed = 9)"
    found = in_r(call, model=model, m=missing)
    assert_array_equal(found["y"], drawn.y)
    assert_array_equal(found["means"], drawn.means)
    assert_array_equal(found["row_labels"], drawn.row_labels + 1)
    given = coblock.simulate((30, 20), None, model, drawn.means, seed=2)
    call = "lbm_simulate(c(30, 20), NULL, model, means, seed = 2)$y"
    assert_array_equal(in_r(call, model=model, means=drawn.means), given.y)


def test_house_votes(in_r):
    house = coblock.datasets.house_votes()
    assert in_r("as.character(house_votes$party)").tolist() == house.party.tolist()
    for name in ("y", "votes"):
        fit = coblock.fit(getattr(house, name), seed=1)
        found = coblock.r.from_r(in_r(f"lbm_fit(house_votes${name}, seed = 1)", raw=True))
        assert compare(fit, found) == []
        assert found.col_names == fit.col_names
        assert found.row_names == list(map(str, fit.row_names))


@pytest.mark.parametrize("repeats", [None, "sum", "mean", "max", "min", "once"])
@pytest.mark.parametrize("with_values", [False, True])
def test_edge_lists(in_r, repeats, with_values):
    rng = np.random.default_rng(0)
    rows = rng.choice(["007", "7", "NA", "b", "B", "é", "北京", "\U0001f41d", "\uff5e", ""], 200)
    cols = rng.choice([10**12, 9, 10, -3, 100_000], 200)
    values = rng.normal(size=200) if with_values and repeats != "once" else None
    table = coblock.from_edges(rows, cols, values, repeats)
    found = in_r(
        f"y <- lbm_from_edges(rev(rows), rev(cols), {'NULL' if values is None else 'rev(values)'},"
        f"{'NULL' if repeats is None else repr(repeats)}); c(list(as.matrix(y)), dimnames(y))",
        rows=rows,
        cols=cols,
        values=[] if values is None else values,
    )
    assert_array_equal(found[0], table.values.toarray())
    assert found[1].tolist() == list(table.row_names)
    assert found[2].tolist() == list(map(str, table.col_names))


def test_graphs(in_r):
    y = matrix("poisson")
    graph = nx.bipartite.from_biadjacency_matrix(
        coblock.from_edges(*np.nonzero(y), y[y > 0]).values
    )
    ends = np.array(graph.edges) + 1
    found = in_r(
        "graph <- igraph::make_bipartite_graph(type == 1, t(ends));"
        "lbm_fit(igraph::set_edge_attr(graph, 'weight', value = weights), seed = 1)",
        raw=True,
        type=[side for _, side in graph.nodes(data="bipartite")],
        ends=ends,
        weights=[weight for *_, weight in graph.edges(data="weight")],
    )
    assert compare(coblock.fit(graph, seed=1), coblock.r.from_r(found)) == []


def test_factors_of_numbers_are_categorical_columns_of_numbers(in_r):
    y = 4 * matrix("categorical", 0.1)
    code = "y[is.na(y)] <- NA; lbm_fit(data.frame(lapply(data.frame(y), factor)), seed = 1)"
    found = coblock.r.from_r(in_r(code, raw=True, y=y))
    fit = coblock.fit(pd.DataFrame(y).astype("category"), seed=1)
    assert compare(fit, found) == []
    assert repr(found) == repr(fit)
