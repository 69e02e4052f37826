"""From text to fields, a block of lines at a time.

Arrow splits the lines. The few whose quotes hide a separator, a quote or a line break go through
the csv module too. Unlike a table reader this keeps lines of any width, and their numbers.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from . import words
from .messages import ReadError
from .options import WHITESPACE
from .threads import map_ahead

_UNIT = "\x1f"  # stands in for a separator that the csv module cannot take
_MAX_QUOTED_LINES = 100


@dataclass
class Records:
    """Consecutive lines that are not blank, split into fields without surrounding spaces."""

    cells: pa.Array  # all fields, line by line
    widths: NDArray[np.integer]
    lines: NDArray[np.integer]  # counting from 1

    @classmethod
    def of(cls, fields: pa.ListArray, lines: NDArray[np.integer]) -> Records:
        widths = pc.list_value_length(fields).to_numpy()
        records = cls(pc.utf8_trim_whitespace(fields.flatten()), widths, lines)
        filled = records.filled()
        if filled.all():
            return records.keep(widths > 0)
        before = np.concatenate([[0], np.cumsum(filled, dtype=np.int32)])
        ends = np.cumsum(widths)
        return records.keep(before[ends] > before[ends - widths])

    def starts(self) -> NDArray[np.int64]:
        """Where each line's fields begin."""
        return np.cumsum(self.widths, dtype=np.int64) - self.widths

    def filled(self) -> NDArray[np.bool_]:
        return pc.binary_length(self.cells).to_numpy() > 0

    def keep(self, wanted: NDArray[np.bool_]) -> Records:
        if wanted.all():
            return self
        cells = self.cells.filter(pa.array(np.repeat(wanted, self.widths)))
        return Records(cells, self.widths[wanted], self.lines[wanted])

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        start = 0
        for line, width in zip(self.lines, self.widths, strict=True):
            yield int(line), self.cells[start : start + width].to_pylist()
            start += width


def split_fields(blocks: Iterable[str], sep: str, skip: int = 0) -> Iterator[Records]:
    first, unfinished = 1, ""
    for block, split in map_ahead(lambda block: (block, _split_block(block, sep)), blocks):
        if unfinished or first <= skip:
            split = _split_block(unfinished + block, sep, max(skip + 1 - first, 0))
        skipped, lines, fields, hard = split
        first, unfinished = first + skipped, ""
        if hard:
            fields = _split_carefully(lines.to_pylist(), fields, hard, sep, first)
            unfinished = "".join(line + "\n" for line in lines[len(fields) :].to_pylist())
        yield Records.of(fields, np.arange(first, first + len(fields), dtype=np.int32))
        first += len(fields)
    if unfinished:
        raise _open_quote(first)


def _split_block(
    text: str, sep: str, skip: int = 0
) -> tuple[int, pa.Array, pa.ListArray, list[int]]:
    """How many lines were skipped, the others, their fields, and which of them are hard."""
    lines = pc.split_pattern(pa.array([text.removesuffix("\n")]), "\n").flatten()
    skipped, quoted = min(skip, len(lines)), '"' in text
    lines = lines[skipped:]
    hard = _hard_lines(lines, sep) if quoted else []
    return skipped, lines, _split_plainly(lines, sep, quoted), hard


def _hard_lines(lines: pa.Array, sep: str) -> list[int]:
    """The lines in which some quote does more than wrap a plain field."""
    if sep == WHITESPACE:
        lines, between, plain = pc.ascii_trim_whitespace(lines), r"\s+", r'[^"\s]*'
    else:
        between = "".join(f"\\x{{{ord(character):x}}}" for character in sep)
        plain = f'[^"\\x{{{ord(sep[0]):x}}}]*'
    field = f'(?: *"{plain}" *|{plain})'
    simple = pc.match_substring_regex(lines, f"^{field}(?:{between}{field})*$")
    return pc.indices_nonzero(pc.invert(simple)).to_pylist()


def _split_plainly(lines: pa.Array, sep: str, quoted: bool) -> pa.ListArray:
    if sep == WHITESPACE:
        fields = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines))
    else:
        fields = pc.split_pattern(lines, sep)
    if not quoted:
        return fields
    return pa.ListArray.from_arrays(fields.offsets, pc.ascii_trim(fields.values, '" '))


def _split_carefully(
    lines: list[str], plainly: pa.ListArray, hard: list[int], sep: str, first: int
) -> pa.ListArray:
    """Splits the hard lines again, up to a quote that the block leaves open."""
    if sep == WHITESPACE:
        lines = [line.replace("\t", " ").strip() for line in lines]
    redone: list[list[str]] = [[]]  # the first is for the further lines of a record
    source, done = np.arange(len(lines)), 0
    for at in hard:
        if at < done:
            continue
        fields, used = _quoted_record(lines, at, sep, first)
        if not used:
            source = source[:at]
            break
        done = at + used
        source[at:done] = len(lines)
        source[at] += len(redone)
        redone.append(fields)
    return pa.concat_arrays([plainly, pa.array(redone, plainly.type)]).take(source)


def _quoted_record(lines: list[str], at: int, sep: str, first: int) -> tuple[list[str], int]:
    """The fields of the record that starts at a line, and its number of lines (0: unfinished)."""
    line = lines[at]
    # R's write.table escapes a quote with a backslash; hand-aligned files have spaces after one.
    fields = _parse(line, sep) or _parse(line.replace('\\"', '""'), sep)
    if fields or line.startswith(words.COMMENT_MARKS):
        return fields or line.split(sep), 1
    if line.count('"') % 2 == 0 and (fields := _parse(line, sep, strict=False)):
        return fields, 1
    for end in range(at + 1, at + _MAX_QUOTED_LINES):
        if end == len(lines):
            return [], 0
        if '"' in lines[end] and (fields := _parse("\n".join(lines[at : end + 1]), sep)):
            return fields, end + 1 - at
    raise _open_quote(first + at)


def _parse(record: str, sep: str, strict: bool = True) -> list[str] | None:
    if len(sep) > 1:
        fields = _parse(re.sub(re.escape(sep), _UNIT, record), _UNIT, strict)
        return fields and [field.replace(_UNIT, sep) for field in fields]
    try:
        return next(csv.reader([record], delimiter=sep, skipinitialspace=True, strict=strict))
    except csv.Error:
        return None


def _open_quote(line: int) -> ReadError:
    return ReadError(
        f'line {line} opens a quote (") that is not closed. '
        "Put the whole field in quotes and double each quote inside it"
    )
