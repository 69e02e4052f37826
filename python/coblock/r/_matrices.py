"""`y` and its covariates, described so that R can build the matrices that its users would hold."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coblock._engine import Record, _plain
from coblock._input import Matrix, prepare
from coblock._input.convert import _dense_arguments, _texts, as_texts, with_ids_as_names
from coblock._input.sparse import sparse_arguments

_LONGEST_SIDE = 2**31 - 1


def described(
    y: Matrix, covariates: dict[str, Matrix], model: Any, absent: Any
) -> tuple[Record, dict[str, Record]]:
    """The arguments of bridge.R's `as_user_matrix`, for `y` and for each covariate."""
    # One R matrix has one set of levels, and its numbers are never categories. So the engine is
    # asked here for the order that the columns share, and to refuse a categorical covariate.
    if y.orders or any(x.factors for x in covariates.values()):
        y = _on_one_scale(y, prepare(y, model, absent, None, covariates)["categories"])
    y, covariates = with_ids_as_names(y, covariates)
    return _cells(y, "y"), {
        name: _cells(_with_gaps_stored(x), f"covariate {name!r}") for name, x in covariates.items()
    }


def _on_one_scale(y: Matrix, categories: Any) -> Matrix:
    if not isinstance(categories, list):  # numbers, in their own order
        return replace(y, orders=())
    if y.levels is None:
        values = y.values.astype(np.float64)
        cells = values.data if sp.issparse(values) else values
        codes = pd.Index(map(float, categories)).get_indexer(cells.ravel()).reshape(cells.shape)
        cells[:] = np.where(codes < 0, np.nan, codes)
        y = replace(y, values=values, levels=categories)
    return replace(y, orders=(tuple(categories),))


def _with_gaps_stored(x: Matrix) -> Matrix:
    """In R a cell that a covariate does not store is 0."""
    if not x.absent_is_missing:
        return x
    stored, cells = x.values.tocoo(), np.full(x.values.shape, np.nan)
    cells[stored.row, stored.col] = stored.data
    return replace(x, values=cells)


def _cells(matrix: Matrix, name: str) -> Record:
    values = matrix.values
    if max(values.shape) > _LONGEST_SIDE:
        raise ValueError(
            f"{name} has shape {values.shape}, and R allows {_LONGEST_SIDE:,} on a side"
        )
    if matrix.columns is not None:
        cells: Record = {"columns": matrix.columns}
    elif not sp.issparse(values):
        cells = _dense_arguments(values)
    else:
        # The only sparse class of R that holds text is one of triplets.
        cells = sparse_arguments(values if matrix.levels is None else values.tocoo())
    return _plain(cells, name, 0) | {
        "shape": np.array(values.shape, np.int32),
        "levels": matrix.levels or None,
        "order": list(matrix.orders[0]) if matrix.orders else None,
        "row_names": _texts(matrix.row_names),
        "col_names": (_texts if matrix.columns is None else as_texts)(matrix.col_names),
        # Only a frame holds factors, or falls into parts when it has too many categories.
        "is_frame": matrix.is_frame and bool(matrix.levels or matrix.factors) and not matrix.orders,
    }
