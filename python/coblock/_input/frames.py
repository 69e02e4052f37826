"""DataFrames: plain, nullable, categorical, text and sparse columns."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coblock._columns import plain_column
from coblock._input.cells import Locate, as_numbers, from_objects
from coblock._input.matrix import Matrix, place

_LOST_ZEROS = (
    "The frame's sparse columns have the fill value NaN and store no zero, so every cell that they "
    "do not store is taken as missing. DataFrame.sparse.from_spmatrix of pandas 3.0 fills with NaN "
    "where the matrix has zeros. If these cells are zeros, pass frame.fillna(0) or the SciPy "
    'matrix itself; if they are missing, fit with absent="missing".'
)


def from_frame(frame: pd.DataFrame, model: Any, absent: Any) -> Matrix:
    dtypes = set(frame.dtypes)
    only = next(iter(dtypes)) if len(dtypes) == 1 else None
    if frame.empty:
        matrix = Matrix(np.empty(frame.shape))
    elif isinstance(only, np.dtype) and only.kind in "biuf":
        matrix = Matrix(frame.to_numpy())
    else:
        matrix = _Columns(frame, model).gather(absent)
        if absent != "missing" and any(map(_fills_with_nan, dtypes)) and _has_lost_zeros(frame):
            warn_at_caller(_LOST_ZEROS)
    return replace(
        matrix, row_names=frame.index.tolist(), col_names=frame.columns.tolist(), is_frame=True
    )


def _fills_with_nan(dtype: Any) -> bool:
    return isinstance(dtype, pd.SparseDtype) and dtype.kind == "f" and pd.isna(dtype.fill_value)


def _is_ordered(dtype: Any) -> bool:
    return isinstance(dtype, pd.CategoricalDtype) and bool(dtype.ordered)


def _has_lost_zeros(frame: pd.DataFrame) -> bool:
    """Whether the NaN that fills sparse columns is likely to stand for zero."""
    columns = [column.array for _, column in frame.items() if _fills_with_nan(column.dtype)]
    stored = np.concatenate([column.sp_values for column in columns])
    values = stored[~np.isnan(stored)]
    if len(stored) == len(frame) * len(columns) or not len(values) or not values.all():
        return False
    # Counts without their zeros look like ratings, so they are suspect only under a pandas that
    # makes them. One value throughout leaves nothing to cluster, whoever made the frame.
    return values.min() == values.max() or _from_spmatrix_fills_with_nan()


def _from_spmatrix_fills_with_nan() -> bool:
    return _fills_with_nan(pd.DataFrame.sparse.from_spmatrix(sp.csc_array((1, 1))).dtypes.iloc[0])


def warn_at_caller(message: str) -> None:
    """Warn at the user's line, which lies at another depth for each public function."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("coblock."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


class _Columns:
    """Reads a frame one column at a time, and checks that the columns are of one kind."""

    def __init__(self, frame: pd.DataFrame, model: Any) -> None:
        self.frame = frame
        self.model = model
        self.mixed_is_text = model == "categorical"
        self.codes: dict[str, int] = {}
        self.first_of_kind: dict[str, int] = {}
        self.numbers_as_text = False

    def gather(self, absent: Any) -> Matrix:
        fills = [d.fill_value for d in self.frame.dtypes if isinstance(d, pd.SparseDtype)]
        absent_is_missing = bool(fills) and all(pd.isna(fill) for fill in fills)
        columns = (column.array for _, column in self.frame.items())
        if fills and not self._has_text_beside_zero_fill(fills):
            values = self._sparse(columns, absent_is_missing or absent == "missing")
        else:
            values = np.empty(self.frame.shape, order="F")
            for j, column in enumerate(columns):
                values[:, j] = self._read(column, j, None)
        kinds = self.first_of_kind
        if "text" in kinds and len(kinds) > 1 and self.mixed_is_text:
            self.numbers_as_text = True
            self.first_of_kind = {}
            return self.gather(absent)
        self._refuse_mixed_kinds()
        return Matrix(
            values,
            levels=list(self.codes) if "text" in kinds else None,
            factors="categories" in kinds,
            absent_is_missing=absent_is_missing,
            orders=self._orders() if self.model == "ordinal" else (),
        )

    def _orders(self) -> tuple[tuple[Any, ...], ...]:
        orders = []
        for dtype in self.frame.dtypes:
            if _is_ordered(dtype):
                levels = dtype.categories
                if isinstance(levels, pd.IntervalIndex):
                    levels = levels.astype(str)
                values, texts = from_objects(_as_objects(levels), lambda _: "its levels", True)
                orders.append(tuple(texts or values.tolist()))
        return tuple(dict.fromkeys(orders))

    def _has_text_beside_zero_fill(self, fills: list[Any]) -> bool:
        # Text has no zero, so only columns whose fill value is NaN can stay sparse beside it.
        has_text = self.numbers_as_text or any(isinstance(fill, str) for fill in fills)
        return has_text and not all(pd.isna(fill) for fill in fills)

    def _sparse(self, columns: Iterable[Any], absent_is_missing: bool) -> Any:
        cells, rows = [], []
        for j, column in enumerate(columns):
            fill = column.fill_value if isinstance(column.dtype, pd.SparseDtype) else 1
            if absent_is_missing if pd.isna(fill) else fill == 0:
                stored = column.sp_index.to_int_index().indices
                values = self._read(column.sp_values, j, stored)
            else:
                values = self._read(column, j, None)
                stored = np.flatnonzero(~np.isnan(values) if absent_is_missing else values != 0)
                values = values[stored]
            cells.append(values)
            rows.append(stored)
        starts = np.cumsum([0, *map(len, rows)])
        return sp.csc_array((np.concatenate(cells), np.concatenate(rows), starts), self.frame.shape)

    def _read(self, column: Any, j: int, rows: np.ndarray | None) -> np.ndarray:
        def locate(cell: int) -> str:
            return place(cell if rows is None else int(rows[cell]), j)

        is_factor = isinstance(column.dtype, pd.CategoricalDtype)
        if is_factor and isinstance(column.categories, pd.IntervalIndex):
            column = column.rename_categories(column.categories.astype(str))
        if self.model == "ordinal" and _is_ordered(column.dtype):
            # On a scale such as 0, 1, "2+" every level is text, whichever of them a column holds.
            texts = from_objects(_as_objects(column.categories), locate, True)[1]
            column = column.rename_categories(texts) if texts else column
        values, levels = self._decode(column, j, locate)
        if levels is None and self.numbers_as_text:
            values, levels = from_objects(np.append(_as_objects(column), ""), locate, True)
            values = values[:-1]
        present = ~np.isnan(values)
        if present.any():
            kind = "text" if levels is not None else "categories" if is_factor else "numbers"
            self.first_of_kind.setdefault(kind, j)
        if levels is not None:
            codes = np.array([self.codes.setdefault(text, len(self.codes)) for text in levels])
            values[present] = codes[values[present].astype(np.intp)]
        return values

    def _decode(self, column: Any, j: int, locate: Locate) -> tuple[np.ndarray, list[str] | None]:
        if column.dtype.kind in "mMc":
            raise TypeError(
                f"y must hold real numbers, booleans or text, but {self._name(j)} holds "
                f"{column.dtype}"
            )
        if column.dtype.kind not in "biuf":
            return from_objects(_as_objects(column), locate, self.mixed_is_text)
        missing = np.asarray(pd.isna(column))
        if not missing.any():
            plain = np.asarray(column)
            if plain.dtype.kind in "biuf":
                return as_numbers(plain, locate), None
        if column.dtype.kind == "f" and not isinstance(column, np.ndarray):
            return column.to_numpy(dtype=np.float64, na_value=np.nan), None
        return from_objects(_as_objects(column), locate, False)

    def _refuse_mixed_kinds(self) -> None:
        kinds = self.first_of_kind
        if len(kinds) > 1 and ("text" in kinds or self.model == "auto"):
            found = " and ".join(f"{self._name(j)} holds {kind}" for kind, j in kinds.items())
            raise ValueError(
                f"the columns of y must be of one kind, but {found}; drop the odd columns or make "
                "them the index, or pass model='mixed' to give each column its own model. If each "
                "row is one tie, pass from_edges(y)"
            )

    def _name(self, j: int) -> str:
        return f"column {self.frame.columns.tolist()[j]!r}"


def _as_objects(column: Any) -> np.ndarray:
    return np.asarray(plain_column(column).astype(object))
