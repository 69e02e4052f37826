"""A table's columns one by one, each as what it holds. The engine decides what to make of them."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from coblock._columns import plain_column
from coblock._engine import Record
from coblock._input.cells import InexactNumberError, as_numbers, from_objects
from coblock._input.matrix import Matrix, place

_UNUSABLE_DTYPES = {"M": "dates", "m": "durations", "c": "complex numbers"}
_UNUSABLE_OBJECTS = {
    **dict.fromkeys(("date", "datetime", "datetime64", "period"), "dates"),
    **dict.fromkeys(("timedelta", "timedelta64"), "durations"),
    "time": "times",
}


def by_column(frame: pd.DataFrame, absent: Any) -> Matrix:
    columns = [_record(column.array, j, absent) for j, (_, column) in enumerate(frame.items())]
    outline = np.broadcast_to(np.nan, frame.shape)
    return Matrix(outline, frame.index.tolist(), frame.columns.tolist(), columns=columns)


def _record(column: Any, j: int, absent: Any) -> Record:
    if column.dtype.kind in _UNUSABLE_DTYPES:
        return {"unusable": _UNUSABLE_DTYPES[column.dtype.kind]}
    if isinstance(column.dtype, pd.SparseDtype) and absent == "missing":
        cells = np.full(len(column), None)
        cells[column.sp_index.to_int_index().indices] = column.sp_values
        column = cells
    if not isinstance(column.dtype, pd.CategoricalDtype):
        return _values(column, j)
    categories = column.categories
    if isinstance(categories, pd.IntervalIndex):
        categories = categories.astype(str)
    found = _values(categories, j)
    if "unusable" in found:
        return found
    codes, levels = found["values"], found["levels"]
    order = codes if levels is None else [levels[int(code)] for code in codes]
    return {
        "values": np.append(codes, np.nan)[column.codes],
        "levels": levels,
        "factor": True,
        "order": order if column.ordered else None,
    }


def _values(column: Any, j: int) -> Record:
    def locate(row: int) -> str:
        return place(row, j)

    column = plain_column(column)
    cells = np.asarray(column)
    try:
        if cells.dtype.kind in "biuf" and cells.dtype.kind == column.dtype.kind:
            return {"values": as_numbers(cells, locate), "levels": None}
        cells = np.asarray(column.astype(object))
        values, levels = from_objects(cells, locate, True)
    except InexactNumberError:  # such as a hash, which is a name
        values, levels = from_objects(np.append(cells.astype(object), ""), locate, True)
        values = values[:-1]
    except TypeError:
        kind = pd.api.types.infer_dtype(cells, skipna=True)
        return {"unusable": _UNUSABLE_OBJECTS.get(kind, "other objects")}
    return {"values": values, "levels": _as_utf8(levels)}


def _as_utf8(texts: list[str] | None) -> list[str] | None:
    return texts and [text.encode(errors="backslashreplace").decode() for text in texts]
