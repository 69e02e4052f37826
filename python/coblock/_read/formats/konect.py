"""KONECT's out.* files: two ids, then perhaps a weight and a time."""

from __future__ import annotations

import glob
import os
import re
from dataclasses import replace

from ..._edges import as_ratings
from ..._table import Table
from ..file import File, lines_of
from ..messages import quote
from ..names import told_apart
from ..tables import read_text

_BANNER = re.compile(r"%\s*(bip|sym|asym)\s+(\w*weighted|\w*signed|positive|dynamic)\b")
_COMMENT = re.compile(r"%.*")
_RATINGS = ("weighted", "multiweighted")


def announces(file: File) -> bool:
    return file.options.layout != "matrix" and _BANNER.match(file.start.lstrip()) is not None


def read(file: File) -> Table:
    banner = _BANNER.match(file.start.lstrip())
    assert banner
    structure, weights = banner.groups()
    options = file.options.or_else(header=False, skip=0)
    if options.rows is None and options.cols is None and not options.drop:
        has_weights = any(len(re.split(r"[\s,]+", line)) > 2 for line in file.top(("%",)))
        options = options.or_else(rows=1, cols=2, values=3 if has_weights else None)
    # A repeated line is one more tie under "positive", and a new rating under "multiweighted".
    options = options.or_else(repeats={"positive": "sum", "multiweighted": "mean"}.get(weights))
    options = options.or_else(sep=None if "," in "".join(file.top(("%",))) else "space")
    table = read_text(file, replace(options, layout="edges"), file.blocks_without(_COMMENT))
    if structure == "sym":
        file.remarks.warnings.append(
            "The network has one mode and lists each tie once, so the matrix has it one way only."
        )
    if weights in _RATINGS and options.values and not table.absent:
        table = as_ratings(table)
    return _with_names(table, file) if structure == "bip" and options.rows == 1 else table


def _with_names(table: Table, file: File) -> Table:
    """ent.NETWORK.SIDE.name has a name for each id. Its length shows which side it is for."""
    folder, name = os.path.split(file.path or "")
    sides = {"row_names": table.row_names or [], "col_names": table.col_names or []}
    if not name.startswith("out.") or not all(isinstance(ids[0], int) for ids in sides.values()):
        return table
    stem = os.path.join(folder, "ent." + name[4:].removesuffix(".gz"))
    for path in sorted(glob.glob(glob.escape(stem) + ".*.name")):
        labels = lines_of(path, file.options, file.remarks)
        fitting = [side for side, ids in sides.items() if ids[0] > 0 and ids[-1] == len(labels)]
        if len(fitting) == 1:
            names = told_apart([labels[at - 1] for at in sides[fitting[0]]], file.remarks)
            table = replace(table, **dict.fromkeys(fitting, names))  # type: ignore[arg-type]
            file.remarks.notes.append(f"Names come from {quote(os.path.basename(path))}.")
    return table
