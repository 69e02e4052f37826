"""Edge lists. The engine orders the ids and combines repeated pairs, so that R agrees."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

from . import _engine
from ._columns import plain_column
from ._table import Table

_EFFECTS = {
    "sum": "were added up",
    "mean": "were averaged",
    "max": "kept their largest value",
    "min": "kept their smallest value",
    "once": "count once",
}


@dataclass
class Nodes:
    """One side of an edge list."""

    codes: NDArray[np.int32]  # each edge's node
    count: int
    names: list[Any] | None


def from_edges(
    rows: ArrayLike, cols: ArrayLike, values: ArrayLike | None = None, repeats: str | None = None
) -> Table:
    """Build a sparse table from an edge list.

    Ids are labels, never positions, and the same id on both sides is two nodes. Numbers are
    ordered by value and texts by code point, so the order of the edges changes nothing.

    Parameters
    ----------
    rows, cols : sequence of str or of numbers
        Each edge's row node and column node.
    values : sequence of numbers, optional
        Each edge's value; NaN or None is a missing cell. Without values a tie is 1.
    repeats : "sum", "mean", "max", "min", "once" or "error", optional
        What a pair that occurs several times becomes. The default is "sum" with values and
        "once" without, where "sum" counts the pair's lines.

    Returns
    -------
    Table
        A valid ``y``, with the ids as ``row_names`` and ``col_names``.

    Examples
    --------
    >>> import coblock
    >>> table = coblock.from_edges(["bee", "ant", "bee"], [10**12, 7, 7], [2, 1, 5])
    >>> table.values.toarray().tolist()
    [[1.0, 0.0], [5.0, 2.0]]
    """
    given = {"rows": rows, "cols": cols} | ({} if values is None else {"values": values})
    columns = {name: _as_series(name, column) for name, column in given.items()}
    if len({len(column) for column in columns.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(column):,}" for name, column in columns.items())
        raise ValueError(f"every edge needs one entry in each sequence, but {lengths}")
    if columns["rows"].empty:
        raise ValueError("the edge list is empty")
    numbers = None if values is None else _as_numbers(columns["values"])
    sides = _nodes("rows", columns["rows"]), _nodes("cols", columns["cols"])
    return combine_edges(*sides, numbers, repeats)


def rank_nodes(codes: NDArray[np.integer], ids: list[str] | NDArray[Any]) -> Nodes:
    """Renumber codes into the distinct `ids` so that they follow the ids' order."""
    if isinstance(ids, list):
        ranks = _engine.call("rank_ids", ids=ids)["ranks"]
    elif ids.dtype.kind != "f" and max(int(ids.max()), -int(ids.min())) > 2**53:
        ranks = np.argsort(np.argsort(ids))  # the engine's doubles cannot tell these apart
    else:
        ranks = _engine.call("rank_ids", ids=ids.astype(np.float64))["ranks"]
    ranks = np.atleast_1d(ranks).astype(np.int32)
    names = np.empty(len(ids), object)
    names[ranks] = ids
    return Nodes(ranks[codes], len(ids), names.tolist())


def combine_edges(
    rows: Nodes, cols: Nodes, values: NDArray[np.float64] | None, repeats: str | None
) -> Table:
    if repeats is None:
        repeats = "once" if values is None else "sum"
    # Names serve only the message about a repeated pair, and there can be millions.
    can_fail = repeats == "error" or (repeats == "once" and values is not None)
    named = {"row_names": rows.names, "col_names": cols.names} if can_fail else {}
    result = _engine.call(
        "edges",
        shape=[rows.count, cols.count],
        rows=rows.codes,
        cols=cols.codes,
        values=values,
        repeats=repeats,
        **{side: list(map(str, names)) for side, names in named.items() if names},
    )
    indices, cells = result["indices"], result["values"]
    matrix = csr_array(
        (np.ones(len(indices)) if cells is None else cells, indices, result["indptr"]),
        shape=(rows.count, cols.count),
    )
    notes: tuple[str, ...] = ()
    if n_repeated := int(result["n_repeated"]):
        other = "mean" if repeats == "sum" else "sum"
        notes = (
            f"Repeated pairs ({n_repeated:,}) {_EFFECTS[repeats]}; "
            f'`repeats="{other}"` is one of the other rules.',
        )
    return Table(values=matrix, row_names=rows.names, col_names=cols.names, notes=notes)


def _as_series(name: str, column: Any) -> pd.Series:
    if isinstance(column, (list, tuple)):
        return pd.Series(column, dtype=object)  # so that pandas converts nothing
    if isinstance(column, (str, bytes, dict, set)) or not hasattr(column, "__len__"):
        raise TypeError(f"{name} must be a sequence, one entry per edge, not {column!r:.60}")
    column = plain_column(column)
    if np.ndim(column) != 1:
        raise ValueError(f"{name} must have one dimension, not shape {np.shape(column)}")
    return pd.Series(column)


def _as_numbers(values: pd.Series) -> NDArray[np.float64]:
    if values.dtype.kind not in "biuf":
        values = values.astype(object)
        missing = values.isna().to_numpy()
        for at, value in enumerate(values):
            if not (missing[at] or isinstance(value, (Real, np.bool_))):
                raise TypeError(
                    f"values must be numbers, but edge {at + 1} (counting from 1) has {value!r:.60}"
                )
    return values.to_numpy(np.float64, na_value=np.nan)


def _nodes(name: str, column: pd.Series) -> Nodes:
    try:
        codes, distinct = pd.factorize(column)
    except TypeError:
        raise TypeError(f"the ids in {name} must be texts or numbers") from None
    if codes.min() < 0:
        raise ValueError(
            f"{name} has no id for edge {codes.argmin() + 1} (counting from 1). If a node is "
            "called NA, read the file with coblock.read, or with keep_default_na=False in pandas"
        )
    ids = np.asarray(distinct)
    if ids.dtype.kind not in "iuf":
        items = list(distinct)
        if all(isinstance(item, str) for item in items):
            return rank_nodes(codes, list(map(str, items)))
        odd = next((item for item in items if not isinstance(item, Real)), None)
        if odd is not None:
            raise TypeError(
                f"the ids in {name} must be all texts or all numbers, but {odd!r:.60} is among "
                f"{'numbers' if isinstance(odd, str) else 'them'}; convert them with str"
            )
        whole = all(isinstance(item, Integral) for item in items)
        ids = np.array([int(item) for item in items], object) if whole else ids.astype(np.float64)
    if ids.dtype.kind == "f":
        if not np.isfinite(ids).all():
            raise ValueError(f"the ids in {name} must be finite")
        if (ids == np.floor(ids)).all() and np.abs(ids).max() < 2.0**63:
            ids = ids.astype(np.int64)
    return rank_nodes(codes, ids)
