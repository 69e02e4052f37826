"""GEO's series matrix: a table between lines of details, which start with '!'."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..._table import Table
from ..file import File
from ..messages import ReadError
from ..tables import read_text

_DETAILS = re.compile(r'(?m)^"?!.*$')
_OPENING = re.compile(r'\s*"?!(series|sample)_', re.IGNORECASE)


def announces(file: File) -> bool:
    return _OPENING.match(file.start) is not None


def read(file: File) -> Table:
    sep = "\t" if "\t" in file.start else None
    options = file.options.or_else(header=True, skip=0, sep=sep)
    if options.layout != "edges":
        options = options.or_else(row_names=True)
    return read_text(file, options, _table_lines(file))


def _table_lines(file: File) -> Iterator[str]:
    n_lines, has_end = 0, False
    for block in file.text.blocks():
        has_end |= "!series_matrix_table_end" in block
        block = _DETAILS.sub("", block) if "!" in block else block
        if n_lines < 2:
            n_lines += sum(bool(line.strip()) for line in block.split("\n"))
        yield block
    if not has_end:
        raise ReadError("the series matrix has no line !series_matrix_table_end; it is cut short")
    if n_lines < 2:
        raise ReadError(
            "the series matrix describes its samples but holds no values. For sequencing, GEO "
            "has the counts among the series' supplementary files"
        )
