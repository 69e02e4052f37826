"""Dense cells of any dtype, as numbers or as codes of texts."""

from __future__ import annotations

import decimal
import numbers
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from coblock._columns import plain_column
from coblock._engine import fits_int32
from coblock._input.matrix import Matrix, place

Locate = Callable[[int], str]


class InexactNumberError(ValueError):
    """A whole number that a float cannot hold."""


_NUMBER_TYPES = (numbers.Real, decimal.Decimal, np.bool_)
_LARGEST_EXACT = 2**53
_PROTOCOLS = ("__array__", "__array_interface__", "__array_struct__", "__buffer__")


def from_array(y: Any, mixed_is_text: bool) -> Matrix:
    """A NumPy array, a masked array, nested lists or anything else that NumPy can read."""
    array = (
        _from_lists(y) if isinstance(y, list | tuple) else np.asarray(y if _is_array(y) else None)
    )
    if array.ndim == 0 and array.dtype.kind in "OUS":
        hint = "; to fit a file, use coblock.read(path)" if _is_path(y) else ""
        raise TypeError(
            "y must be an array, a sparse matrix, a DataFrame or a bipartite graph, "
            f"not {type(y).__name__}{hint}"
        )
    require_two_dimensions(array.shape)
    if array.dtype.kind in "biuf" and not np.ma.is_masked(y):
        return Matrix(array)
    if array.dtype.kind not in "biufOUST":
        raise TypeError(f"y must hold real numbers, booleans or text, not {array.dtype}")

    def locate(cell: int) -> str:
        return place(*divmod(cell, array.shape[1]))

    hidden = np.ma.getmaskarray(y) if np.ma.is_masked(y) else np.False_
    if array.dtype.kind in "biuf":
        shown = as_numbers(np.where(hidden, 0, array).ravel(), locate)
        return Matrix(np.where(hidden, np.nan, shown.reshape(array.shape)))
    objects = array.astype(object)
    objects[hidden] = None
    values, levels = from_objects(objects.ravel(), locate, mixed_is_text)
    return Matrix(values.reshape(array.shape), levels=levels)


def _is_array(y: Any) -> bool:
    """NumPy would take any object with items for a sequence, and may descend it for minutes."""
    if isinstance(y, Sequence | numbers.Number) or any(hasattr(y, name) for name in _PROTOCOLS):
        return True
    try:
        return len(y) > 0 and isinstance(y[0], list | tuple | np.ndarray)
    except Exception:  # whatever an unknown class raises
        return False


def require_two_dimensions(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        hint = "; for one row use y.reshape(1, -1)" if len(shape) == 1 else ""
        raise ValueError(f"y must have two dimensions, but has shape {shape}{hint}")


def as_numbers(cells: np.ndarray, locate: Locate) -> np.ndarray:
    """A vector of any real dtype as int32 or float64, without a copy if it is one already."""
    if cells.dtype.kind not in "biuf":
        raise TypeError(f"y must hold real numbers, booleans or text, not {cells.dtype}")
    if cells.dtype.kind == "f":
        with np.errstate(over="ignore"):  # the engine names the cell that became infinite
            return cells.astype(np.float64, copy=False)
    if fits_int32(cells):
        return cells.astype(np.int32, copy=False)
    for cell in np.flatnonzero((cells >= _LARGEST_EXACT) | (cells <= -_LARGEST_EXACT)):
        _exact_float(cells[cell], int(cell), locate)
    return cells.astype(np.float64)


def from_objects(
    cells: np.ndarray, locate: Locate, mixed_is_text: bool
) -> tuple[np.ndarray, list[str] | None]:
    """A vector of Python objects as numbers, or as codes with their texts. NaN is missing."""
    present = np.flatnonzero(~pd.isna(cells))
    known = cells[present]
    types = set(map(type, known))
    text_types = {kind for kind in types if issubclass(kind, str | bytes)}

    def first_of(kinds: set[type]) -> str:
        cell = next(int(cell) for cell in present if type(cells[cell]) in kinds)
        return f"{cells[cell]!r:.60} at {locate(cell)}"

    if others := {kind for kind in types - text_types if not issubclass(kind, _NUMBER_TYPES)}:
        raise TypeError(f"y must hold real numbers, booleans or text, but has {first_of(others)}")
    if text_types and types != text_types and not mixed_is_text:
        raise ValueError(
            f"y mixes text, such as {first_of(text_types)}, with numbers, such as "
            f"{first_of(types - text_types)}; mend the cell, or pass model='categorical' to take "
            "every value as a category"
        )
    values = np.full(len(cells), np.nan)
    if text_types:
        values[present], distinct = pd.factorize(known)
        return values, [_as_text(value) for value in distinct]
    try:
        values[present] = known
        suspects = np.flatnonzero(np.abs(values) >= _LARGEST_EXACT)
    except OverflowError:
        suspects = present
    for cell in suspects:
        values[cell] = _exact_float(cells[cell], int(cell), locate)
    return values, None


def _exact_float(value: Any, cell: int, locate: Locate) -> float:
    try:
        if not isinstance(value, numbers.Integral) or int(float(value)) == int(value):
            return float(value)
    except OverflowError:
        pass
    raise InexactNumberError(
        f"y has a number at {locate(cell)} that is too large to be held exactly; convert y to "
        "floats if rounding does no harm, or to text if its values are categories"
    )


def _as_text(value: Any) -> str:
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)


def _from_lists(rows: Any) -> np.ndarray:
    rows = [plain_column(row) for row in rows]
    lengths = [len(row) if pd.api.types.is_list_like(row) else 1 for row in rows]
    for i, length in enumerate(lengths):
        if length != lengths[0]:
            raise ValueError(
                f"row {i + 1} of y (counting from 1) has {length} cells, but the first has "
                f"{lengths[0]}"
            )
    if not rows:
        return np.empty((0, 0))
    # As objects, because NumPy would turn [1, "a"] into text and [nan, "a"] into "nan".
    return np.array(rows, object)


def _is_path(y: Any) -> bool:
    return isinstance(y, str) or hasattr(y, "__fspath__")
