"""The form that every kind of input is brought to."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, eq=False)
class Matrix:
    """Numbers in a 2-d array or a SciPy sparse array, which may be the user's own: never write."""

    values: Any
    row_names: list[Any] | None = None
    col_names: list[Any] | None = None
    levels: list[str] | None = None  # the texts that `values` index
    factors: bool = False  # the numbers came from categorical columns
    absent_is_missing: bool = False  # sparse columns whose fill value is NaN
    orders: tuple[tuple[Any, ...], ...] = ()  # the levels of the ordered columns, each set once
    is_frame: bool = False
    is_checked: bool = False  # a Table, of which `read` has warned already
    columns: list[dict[str, Any]] | None = None  # with these, `values` is only a shape


def place(row: int, col: int) -> str:
    """A cell's position as the engine's messages give it."""
    return f"row {row + 1}, column {col + 1} (counting from 1)"
