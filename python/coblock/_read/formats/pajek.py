"""Pajek networks: sections that start with '*', of which *Vertices N N1 says two modes."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..._edges import combine_edges
from ..._table import Table
from .. import words
from ..fields import Records
from ..file import File
from ..messages import ReadError, quote
from . import entries

_OPENING = re.compile(r"\*(vertices\s+\d|network\b)", re.IGNORECASE)
_COMMENT = re.compile(r"(?m)^[ \t]*%.*$")
_TIES = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")

Ties = tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]


def announces(file: File) -> bool:
    return any(map(_OPENING.match, file.top(("%",))[:1]))


def read(file: File) -> Table:
    sections = _sections(entries.all_records(file.blocks_without(_COMMENT)))
    line, head, vertices = next((s for s in sections if s[1][0] == "*vertices"), (0, [], None))
    sizes = words.whole_numbers(head[1:3])
    if vertices is None or not sizes:
        raise ReadError("the Pajek file has no line such as *Vertices 7 4")
    total, split = sizes[0], sum(sizes[1:])  # without a split there is one mode
    shape = (split, total - split) if split else (total, total)
    entries.check_sizes(*shape, f"line {line}")
    named = vertices.keep(vertices.widths > 1)
    ids = entries.indices(entries.field(named, 0), total).tolist()
    labels = dict(zip(ids, entries.field(named, 1).cells.to_pylist(), strict=True))
    parts: list[Ties] = []
    for line, head, body in sections:
        if head[0] not in _TIES:
            file.remarks.notes.append(f"Ignored the rest, from {quote(head[0])} on line {line}.")
            break
        if head[0] == "*matrix":
            parts.append(_matrix(body, shape, line, file))
        else:
            parts.append(_listed(body, head[0], total, split, file))
    if not parts:
        raise ReadError("the Pajek file has no *Edges, *Arcs or *Matrix; it may be cut short")
    if not split:
        file.remarks.notes.append("The network has one mode, so each node is a row and a column.")
    rows, cols, values = map(np.concatenate, zip(*parts, strict=True))
    col_labels = {at - split: label for at, label in labels.items()}
    return combine_edges(
        entries.numbered_nodes(rows, shape[0], file.remarks, labels),
        entries.numbered_nodes(cols, shape[1], file.remarks, col_labels, split + 1),
        values,
        file.options.repeats,
    )


def _sections(records: Records) -> Iterator[tuple[int, list[str], Records]]:
    starts = records.starts()
    heads = np.flatnonzero(np.asarray(pc.starts_with(records.cells.take(starts), "*")))
    for at, end in zip(heads, [*heads[1:], len(starts)], strict=False):
        first = starts[at] + records.widths[at]
        head = [word.lower() for word in records.cells[starts[at] : first].to_pylist()]
        widths = records.widths[at + 1 : end]
        cells = records.cells[first : first + widths.sum()]
        yield int(records.lines[at]), head, Records(cells, widths, records.lines[at + 1 : end])


def _matrix(body: Records, shape: tuple[int, int], line: int, file: File) -> Ties:
    entries.check_count(shape[0] * shape[1], len(body.cells), f"*Matrix on line {line}")
    cells = entries.numbers(entries.every_field(body), file).reshape(shape)
    rows, cols = np.nonzero(cells)
    return rows.astype(np.int32), cols.astype(np.int32), cells[rows, cols]


def _listed(body: Records, kind: str, total: int, split: int, file: File) -> Ties:
    values = None
    if kind.endswith("list"):
        ends = entries.heads_and_tails(body)
    else:
        ends = entries.field(body, 0), entries.field(body, 1)
        values = _weights(body, file)
    a, b = (entries.indices(end, total) for end in ends)
    values = np.ones(len(a)) if values is None else values
    if not split:
        back = (a != b) & kind.startswith("*edges")
        return np.append(a, b[back]), np.append(b, a[back]), np.append(values, values[back])
    if (within := (a < split) == (b < split)).any():
        raise ReadError(f"line {ends[0].lines[within.argmax()]} joins two nodes of one mode")
    rows, cols = np.minimum(a, b), np.maximum(a, b) - split
    # Arcs often list each tie both ways. One from a column counts if its row has none back.
    pairs = rows.astype(np.int64) * total + cols
    kept = ~((a > b) & np.isin(pairs, pairs[a < b])) if kind.startswith("*arcs") else slice(None)
    return rows[kept], cols[kept], values[kept]


def _weights(body: Records, file: File) -> NDArray[np.float64] | None:
    """A line without a weight may go on with how to draw it, as in 'c Red'."""
    thirds = body.cells.take(np.minimum(body.starts() + 2, len(body.cells) - 1))
    drawing = pc.match_substring_regex(thirds, r"^(\[.*|[a-zA-Z]|l[a-z]+|ap|fos|font|[hak][12])$")
    return entries.weights(body, file, ~np.asarray(drawing))
