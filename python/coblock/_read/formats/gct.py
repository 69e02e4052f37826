"""GenePattern's GCT 1.2: a version, a size line, and a table with a column of descriptions."""

from __future__ import annotations

import re

from ..._table import Table
from ..file import File
from ..tables import read_text

_OPENING = re.compile(r"#1\.2\t*\n\d+\t\d+\t*\n")


def announces(file: File) -> bool:
    return _OPENING.match(file.start) is not None


def read(file: File) -> Table:
    options = file.options.or_else(header=True, skip=2, sep="\t", row_names=True)
    options.drop = [*options.drop, *[2] * (options.row_names is True)]
    return read_text(file, options)
