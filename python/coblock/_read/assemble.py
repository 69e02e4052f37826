"""From lines of fields to a grid: finds the table's top and checks that it is a rectangle."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from . import limits, words
from .basket_lines import refuse_baskets
from .fields import Records
from .grid import Grid
from .header import find_header, lacks_first_name
from .messages import ReadError, Remarks, counted, quote
from .options import WHITESPACE, Options
from .preamble import Row, find_start, is_comment

_TOP_ROWS = 200
_FOOTNOTE_ROWS = 6
_TOP_CELLS = 100_000


class Rectangle:
    """Collects lines at one width. They may differ only by empty fields at their ends."""

    def __init__(self, width: int, unit: str = "line") -> None:
        self.width, self.unit = width, unit
        self.chunks: list[pa.Array] = []
        self.lines: list[np.ndarray] = [np.empty(0, np.int32)]
        self.used = np.zeros(width, bool)
        self.first_short: dict[int, int] = {}  # for each smaller width, the first line with it

    def add(self, records: Records) -> None:
        if (records.widths != self.width).any():
            records = self._fit(records)
        if len(records.lines):
            self.used |= records.filled().reshape(-1, self.width).any(axis=0)
            self.chunks.append(records.cells)
            self.lines.append(records.lines)

    def _fit(self, records: Records) -> Records:
        firsts = records.cells.take(records.starts())
        marked = pc.match_substring_regex(firsts, r"^([#%]+(\s|$)|```)")
        records = records.keep(~np.asarray(marked) | (records.widths == self.width))
        widths = records.widths
        starts = records.starts()
        column = np.arange(len(records.cells)) - np.repeat(starts, widths)
        beyond = np.flatnonzero(records.filled() & (column >= self.width))
        if len(beyond):
            row = np.searchsorted(starts, beyond[0], side="right") - 1
            raise self.ragged(int(records.lines[row]), int(widths[row]), self.width)
        for width, row in zip(*np.unique(widths, return_index=True), strict=True):
            if width < self.width:
                self.first_short.setdefault(int(width), int(records.lines[row]))
        self.check_short_lines()  # before padding, which could be far larger than the file
        offsets = np.arange(self.width)
        source = np.where(offsets < widths[:, None], starts[:, None] + offsets, len(records.cells))
        cells = pa.concat_arrays([records.cells, pa.array([""])]).take(source.ravel())
        return Records(cells, np.full(len(widths), self.width), records.lines)

    def check_short_lines(self) -> None:
        needed = int(np.flatnonzero(self.used).max(initial=-1)) + 1
        short = [(line, width) for width, line in self.first_short.items() if width < needed]
        if short:
            raise self.ragged(*min(short), needed)

    def ragged(self, line: int, found: int, expected: int) -> ReadError:
        problem = (
            f"column {found + 1} is absent (leave a missing cell empty, or write NA)"
            if found < expected
            else f"column {expected + 1} is one too many (quote a name that holds the separator)"
        )
        return ReadError(
            f"{self.unit} {line} has {counted(found, 'field')} where the table has {expected}: "
            + problem
        )

    def grid(self, sheet_types: np.ndarray | None = None) -> Grid:
        self.check_short_lines()
        cells = pa.chunked_array(self.chunks, pa.string())
        positions = list(range(1, self.width + 1))
        lines = np.concatenate(self.lines)
        return Grid(cells, lines, positions, unit=self.unit, sheet_types=sheet_types)


def assemble(
    blocks: Iterable[Records],
    n_lines: int,
    sep: str | None,
    options: Options,
    remarks: Remarks,
    sheet_types: np.ndarray | None = None,
) -> Grid:
    """The table's data rows, under its header if it has one. A workbook has no `sep`."""
    unit = "line" if sep else "row"
    top, blocks = _peek(iter(blocks))
    if all(is_comment(fields) and len(fields) == 1 for _, fields in top):
        raise ReadError("the file holds no data")
    if options.layout == "auto" and options.header is None and sep:
        refuse_baskets(top)
    start = find_start(top, sep == WHITESPACE, options.skip is not None)
    if n_lines * start.width > limits.MAX_CELLS:
        raise ReadError(
            f"{n_lines:,} lines of {start.width:,} fields pass the limit of {limits.MAX_CELLS:,} "
            "cells. Write a sparse table as an edge list or as Matrix Market"
        )
    line, first = top[start.index]
    if start.index:
        remarks.notes.append(
            f"Skipped {counted(start.index, unit)} above the table, from "
            f"{quote(' '.join(top[0][1]).strip())}; `skip=N` skips exactly N."
        )
    table = Rectangle(start.width, unit)
    body = [fields for _, fields in top[start.index + 1 :] if len(fields) == start.width]
    shifted = options.header is not False and lacks_first_name(first, body)
    if shifted:
        first = ["", *first]
    try:
        table.add(Records(pa.array(first), np.array([len(first)]), np.array([line], np.int32)))
        for records in _without_footnotes(blocks, start.width, remarks):
            table.add(records.keep(records.lines > line))
        grid = table.grid(sheet_types)
    except ReadError as error:
        if str(error).startswith(f"{unit} {line} has"):
            raise ReadError(f"{error}. If it is a title, pass `skip={line}`") from None
        raise
    if not grid.height:
        raise ReadError("the file holds no data")
    return _split_header(grid, table.used, shifted or options.header)


def _peek(blocks: Iterator[Records]) -> tuple[list[Row], Iterator[Records]]:
    """The first rows, however many comments come before them, and all the blocks again."""
    top: list[Row] = []
    seen: list[Records] = []
    plain = cells = 0
    for records in blocks:
        seen.append(records)
        for line, fields in records.rows():
            top.append((line, fields))
            plain += not is_comment(fields)
            cells += len(fields)
            if plain >= _TOP_ROWS or (cells > _TOP_CELLS and (plain >= 8 or len(top) > 1000)):
                return top, chain(seen, blocks)
    return top, iter(seen)


def _without_footnotes(
    blocks: Iterator[Records], width: int, remarks: Remarks
) -> Iterator[Records]:
    """Leaves out closing sentences that an empty line sets apart from the table."""
    last = next(blocks)
    for records in blocks:
        yield last
        last = records
    tail = last.keep(np.arange(len(last.lines)) >= len(last.lines) - _FOOTNOTE_ROWS)
    for (above, _), (line, fields) in reversed(list(pairwise(tail.rows()))):
        if width == 1 or any(fields[1:]) or " " not in fields[0]:
            break
        if line > above + 1:
            remarks.notes.append(f"Skipped the text below the table, from {quote(fields[0])}.")
            last = last.keep(last.lines < line)
            break
    yield last


def _split_header(grid: Grid, used: np.ndarray, header: bool | None) -> Grid:
    left, right = np.flatnonzero(used)[[0, -1]]
    grid = grid.columns(range(left, right + 1))
    if not (find_header(grid) if header is None else header):
        return grid
    if grid.height == 1:
        raise ReadError("the file has a header but no data below it")
    names = grid.row(0)
    if names[0].startswith(words.COMMENT_MARKS):
        names[0] = names[0].removeprefix("# ")
    return grid.below_first_row(names).columns(np.flatnonzero(used[left : right + 1]).tolist())
