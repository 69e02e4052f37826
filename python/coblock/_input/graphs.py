"""Bipartite networkx and igraph graphs. Neither library is imported here."""

from __future__ import annotations

import numbers
import sys
from typing import Any

import numpy as np
import scipy.sparse as sp

from coblock._input.matrix import Matrix

Edge = tuple[int, int, Any]


def from_graph(y: Any) -> Matrix | None:
    """The biadjacency matrix, in the graph's order of nodes; None if `y` is not a graph."""
    networkx, igraph = sys.modules.get("networkx"), sys.modules.get("igraph")
    if networkx is not None and isinstance(y, networkx.Graph):
        nodes = list(y)
        number = {node: i for i, node in enumerate(nodes)}
        sides = [side for _, side in y.nodes(data="bipartite")]
        edges = [(number[a], number[b], weight) for a, b, weight in y.edges(data="weight")]
        return _biadjacency(nodes, sides, edges, "bipartite", y.is_directed())
    if igraph is not None and isinstance(y, igraph.Graph):
        names = y.vs["name"] if "name" in y.vs.attributes() else list(range(y.vcount()))
        sides = y.vs["type"] if "type" in y.vs.attributes() else [None] * y.vcount()
        weights = y.es["weight"] if "weight" in y.es.attributes() else [None] * y.ecount()
        edges = [(a, b, weight) for (a, b), weight in zip(y.get_edgelist(), weights, strict=True)]
        return _biadjacency(names, sides, edges, "type", y.is_directed())
    return None


def _biadjacency(
    names: list[Any], sides: list[Any], edges: list[Edge], key: str, directed: bool
) -> Matrix:
    by_side: tuple[list[Any], list[Any]] = ([], [])
    positions = []
    for name, side in zip(names, sides, strict=True):
        if side not in (0, 1):
            raise ValueError(
                f"every node of the graph needs the attribute {key!r}, 0 (False) for rows and "
                f"1 (True) for columns, but node {name!r} has {side!r}"
            )
        positions.append(len(by_side[int(side)]))
        by_side[int(side)].append(name)
    from_rows = {(a, b) for a, b, _ in edges if not sides[a]} if directed else set()
    rows, cols, weights = [], [], []
    for a, b, weight in edges:
        if sides[a] == sides[b]:
            raise ValueError(
                f"the graph is not bipartite: the edge from {names[a]!r} to {names[b]!r} joins "
                "two nodes of one side"
            )
        if not (weight is None or isinstance(weight, numbers.Real | np.bool_)):
            raise TypeError(
                f"the edge from {names[a]!r} to {names[b]!r} has the weight {weight!r}, which is "
                "not a number"
            )
        if (b, a) in from_rows:
            continue  # the way back of a tie that is counted from its row
        rows.append(positions[b if sides[a] else a])
        cols.append(positions[a if sides[a] else b])
        weights.append(1.0 if weight is None else float(weight))
    shape = (len(by_side[0]), len(by_side[1]))
    at = (np.array(rows, np.int64), np.array(cols, np.int64))
    return Matrix(
        sp.coo_array((np.array(weights), at), shape) if all(shape) else np.empty(shape), *by_side
    )
