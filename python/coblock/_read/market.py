"""Matrix Market files, through the same field splitter as tables, for errors that name the line.

Nothing is allocated from the size line until the file has shown that many entries.
"""

from __future__ import annotations

import re

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._edges import Nodes, combine_edges
from .._table import Table
from . import limits, words
from .assemble import Rectangle
from .decoding import Text
from .fields import split_fields
from .grid import Grid
from .messages import ReadError, Remarks, quote
from .numbers import parse_numbers
from .options import WHITESPACE, Options
from .values import read_values

# SciPy reads a banner with one % too. In a table it would be a comment, and the size line an edge.
_BANNER = re.compile(r"%%?matrixmarket|%+\s*matrixmarket\s+matrix\s", re.IGNORECASE)
_COMMENT_MARKS = ("%", "#")
_BANNER_WORDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric", "skew-symmetric"),
)


def find_banner(start: str) -> tuple[int, str] | None:
    """The banner's line number and text, if it is among the comments that open the file."""
    for number, line in enumerate(map(str.strip, start.split("\n")), 1):
        if _BANNER.match(line):
            return number, line
        if line and not line.startswith(_COMMENT_MARKS):
            break
    return None


def read_market(text: Text, banner: tuple[int, str], options: Options, remarks: Remarks) -> Table:
    storage, field, symmetry = _parse_banner(*banner)
    sparse = storage == "coordinate"
    sizes, grid = _read_lines(text, sparse, 1 if not sparse else 2 if field == "pattern" else 3)
    n_rows, n_cols = sizes[:2]
    mirror = {"general": 0, "symmetric": 1, "skew-symmetric": -1}[symmetry]
    if mirror and n_rows != n_cols:
        raise ReadError(f"a {symmetry} matrix must be square, not {n_rows} x {n_cols}")
    dense_entries = n_rows * (n_rows + mirror) // 2 if mirror else n_rows * n_cols
    expected = sizes[2] if sparse else dense_entries
    if grid.height != expected:
        raise ReadError(
            f"the size line promises {expected:,} entries but the file has {grid.height:,}"
            + "; it may be cut short" * (grid.height < expected)
        )
    values = np.ones(grid.height)
    if grid.height and (field != "pattern" or not sparse):
        column = grid.columns([grid.width - 1])
        # The format has no commas, so only a cell with one is text that someone wrote.
        stored = ~np.asarray(pc.match_substring(column.cells, ","))
        parsed = read_values(column, stored, WHITESPACE, options, remarks)
        if parsed.levels is not None:
            raise ReadError(f"{column.place(0)}: {quote(column.text(0))} is not a number")
        values = parsed.numbers
    if not sparse:
        return Table(values=_dense(values, n_rows, n_cols, mirror))
    rows, cols = _indices(grid.columns([0]), n_rows), _indices(grid.columns([1]), n_cols)
    if mirror:
        off = rows != cols
        rows, cols = np.append(rows, cols[off]), np.append(cols, rows[off])
        values = np.append(values, mirror * values[off])
    repeats = options.repeats or ("once" if field == "pattern" else "sum")
    return combine_edges(Nodes(rows, n_rows, None), Nodes(cols, n_cols, None), values, repeats)


def _parse_banner(line: int, banner: str) -> list[str]:
    found = banner.lower().lstrip("%").split()[1:]
    found += [""] * (len(_BANNER_WORDS) - len(found))
    for word, allowed in zip(found, _BANNER_WORDS, strict=False):
        if word not in allowed:
            raise ReadError(
                f"line {line}: the Matrix Market banner has {quote(word)} where it needs "
                + " or ".join(allowed)
            )
    return found[1:4]


def _read_lines(text: Text, sparse: bool, width: int) -> tuple[list[int], Grid]:
    sizes: list[int] = []
    entries = Rectangle(width)
    entries.used[:] = True
    for records in split_fields(text.blocks(), WHITESPACE):
        if not sizes:
            plain = (row for row in records.rows() if not row[1][0].startswith(_COMMENT_MARKS))
            line, fields = next(plain, (0, []))
            if not fields:
                continue
            sizes = _parse_sizes(line, fields, sparse)
            records = records.keep(records.lines > line)
        entries.add(records)
    if not sizes:
        raise ReadError("the Matrix Market file has no size line")
    return sizes, entries.grid()


def _parse_sizes(line: int, fields: list[str], sparse: bool) -> list[int]:
    sizes = words.whole_numbers(fields)
    if sizes is None or len(sizes) != 2 + sparse or min(sizes) < 0 or min(sizes[:2]) == 0:
        raise ReadError(
            f"line {line} should give the numbers of rows"
            f"{', columns and entries' if sparse else ' and columns'}, "
            f"not {quote(' '.join(fields))}"
        )
    if max(sizes[:2]) > limits.MAX_NODES:
        raise ReadError(
            f"line {line} claims {sizes[0]:,} rows and {sizes[1]:,} columns; "
            f"the limit is {limits.MAX_NODES:,} of each"
        )
    return sizes


def _indices(column: Grid, size: int) -> NDArray[np.int32]:
    parts = [parse_numbers(chunk, ".") for chunk in column.cells.chunks]
    numbers = np.concatenate([np.empty(0), *parts])
    valid = (numbers >= 1) & (numbers <= size) & (numbers == np.floor(numbers))
    if not valid.all():
        cell = int(valid.argmin())
        raise ReadError(
            f"{column.place(cell)}: {quote(column.text(cell))} is not an index from 1 to {size:,}"
        )
    return numbers.astype(np.int32) - 1


def _dense(
    values: NDArray[np.float64], n_rows: int, n_cols: int, mirror: int
) -> NDArray[np.float64]:
    if not mirror:
        return values.reshape(n_cols, n_rows).T
    matrix = np.zeros((n_rows, n_cols))
    cols, rows = np.triu_indices(n_rows, k=int(mirror < 0))  # the lower triangle, by columns
    matrix[cols, rows] = mirror * values
    matrix[rows, cols] = values
    return matrix
