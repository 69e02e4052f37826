"""The options of `read`, checked before the file is opened."""

from __future__ import annotations

import io
from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

Column = str | int  # a name, or a number counting from 1

TABLE_OPTIONS = ("header", "row_names", "drop", "drop_rows", "rows", "cols", "values", "sep")
WHITESPACE = " "
_SEPARATOR_WORDS = {"tab": "\t", "\\t": "\t", "space": WHITESPACE, "whitespace": WHITESPACE}


@dataclass
class Options:
    layout: str = "auto"
    header: bool | None = None
    row_names: bool | Column | None = None
    drop: Any = None
    drop_rows: Any = None
    rows: Column | None = None
    cols: Column | None = None
    values: bool | Column | None = None
    repeats: str | None = None
    na_values: Any = None
    empty: str = "missing"
    categorical: bool = False
    sep: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    skip: int | None = None
    sheet: str | int | None = None
    model: str | None = None

    def __post_init__(self) -> None:
        _check_choice("layout", self.layout, ("auto", "matrix", "edges", "baskets"))
        _check_choice("model", self.model, (None, "auto", "mixed"))
        if self.is_mixed and self.categorical:
            raise ValueError("the mixed model reads each column as its own kind: omit categorical")
        _check_choice("empty", self.empty, ("missing", "zero"))
        _check_choice("decimal", self.decimal, (None, ".", ","))
        # header=0 means "the first line" to pandas users and False to Python, so it is refused.
        if not (self.header is None or isinstance(self.header, bool)):
            raise TypeError(f"header must be True, False or None, not {self.header!r}")
        if self.skip is not None and not (isinstance(self.skip, Integral) and self.skip >= 0):
            raise ValueError(f"skip must be a number of lines, 0 or more, not {self.skip!r}")
        self.drop = _as_list("drop", self.drop)
        self.drop_rows = [str(name) for name in _as_list("drop_rows", self.drop_rows)]
        self.na_values = [
            mark if isinstance(mark, Real) else str(mark).strip()  # a number has no decimal mark
            for mark in _as_list("na_values", self.na_values)
        ]
        self._check_text_format()
        self._settle_layout()

    @property
    def is_mixed(self) -> bool:
        return self.model == "mixed"

    def or_else(self, **defaults: Any) -> Options:
        """With these values for the options that the user left open."""
        unset = {name: value for name, value in defaults.items() if getattr(self, name) is None}
        return replace(self, **unset)

    def _check_text_format(self) -> None:
        if self.sep is not None:
            self.sep = _SEPARATOR_WORDS.get(self.sep, self.sep)
            if not isinstance(self.sep, str) or not self.sep or set(self.sep) & set('"\r\n\0'):
                raise ValueError(f"sep must be a text such as ',' or 'tab', not {self.sep!r}")
        if self.encoding is not None:
            try:
                io.TextIOWrapper(io.BytesIO(), self.encoding)
            except LookupError:
                raise ValueError(
                    f"encoding must be a name such as 'utf-8' or 'cp1251', not {self.encoding!r}"
                ) from None

    def _settle_layout(self) -> None:
        """An option that only one layout has chooses that layout."""
        if self.layout == "baskets":
            return self._check_baskets()
        edges = [
            name for name in ("rows", "cols", "values", "repeats") if vars(self)[name] is not None
        ]
        matrix = ["drop_rows"] * bool(self.drop_rows) + ["row_names"] * (self.row_names is not None)
        if self.is_mixed:
            if edges or self.layout == "edges":
                raise ValueError("the mixed model reads a table of columns, not an edge list")
            self.layout = "matrix"
        if edges and (matrix or self.layout == "matrix"):
            raise ValueError(f"{edges[0]} is an option for edge lists, not for a matrix")
        if matrix and self.layout == "edges":
            raise ValueError(f"{matrix[0]} is an option for matrices, not for an edge list")
        if edges or matrix:
            self.layout = "edges" if edges else "matrix"

    def _check_baskets(self) -> None:
        for name in ("drop", "drop_rows", "rows", "cols", "values", "na_values"):
            if getattr(self, name) not in (None, []):
                raise ValueError(f"{name} is not an option for baskets")
        if self.is_mixed:
            raise ValueError("the mixed model reads a table of columns, not baskets")
        if self.row_names not in (None, False, True, "1"):
            raise ValueError("the row_names of baskets can only be each line's first field")


def _check_choice(name: str, value: object, allowed: tuple[str | None, ...]) -> None:
    if value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")


def _as_list(name: str, value: Any) -> list[Any]:
    if value is None:
        return []
    if isinstance(value, (str, Real)):
        return [value]
    if not isinstance(value, Iterable) or isinstance(value, dict):
        raise TypeError(f"{name} must be a text, a number or a list of them, not {value!r}")
    return list(value)
