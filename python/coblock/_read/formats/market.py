"""Matrix Market files, through the same field splitter as tables, for errors that name the line.

Nothing is allocated from the size line until the file has shown that many entries.
"""

from __future__ import annotations

import glob
import re

import numpy as np
from numpy.typing import NDArray

from ..._edges import Nodes, combine_edges
from ..._table import Table
from .. import words
from ..assemble import Rectangle
from ..decoding import Text
from ..fields import split_fields
from ..file import File
from ..grid import Grid
from ..messages import ReadError, quote
from ..options import WHITESPACE
from . import entries

# SciPy reads a banner with one % too. In a table it would be a comment, and the size line an edge.
_BANNER = re.compile(r"%%?matrixmarket|%+\s*matrixmarket\s+matrix\s", re.IGNORECASE)
_COMMENT_MARKS = ("%", "#")
_BANNER_WORDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric", "skew-symmetric"),
)


def announces(file: File) -> bool:
    return _find_banner(file.start) is not None


def _find_banner(start: str) -> tuple[int, str] | None:
    """The banner's line number and text, if it is among the comments that open the file."""
    for number, line in enumerate(map(str.strip, start.split("\n")), 1):
        if _BANNER.match(line):
            return number, line
        if line and not line.startswith(_COMMENT_MARKS):
            break
    return None


def read(file: File, shape: tuple[int, int] | None = None) -> Table:
    """`shape` is the one that the matrix must have, if other files name its nodes."""
    storage, field, symmetry = _parse_banner(*_find_banner(file.start) or (1, ""))
    stem, is_named, _ = (file.path or "").rpartition("matrix.mtx")
    if is_named and glob.glob(glob.escape(stem) + "barcodes.tsv*"):
        file.remarks.notes.append("This is part of a 10x folder; read the folder to get its names.")
    sparse = storage == "coordinate"
    width = 1 if not sparse else 2 if field == "pattern" else 3
    sizes, grid = _read_lines(file.text, sparse, width)
    n_rows, n_cols = sizes[:2]
    if shape not in (None, (n_rows, n_cols)):
        raise ReadError(f"the size line has {(n_rows, n_cols)} where the names make {shape}")
    mirror = {"general": 0, "symmetric": 1, "skew-symmetric": -1}[symmetry]
    if mirror and n_rows != n_cols:
        raise ReadError(f"a {symmetry} matrix must be square, not {n_rows} x {n_cols}")
    dense_entries = n_rows * (n_rows + mirror) // 2 if mirror else n_rows * n_cols
    entries.check_count(sizes[2] if sparse else dense_entries, grid.height, "the size line")
    values = np.ones(grid.height)
    if field != "pattern" or not sparse:
        values = entries.numbers(grid.columns([grid.width - 1]), file)
    if not sparse:
        return Table(values=_dense(values, n_rows, n_cols, mirror))
    rows, cols = (entries.indices(grid.columns([at]), sizes[at]) for at in (0, 1))
    if mirror:
        off = rows != cols
        rows, cols = np.append(rows, cols[off]), np.append(cols, rows[off])
        values = np.append(values, mirror * values[off])
    repeats = file.options.repeats or ("once" if field == "pattern" else "sum")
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
    lines = Rectangle(width)
    lines.used[:] = True
    for records in split_fields(text.blocks(), WHITESPACE):
        if not sizes:
            plain = (row for row in records.rows() if not row[1][0].startswith(_COMMENT_MARKS))
            line, fields = next(plain, (0, []))
            if not fields:
                continue
            sizes = _parse_sizes(line, fields, sparse)
            records = records.keep(records.lines > line)
        lines.add(records)
    if not sizes:
        raise ReadError("the Matrix Market file has no size line")
    return sizes, lines.grid()


def _parse_sizes(line: int, fields: list[str], sparse: bool) -> list[int]:
    sizes = words.whole_numbers(fields)
    if sizes is None or len(sizes) != 2 + sparse or min(sizes) < 0 or min(sizes[:2]) == 0:
        raise ReadError(
            f"line {line} should give the numbers of rows"
            f"{', columns and entries' if sparse else ' and columns'}, "
            f"not {quote(' '.join(fields))}"
        )
    entries.check_sizes(sizes[0], sizes[1], f"line {line}")
    return sizes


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
