"""UCI's bag of words: three lines of sizes, then document, word and count."""

from __future__ import annotations

import os
import re

from ..._edges import combine_edges
from ..._table import Table
from ..assemble import Rectangle
from ..fields import split_fields
from ..file import File, lines_of
from ..messages import ReadError, quote
from ..options import WHITESPACE
from . import entries

_OPENING = re.compile(r"\s*(\d{1,18}[ \t]*\n\s*){3}\d+[ \t]+\d+[ \t]+\S+[ \t]*(\n|$)", re.ASCII)


def announces(file: File) -> bool:
    return _OPENING.match(file.start) is not None


def read(file: File) -> Table:
    n_rows, n_cols, count = map(int, file.start.split(None, 3)[:3])
    entries.check_sizes(n_rows, n_cols, "the header")
    triples = Rectangle(3)
    triples.used[:] = True
    last_size = 0
    for records in split_fields(file.text.blocks(), WHITESPACE):
        last_size = last_size or records.lines[2]
        triples.add(records.keep(records.lines > last_size))
    grid = triples.grid()
    entries.check_count(count, grid.height, "the header")
    rows = entries.indices(grid.columns([0]), n_rows)
    cols = entries.indices(grid.columns([1]), n_cols)
    return combine_edges(
        entries.numbered_nodes(rows, n_rows, file.remarks),
        entries.numbered_nodes(cols, n_cols, file.remarks, _vocabulary(file, n_cols)),
        entries.numbers(grid.columns([2]), file),
        file.options.repeats,
    )


def _vocabulary(file: File, size: int) -> dict[int, str]:
    """The words of docword.NAME.txt are in vocab.NAME.txt."""
    folder, name = os.path.split(file.path or "")
    plain = os.path.join(folder, name.replace("docword", "vocab", 1).removesuffix(".gz"))
    path = next(filter(os.path.isfile, (plain, plain + ".gz")), None)
    if "docword" not in name or path is None:
        return {}
    words, shown = lines_of(path, file.options, file.remarks), quote(os.path.basename(path))
    if len(words) != size:
        raise ReadError(f"the header has {size:,} words, but {shown} has {len(words):,}")
    file.remarks.notes.append(f"The words come from {shown}.")
    return dict(enumerate(words))
