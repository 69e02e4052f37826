"""A matrix with its names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coblock._columns import plain_column


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """A matrix with its names, as `read` and `from_edges` give it. It is a valid `y`.

    Attributes
    ----------
    values : 2-d array, SciPy sparse array or DataFrame
        The cells; NaN is a missing one. A DataFrame holds columns of several kinds.
    row_names, col_names : sequence or None
    levels : sequence of str or None
        For text cells, the texts that `values` index. An ordered `pandas.Categorical` also gives
        their order, for the ordinal model.
    notes : sequence of str
        What was decided while the table was made.
    absent : "missing" or None
        "missing" if the cells that are not stored look unrated rather than zero. `fit` does not
        act on it: pass it on as ``absent``.

    Examples
    --------
    >>> import numpy as np, coblock
    >>> table = coblock.Table(np.eye(2), ["a", "b"], ["x", "y"])
    >>> table.to_pandas()
         x    y
    a  1.0  0.0
    b  0.0  1.0
    """

    values: Any
    row_names: Sequence[Any] | None = None
    col_names: Sequence[Any] | None = None
    levels: Sequence[str] | None = None
    notes: Sequence[str] = ()
    absent: str | None = field(default=None, kw_only=True)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        n_rows, n_cols = np.shape(self.values)
        return n_rows, n_cols

    def to_pandas(self) -> pd.DataFrame:
        """The table as a DataFrame; a sparse table gives sparse columns."""
        if self._is_by_column:
            frame = self.values.copy()
        elif sp.issparse(self.values):
            by_column = sp.csc_array(self.values, copy=True)
            by_column.sum_duplicates()
            frame = pd.DataFrame({j: self._column(by_column, j) for j in range(self.shape[1])})
        else:
            cells = np.array(self.values)
            if np.ma.is_masked(self.values):
                cells = cells if cells.dtype.kind in "iuf" else cells.astype(object)
                cells = np.where(self.values.mask, np.nan, cells)
            frame = pd.DataFrame(decoded(cells, self.levels))
        if self.row_names is not None:
            frame.index = pd.Index(plain_column(self.row_names))
        if self.col_names is not None:
            frame.columns = pd.Index(plain_column(self.col_names))
        return frame

    @property
    def _is_by_column(self) -> bool:
        return isinstance(self.values, pd.DataFrame) and self.levels is None

    def _column(self, by_column: Any, j: int) -> pd.arrays.SparseArray:
        stored = slice(by_column.indptr[j], by_column.indptr[j + 1])
        cells = decoded(by_column.data[stored], self.levels)
        fill = cells.dtype.type(0) if self.levels is None else np.nan
        column = np.full(self.shape[0], fill, cells.dtype)
        column[by_column.indices[stored]] = cells
        return pd.arrays.SparseArray(column, fill_value=fill)

    def __repr__(self) -> str:
        storage = f"sparse, {self.values.nnz:,} stored" if sp.issparse(self.values) else "dense"
        kind = "numbers" if self.levels is None else "text"
        if self._is_by_column and any(dtype.kind not in "iuf" for dtype in self.values.dtypes):
            kind = "mixed"
        head = f"Table of {self.shape[0]:,} rows x {self.shape[1]:,} columns ({kind}, {storage})"
        return "\n  ".join([head, *self.notes])


def decoded(cells: np.ndarray, levels: Sequence[str] | None) -> np.ndarray:
    """The texts that `cells` index, with NaN where missing; without levels, the cells."""
    if levels is None:
        return cells
    texts = np.array([*levels, np.nan], dtype=object)
    return texts[np.where(pd.isna(cells), -1, cells).astype(np.intp)]
