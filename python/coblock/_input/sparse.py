"""SciPy's sparse formats, as arguments of the engine's `prepare`.

SciPy's compiled conversions trust their index arrays and can crash on damaged ones, so the arrays
go to the engine as they are, which checks them.
"""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np

from coblock._engine import Record, call
from coblock._input.cells import as_numbers
from coblock._input.matrix import place


def sparse_arguments(y: Any) -> Record:
    """`layout`, `values` and the index arrays of a 2-d sparse matrix."""
    if y.format in ("csr", "csc") and y.dtype != bool:
        return _compressed(y)
    rows, cols, cells = triplets(y)
    values = as_numbers(cells, lambda cell: place(int(rows[cell]), int(cols[cell])))
    if y.dtype == bool:
        # Repeated entries are summed, and for SciPy True + True is True.
        merged = call("edges", shape=y.shape, rows=rows, cols=cols, values=values, repeats="max")
        return {"layout": "csr"} | {key: merged[key] for key in ("indptr", "indices", "values")}
    return {"layout": "coo", "rows": rows, "cols": cols, "values": values}


def triplets(y: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The row, column and value of each stored entry, with its explicit zeros and repeats."""
    if y.format == "coo":
        rows, cols, cells = y.row, y.col, y.data
    elif y.format in ("csr", "csc"):
        major = _expand_pointers(y, y.shape[y.format == "csc"])
        minor, cells = y.indices[: len(major)], y.data[: len(major)]
        rows, cols = (major, minor) if y.format == "csr" else (minor, major)
    elif y.format == "bsr":
        height, width = y.blocksize
        major = _expand_pointers(y, y.shape[0] // height)
        down, across = np.divmod(np.arange(height * width), width)
        rows = (major[:, None] * height + down).ravel()
        cols = (y.indices[: len(major), None].astype(np.int64) * width + across).ravel()
        cells = y.data[: len(major)].ravel()
    elif y.format == "dia":
        _require(y.data.ndim == 2 and len(y.data) == len(y.offsets), "its offsets miss its data")
        diagonals, cols = np.nonzero(y.data)  # a zero in a diagonal is only padding
        rows = cols - y.offsets[diagonals]
        inside = (rows >= 0) & (rows < y.shape[0]) & (cols < y.shape[1])
        rows, cols, cells = rows[inside], cols[inside], y.data[diagonals, cols][inside]
    elif y.format == "lil":
        lengths = list(map(len, y.rows))
        _require(lengths == list(map(len, y.data)), "its rows and its data differ in length")
        rows = np.repeat(np.arange(len(lengths)), lengths)
        cols = np.fromiter(chain.from_iterable(y.rows), np.int64)
        cells = np.fromiter(chain.from_iterable(y.data), y.dtype)
    else:
        rows, cols = np.fromiter(chain.from_iterable(y.keys()), np.int64).reshape(-1, 2).T
        cells = np.fromiter(y.values(), y.dtype)
    _require(rows.shape == cols.shape == cells.shape, "its indices and its data differ in length")
    for index, size in zip((rows, cols), y.shape, strict=True):
        _require(not index.size or 0 <= index.min() <= index.max() < size, "an index is outside it")
    return rows, cols, cells


def _compressed(y: Any) -> Record:
    def locate(cell: int) -> str:
        rows, cols, _ = triplets(y)
        return place(int(rows[cell]), int(cols[cell]))

    _require(len(y.indices) == len(y.data), "its indices and its data differ in length")
    # SciPy allows unused room after the last entry.
    used = slice(int(y.indptr[-1]) if len(y.indptr) else 0)
    cells = y.data[used]
    all_ones = cells.dtype.kind in "iuf" and cells.size > 0 and cells.min() == 1 == cells.max()
    values = None if all_ones else as_numbers(cells, locate)
    return {"layout": y.format, "indptr": y.indptr, "indices": y.indices[used], "values": values}


def _expand_pointers(y: Any, n_major: int) -> np.ndarray:
    starts = y.indptr
    _require(len(starts) == n_major + 1 and starts[0] == 0, "indptr does not fit its shape")
    _require(bool((starts[1:] >= starts[:-1]).all()), "indptr falls")
    _require(starts[-1] <= min(len(y.indices), len(y.data)), "indptr points past its entries")
    return np.repeat(np.arange(n_major, dtype=starts.dtype), np.diff(starts))


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise ValueError(f"y is a malformed sparse matrix: {fault}")
