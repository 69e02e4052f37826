"""From a grid with one tie to a line to a sparse table."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._edges import Nodes, as_ratings_if_so, combine_edges, rank_nodes
from .._table import Table
from . import words
from .grid import Grid
from .layout import find_edge_columns, holds_time
from .messages import ReadError, Remarks, quote
from .numbers import parse_numbers
from .options import Options
from .threads import map_ahead
from .values import read_values

# A number has no leading zero, and no more digits than R and JSON hold exactly. It may have a
# spreadsheet's format.
_INTEGER = r"^(0|-?[1-9]\d{0,14})(\.0)?$|^[1-9]\d{0,2}([, ]\d{3}){1,4}$|^\d(\.\d+)?[eE]\+0\d$"


def split_edge_list(grid: Grid, options: Options, remarks: Remarks) -> list[Grid]:
    """The columns of row ids, column ids and, if there is one, values."""
    found = find_edge_columns(grid, options)
    used = [found.rows, found.cols] + ([] if found.values is None else [found.values])
    remarks.notes.append(
        f"Rows come from {grid.label(found.rows)}, columns from {grid.label(found.cols)}"
        + ("." if found.values is None else f", values from {grid.label(found.values)}.")
    )
    if unused := [at for at in range(grid.width) if at not in used]:
        labels = [grid.label(at) + " (a time stamp)" * holds_time(grid, at) for at in unused[:6]]
        others = [at for at in unused if words.names_ids(grid.name(at)) and at > found.rows]
        hint = f"; `cols={grid.reference(others[0])}` takes the columns from it" if others else ""
        remarks.notes.append(f"Ignored {', '.join(labels)}{', ...' * (len(unused) > 6)}{hint}.")
    ids = sorted(grid.row(grid.height - 1)[at] for at in used[:2])
    if not ids[0] and words.names_total(ids[1]) and grid.height > 1:
        remarks.warnings.append(f"Left out {grid.unit} {grid.lines[-1]}, which holds totals.")
        grid = grid.head(grid.height - 1)
    columns = [grid.columns([at]) for at in used]
    for column in columns:
        column.refuse_formulas()
    again = pc.index(columns[0].cells, columns[0].name(0)).as_py() if grid.names else -1
    if again >= 0 and all(column.text(again) == column.name(0) for column in columns):
        raise ReadError(f"{grid.unit} {grid.lines[again]} repeats the header; delete it")
    return columns


def read_edge_list(
    columns: list[Grid], sep: str | None, options: Options, remarks: Remarks
) -> Table:
    """Empties `columns` as it goes, so that a long list's text is freed early."""
    sides = list(map_ahead(nodes_of, (columns.pop(0) for _ in range(2))))
    for _, said in sides:
        remarks.notes += said.notes
        remarks.warnings += said.warnings
    (rows, _), (cols, _) = sides
    if not columns:
        return combine_edges(rows, cols, None, options.repeats)
    stored, name = columns[0].stored_numbers(), columns[0].name(0)
    values = read_values(columns.pop(), stored, sep, options, remarks)
    if values.levels is None:
        table = combine_edges(rows, cols, values.numbers, options.repeats)
        return as_ratings_if_so(table, values.numbers, name)
    if options.repeats not in (None, "error"):
        raise ReadError(
            f'the values are categories, which `repeats="{options.repeats}"` cannot combine; '
            "`values=False` ignores them"
        )
    remarks.notes.append('A pair with no line has no category, so fit with `absent="missing"`.')
    table = combine_edges(rows, cols, values.numbers, "error")
    return replace(table, levels=values.levels, absent="missing")


def nodes_of(column: Grid) -> tuple[Nodes, Remarks]:
    remarks = Remarks()  # its own, so that their order does not depend on the threads
    return _small_integer_nodes(column.cells) or _any_nodes(column, remarks), remarks


def _small_integer_nodes(cells: pa.ChunkedArray) -> Nodes | None:
    """The commonest kind of id needs no hashing, which takes half the time of a long list."""
    parts = []
    for chunk in cells.chunks:
        try:
            numbers = chunk.cast(pa.int32())
        except pa.ArrowInvalid:
            return None
        if not numbers.cast(pa.string()).equals(chunk):
            return None
        parts.append(numbers.to_numpy())
    ids = np.concatenate(parts)
    if ids.min() < 0 or ids.max() > 2 * len(ids):
        return None
    used = np.zeros(ids.max() + 1, bool)
    used[ids] = True
    return rank_nodes((np.cumsum(used, dtype=np.int32) - 1)[ids], np.flatnonzero(used))


def _any_nodes(column: Grid, remarks: Remarks) -> Nodes:
    encoded = column.cells.dictionary_encode()
    ids = encoded.chunks[-1].dictionary
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    if (blank := pc.index(ids, "").as_py()) >= 0:
        raise ReadError(
            f"{column.place(int((codes == blank).argmax()))}: the id is empty. "
            f"Fill it in, or delete the {column.unit} if it holds totals or a remark"
        )
    last = column.text(column.height - 1)
    if words.names_total(last) and np.count_nonzero(codes == codes[-1]) == 1:
        remarks.warnings.append(
            f"{column.place(column.height - 1)}: {quote(last)} looks like totals, "
            "but was read as a node. Delete it if so."
        )
    is_integer = np.asarray(pc.match_substring_regex(ids, _INTEGER))
    if is_integer.all():
        numbers = parse_numbers(ids, ".")
        if len(np.unique(numbers)) == len(ids) and (numbers == np.floor(numbers)).all():
            return rank_nodes(codes, numbers.astype(np.int64))
    elif np.count_nonzero(~is_integer) <= min(3, len(ids) / 20):
        cell = int((~is_integer)[codes].argmax())
        remarks.notes.append(
            f"Read {quote(column.text(cell))} in {column.place(cell)} as a node, "
            "though nearly all other ids are plain numbers."
        )
    # A no-break space, pasted from a page, cannot be told from a space by eye.
    spaced = pc.replace_substring(ids, "\u00a0", " ").dictionary_encode()
    _note_near_twins(spaced.dictionary, column, remarks)
    return rank_nodes(spaced.indices.to_numpy()[codes], spaced.dictionary.to_pylist())


def _note_near_twins(ids: pa.Array, column: Grid, remarks: Remarks) -> None:
    plain = pc.utf8_lower(pc.utf8_normalize(ids, "NFKC"))
    plain = pc.utf8_rtrim(pc.replace_substring_regex(plain, r"\s+", " "), ".")
    groups = plain.dictionary_encode().indices.to_numpy()
    if (sizes := np.bincount(groups)).max() > 1:
        first, second = ids.take(np.flatnonzero(groups == sizes.argmax())[:2]).to_pylist()
        place = f"In {column.label(0)}, ids" if column.positions[0] else "Ids"
        remarks.notes.append(
            f"{place} that are nearly the same, such as {quote(first)} and "
            f"{quote(second)}, are different nodes."
        )
