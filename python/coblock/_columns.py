"""Vectors of other libraries as NumPy's. Neither polars nor Arrow is imported here."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np
import pandas as pd


def plain_column(column: Any) -> Any:
    """A polars, Arrow or masked vector as a NumPy vector; anything else as it is.

    A missing entry becomes None or NaN. Left to NumPy and pandas, a mask or a dictionary's nulls
    are lost, integers beside a null are rounded, and some Arrow types fail.
    """
    polars, arrow = sys.modules.get("polars"), sys.modules.get("pyarrow")
    if np.ma.isMaskedArray(column) and column.ndim == 1:
        return _objects(column.tolist()) if np.ma.is_masked(column) else column.data
    if polars is not None and isinstance(column, polars.Series):
        is_wide = str(column.dtype).endswith("Int128")
        return _objects(column.to_list()) if column.null_count() or is_wide else column.to_numpy()
    if arrow is None:
        return column
    if isinstance(getattr(column, "dtype", None), pd.ArrowDtype):
        column = arrow.array(column)
    if isinstance(column, arrow.ChunkedArray):
        return np.concatenate([plain_column(chunk) for chunk in column.chunks] or [[]])
    if isinstance(column, arrow.DictionaryArray) and not column.null_count:
        return plain_column(column.dictionary)[column.indices.to_numpy()]
    if isinstance(column, arrow.Array):
        return _objects(column.to_pylist()) if column.null_count else np.asarray(column)
    return column


def _objects(items: list[Any]) -> np.ndarray:
    return np.fromiter(items, object, len(items))
