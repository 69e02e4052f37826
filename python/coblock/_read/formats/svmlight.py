"""svmlight and LIBSVM: a label and then index:value pairs, one row to a line."""

from __future__ import annotations

import re

import numpy as np
import pyarrow.compute as pc

from ..._edges import Nodes, combine_edges
from ..._table import Table
from .. import words
from ..file import File
from ..messages import ReadError, quote
from . import entries

_LINE = re.compile(r"([^\s:]+\s+)?(qid:\d+\s+)?(0|[1-9]\d*):[-+]?[\d.][\d.eE+-]*(\s+\d+:|\s*$)")
_BARE_LABEL = re.compile(r"[^\s:]+(\s+qid:\d+)?")
_NO_PAIR = re.compile(
    r"[^\s:]*[^\s\d:.,+-][^\s:]*\s+\S+|.*\b[012]?\d:[0-5]\d"
)  # 'ann 3:2', '1 9:30'
_SHORT_LINE = 100  # characters
_COMMENT = re.compile(r"#.*")
_LARGEST_INDEX = 2**31 - 2
_MOST_LINES = 0.8  # must have the form; the others then get an error of their own


def announces(file: File) -> bool:
    lines = [line.partition("#")[0].strip() for line in file.top(("#",))]
    lines = [line for line in lines if not _BARE_LABEL.fullmatch(line)]
    if sum(bool(_LINE.match(line)) for line in lines) <= _MOST_LINES * len(lines):
        return False
    return any(line.count(":") > 1 or not _NO_PAIR.fullmatch(line[-_SHORT_LINE:]) for line in lines)


def read(file: File) -> Table:
    records = entries.all_records(file.blocks_without(_COMMENT))
    fields = entries.every_field(records)
    is_pair = np.asarray(pc.match_substring(records.cells, ":"))
    strays = ~is_pair
    has_labels = strays[records.starts()].any()
    strays[records.starts()] = False
    if strays.any():
        cell = int(strays.argmax())
        raise ReadError(f"{fields.place(cell)}: {quote(fields.text(cell))} is not index:value")
    is_pair = is_pair & ~np.asarray(pc.starts_with(records.cells, "qid:"))
    pairs = pc.split_pattern(records.cells.filter(is_pair), ":", max_splits=1)
    index, value = (
        entries.as_column(pc.list_element(pairs, at), fields.lines[is_pair]) for at in (0, 1)
    )
    cols = entries.indices(index, _LARGEST_INDEX, first=0)
    first = int(cols.min() > 0)
    n_rows = len(records.lines)
    rows = np.repeat(np.arange(n_rows, dtype=np.int32), records.widths)[is_pair]
    labels = records.cells.take(records.starts()).to_pylist()
    are_names = has_labels and len(set(labels)) == n_rows and all(map(words.is_word, labels))
    if has_labels and not are_names:
        file.remarks.notes.append("Set aside the label that starts each line.")
    return combine_edges(
        Nodes(rows, n_rows, labels if are_names else None),
        entries.numbered_nodes(
            cols - first, int(cols.max()) + 1 - first, file.remarks, None, first
        ),
        entries.numbers(value, file),
        file.options.repeats,
    )
