"""From a grid with one tie to a line to a sparse table."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._edges import Nodes, combine_edges, rank_nodes
from .._table import Table
from . import words
from .grid import Grid
from .layout import find_edge_columns, holds_time
from .messages import ReadError, Remarks, quote
from .options import Options
from .values import read_values

NO_TIE = "(no tie)"

# Only what prints back as it was written, and what R and JSON hold exactly, is a number.
_INTEGER = r"^(0|-?[1-9]\d{0,14})(\.0)?$"


def split_edge_list(grid: Grid, options: Options, remarks: Remarks) -> list[Grid]:
    """The columns of row ids, column ids and, if there is one, values."""
    found = find_edge_columns(grid, options)
    used = [found.rows, found.cols] + ([] if found.values is None else [found.values])
    remarks.notes.append(
        f"Rows come from {grid.label(found.rows)}, columns from {grid.label(found.cols)}"
        + ("." if found.values is None else f", values from {grid.label(found.values)}.")
    )
    if unused := [at for at in range(grid.width) if at not in used]:
        labels = [grid.label(at) + ", a time stamp" * holds_time(grid, at) for at in unused[:6]]
        remarks.notes.append(f"Ignored {'; '.join(labels)}{'; ...' * (len(unused) > 6)}.")
    return [grid.columns([at]) for at in used]


def read_edge_list(
    columns: list[Grid], sep: str | None, options: Options, remarks: Remarks
) -> Table:
    """Empties `columns` as it goes, so that a long list's text is freed early."""
    rows, cols = _nodes(columns.pop(0), remarks), _nodes(columns.pop(0), remarks)
    if not columns:
        return combine_edges(rows, cols, None, options.repeats)
    values = read_values(columns.pop(), sep, options, remarks)
    if values.levels is None:
        return combine_edges(rows, cols, values.numbers, options.repeats)
    if options.repeats not in (None, "error"):
        raise ReadError(
            f'the values are categories, which `repeats="{options.repeats}"` cannot combine; '
            "`values=False` ignores them"
        )
    table = combine_edges(rows, cols, values.numbers + 1, "error")
    return replace(table, levels=[NO_TIE, *values.levels])


def _nodes(column: Grid, remarks: Remarks) -> Nodes:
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
    if pc.all(pc.match_substring_regex(ids, _INTEGER)).as_py():
        numbers = ids.cast(pa.float64()).cast(pa.int64())
        if len(pc.unique(numbers)) == len(ids):
            return rank_nodes(codes, numbers.to_numpy())
    return rank_nodes(codes, ids.to_pylist())
