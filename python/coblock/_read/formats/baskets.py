"""Baskets: each line lists the items of one row."""

from __future__ import annotations

import numpy as np

from ..._edges import Nodes, combine_edges
from ..._table import Table
from ..edge_list import nodes_of
from ..file import File
from ..messages import ReadError
from ..names import told_apart
from ..separator import SEPARATORS, find_separator
from . import entries


def read(file: File) -> Table:
    options, skip = file.options, file.options.skip or 0
    # Lines of one item have no separator, and an item's name may hold spaces.
    sep = options.sep or find_separator(file.start, skip)
    if not options.sep and sep == " ":
        sep = next(mark for mark in SEPARATORS if mark == " " or mark in file.start)
    records = entries.all_records(file.text.blocks(), sep)
    records = records.keep(records.lines > skip)
    records = records.keep(np.arange(len(records.lines)) >= bool(options.header))
    is_item, names = records.filled(), None
    if options.row_names:
        is_item[records.starts()] = False
        names = told_apart(entries.field(records, 0).cells.to_pylist(), file.remarks)
    if not is_item.any():
        raise ReadError("the file holds no items")
    n_rows = len(records.lines)
    rows = np.repeat(np.arange(n_rows, dtype=np.int32), records.widths)[is_item]
    items, said = nodes_of(entries.every_field(records).rows(is_item))
    file.remarks.notes += said.notes
    file.remarks.form = f"{n_rows:,} lines of items, separated by {SEPARATORS.get(sep, repr(sep))}"
    return combine_edges(Nodes(rows, n_rows, names), items, None, options.repeats)
