"""CLUTO's sparse matrix: three sizes, then a line of column, value, column, value for each row."""

from __future__ import annotations

import re

import numpy as np

from ..._edges import Nodes, combine_edges
from ..._table import Table
from ..file import File
from ..messages import ReadError
from . import entries

_SIZES = re.compile(r"[ \t]*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*\n", re.ASCII)


def announces(file: File) -> bool:
    if not (sizes := _SIZES.match(file.start)):
        return False
    widths = {len(line.split()) for line in file.top()[1:]}
    # Under a size line, lines that all have two fields are an edge list.
    is_paired = bool(widths - {2}) and not any(width % 2 for width in widths)
    return is_paired and (len(widths) > 1 or int(sizes[3]) * 2 == int(sizes[1]) * max(widths))


def read(file: File) -> Table:
    n_rows, n_cols, count = map(int, file.start.split(None, 3)[:3])
    entries.check_sizes(n_rows, n_cols, "line 1")
    records = entries.all_records(file.text.blocks())
    records = records.keep(records.lines > 1)
    if (odd := records.widths % 2 == 1).any():
        raise ReadError(f"line {records.lines[odd.argmax()]} has a column without its value")
    fields = entries.every_field(records)
    entries.check_count(count, fields.height // 2, "line 1")
    if not records.lines[-1] - 1 <= n_rows <= file.text.n_lines:  # an empty line is a row
        raise ReadError(f"line 1 promises {n_rows:,} rows, but {records.lines[-1] - 1:,} follow")
    is_value = np.arange(fields.height) % 2 == 1
    cols = entries.indices(fields.rows(~is_value), n_cols)
    return combine_edges(
        Nodes(fields.lines[is_value] - 2, n_rows, None),
        entries.numbered_nodes(cols, n_cols, file.remarks),
        entries.numbers(fields.rows(is_value), file),
        file.options.repeats,
    )
