"""A rectangle of text cells that remembers where each one was in the file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .messages import ReadError, quote, quote_some

_SAMPLE_ROWS = 5000
_SAMPLE_CELLS = 50_000

# What a workbook says of a cell. A formula that has a stored result is of that result's type.
TEXT, NUMBER, FORMULA = range(3)


@dataclass(frozen=True)
class Grid:
    cells: pa.ChunkedArray  # row by row; every chunk holds whole rows
    lines: NDArray[np.integer]  # each row's line in the file, from 1
    positions: list[int]  # each column's place in the file, from 1; 0 if it has none
    names: list[str] | None = None  # the header
    header_line: int = 0
    unit: str = "line"  # a workbook has rows
    sheet_types: NDArray[np.int8] | None = None  # of a workbook's whole sheet, by row and column

    @property
    def height(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return len(self.positions)

    def row(self, at: int) -> list[str]:
        return self.cells[at * self.width : (at + 1) * self.width].to_pylist()

    def head(self, count: int) -> Grid:
        return replace(self, cells=self.cells[: count * self.width], lines=self.lines[:count])

    def below_first_row(self, names: list[str] | None) -> Grid:
        cells, line = self.cells[self.width :], int(self.lines[0])
        return replace(self, cells=cells, lines=self.lines[1:], names=names, header_line=line)

    def columns(self, wanted: Sequence[int]) -> Grid:
        if list(wanted) == list(range(self.width)):
            return self
        offsets = np.array(wanted, dtype=np.int64)
        chunks = [
            chunk.take((np.arange(0, len(chunk), self.width)[:, None] + offsets).ravel())
            for chunk in self.cells.chunks
        ]
        return replace(
            self,
            cells=pa.chunked_array(chunks, pa.string()),
            positions=[self.positions[at] for at in wanted],
            names=self.names and [self.names[at] for at in wanted],
        )

    def without_columns(self, unwanted: Sequence[int]) -> Grid:
        return self.columns(sorted(set(range(self.width)) - set(unwanted)))

    def rows(self, wanted: NDArray[np.bool_]) -> Grid:
        cells = self.cells.filter(pa.array(np.repeat(wanted, self.width)))
        return replace(self, cells=cells, lines=self.lines[wanted])

    @cached_property
    def sample(self) -> list[list[str]]:
        """Each column's cells in rows spread over the table, in order, to guess its shape from."""
        count = min(self.height, _SAMPLE_ROWS, max(8, _SAMPLE_CELLS // self.width))
        picked = np.linspace(0, self.height - 1, count).round().astype(int)
        rows = [self.row(at) for at in picked]
        return [[row[at] for row in rows] for at in range(self.width)]

    def name(self, column: int) -> str:
        return self.names[column] if self.names else ""

    def label(self, column: int) -> str:
        name = self.name(column)
        return f"column {self.positions[column]}" + (f" ({quote(name)})" if name else "")

    def reference(self, column: int) -> str:
        """The column as an option's value."""
        name = self.name(column)
        if name.isdecimal() or (self.names or []).count(name) > 1:
            return str(self.positions[column])
        plain = name.replace("_", "").replace(".", "").replace(" ", "").isalnum()
        return f'"{name}"' if plain and len(name) < 40 else str(self.positions[column])

    def references(self, columns: Sequence[int]) -> str:
        """Several columns as the value of `drop`."""
        each = [self.reference(at) for at in columns]
        return each[0] if len(each) == 1 else '"' + ",".join(e.strip('"') for e in each) + '"'

    def place(self, cell: int) -> str:
        row, column = divmod(cell, self.width)
        if not self.positions[column]:
            return f"{self.unit} {self.lines[row]}"
        return f"{self.unit} {self.lines[row]}, {self.label(column)}"

    def text(self, cell: int) -> str:
        return self.cells[cell].as_py()

    def stored_numbers(self) -> NDArray[np.bool_] | None:
        """The cells that a workbook holds as numbers, not as text."""
        if self.sheet_types is None:
            return None
        return self._in_sheet(self.sheet_types, self.lines) == NUMBER

    def refuse_formulas(self) -> None:
        """Refuse a name or a cell that is a formula with no stored result."""
        if self.sheet_types is None:
            return
        lines = np.append(self.header_line, self.lines) if self.names else self.lines
        found = self._in_sheet(self.sheet_types, lines) == FORMULA
        if found.any():
            row, column = divmod(int(found.argmax()), self.width)
            raise ReadError(
                f"{self.unit} {lines[row]}, {self.label(column)}: the cell is a formula with no "
                "stored result. Recalculate and save the workbook in a spreadsheet"
            )

    def _in_sheet(self, sheet: NDArray[np.int8], lines: NDArray[np.integer]) -> NDArray[np.int8]:
        return sheet[np.ix_(lines - 1, np.array(self.positions) - 1)].ravel()

    def find(self, column: object, option: str) -> int:
        """The column that an option means: by name, or else by its number in the file."""
        if isinstance(column, bool) or not isinstance(column, (str, Integral)):
            raise TypeError(f"{option} must be a column's name or number, not {column!r}")
        names = self.names or []
        if isinstance(column, str):
            for matches in (
                [at for at, name in enumerate(names) if name == column.strip()],
                [at for at, name in enumerate(names) if name.lower() == column.strip().lower()],
            ):
                if len(matches) == 1:
                    return matches[0]
                if matches:
                    places = " and ".join(str(self.positions[at]) for at in matches[:2])
                    raise ReadError(
                        f"{option}: columns {places} are both called {quote(column)}; give a number"
                    )
        if str(column).isdecimal() and int(str(column)) in self.positions:
            return self.positions.index(int(str(column)))
        known = f"The header has {quote_some(names, 12)}" if names else "No header was found"
        raise ReadError(
            f"{option}: there is no column {column!r}. {known}; "
            f"by number, the columns run from {self.positions[0]} to {self.positions[-1]}"
        )
