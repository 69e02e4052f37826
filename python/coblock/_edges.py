"""Edge lists. The engine orders the ids and combines repeated pairs, so that R agrees."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import wraps
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

from . import _engine
from ._columns import plain_column
from ._input.by_column import by_column
from ._input.convert import as_pandas, as_texts, is_frame
from ._table import Table
from ._wording import as_text

_EFFECTS = {
    "sum": "were added up",
    "mean": "were averaged",
    "max": "kept their largest value",
    "min": "kept their smallest value",
    "once": "count once",
}
_TOPS_OF_SCALES = (4, 5, 6, 7, 10)
_TOP_OF_HALF_STARS = 5
_FEWEST_AT_TOP, _SHARE_AT_TOP = 3, 0.03
_RATED_ONCE = 0.95  # distinct pairs per edge
_EXAMINED_EDGES = 50_000


@dataclass
class Nodes:
    """One side of an edge list."""

    codes: NDArray[np.int32]  # each edge's node
    count: int
    names: list[Any] | None


def _or_of_a_frame(of_columns: Callable[..., Table]) -> Callable[..., Table]:
    """Adds the form `from_edges(frame)`, and leaves the signature as it is."""

    @wraps(of_columns)
    def either(rows: Any, *others: Any, **options: Any) -> Table:
        if others or "cols" in options:
            return of_columns(rows, *others, **options)
        columns = _frame_columns(rows, options.pop("values", None))
        return of_columns(*columns, **options)

    return either


@_or_of_a_frame
def from_edges(
    rows: ArrayLike, cols: ArrayLike, values: ArrayLike | None = None, repeats: str | None = None
) -> Table:
    """Build a sparse table from an edge list.

    Ids are labels, never positions, and the same id on both sides is two nodes. Numbers are
    ordered by value and texts by code point, so the order of the edges changes nothing.

    Parameters
    ----------
    rows, cols : sequence of str or of numbers
        Each edge's row node and column node. Or `rows` alone is a whole DataFrame, such as one of
        user, item and rating, whose columns are told apart by their names and cells.
    values : sequence of numbers, optional
        Each edge's value; NaN or None is a missing cell. Without values a tie is 1. With a
        whole frame, the name of its column of values, or False for the ties alone.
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
    table = combine_edges(*sides, numbers, repeats)
    name = getattr(values, "name", "")
    return table if numbers is None else as_ratings_if_so(table, numbers, as_text(name))


def _frame_columns(frame: Any, values: Any) -> tuple[Any, Any, Any]:
    if not is_frame(frame):
        raise TypeError(f"cols is needed unless rows is a DataFrame, not {type(frame).__name__}")
    frame = as_pandas(frame)
    if frame.empty:
        raise ValueError("the edge list is empty")
    names = frame.columns.tolist()
    chosen = None
    if values is not None and values is not False:
        if not (np.isscalar(values) and names.count(values) == 1):
            raise ValueError(f"values must name one column of the frame, not {values!r:.60}")
        chosen, frame = frame[values], frame.drop(columns=values)
    top = frame.head(_EXAMINED_EDGES)
    found = _engine.call(
        "edge_columns",
        shape=top.shape,
        columns=by_column(top, "zero").columns,
        col_names=as_texts(frame.columns.tolist()),
        find_values=values is None,
    )
    if values is None and len(found["values"]):
        chosen = frame.iloc[:, int(found["values"][0])]
    return frame.iloc[:, int(found["rows"])], frame.iloc[:, int(found["cols"])], chosen


def as_ratings_if_so(table: Table, values: NDArray[np.float64], name: str) -> Table:
    """Ratings show by their column's name, or by filling a scale up to its top."""
    role = _engine.call("name_roles", names=[name], threads=1)["roles"][0]
    is_counted = role in ("values", "effort") and not name.lower().endswith(("score", "value"))
    is_once = table.values.nnz >= _RATED_ONCE * len(values)
    if role == "ratings" or (not is_counted and is_once and _fill_a_scale(values)):
        return as_ratings(table)
    return table


def as_ratings(table: Table) -> Table:
    note = 'The values look like ratings, which usually need a fit with `absent="missing"`.'
    return replace(table, absent="missing", notes=(*table.notes, note))


def _fill_a_scale(values: NDArray[np.float64]) -> bool:
    some = values[:: 1 + len(values) // _EXAMINED_EDGES]
    levels, counts = np.unique(some[~np.isnan(some)], return_counts=True)
    if len(levels) < 3 or not 0 <= levels[0] < levels[-1] <= max(_TOPS_OF_SCALES):
        return False
    if (levels % 1).any():
        return not (levels % 0.5).any() and levels[-1] <= _TOP_OF_HALF_STARS
    # Counts thin out towards their largest.
    is_full = counts[-1] >= max(_FEWEST_AT_TOP, _SHARE_AT_TOP * counts.sum())
    is_high = np.average(levels, weights=counts) >= levels[-1] / 2
    return bool(levels[-1] in _TOPS_OF_SCALES and is_full and is_high)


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
