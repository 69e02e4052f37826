"""Warnings of rows and columns that were read as data but look like totals or ids."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._engine import Record, call
from . import words
from .grid import Grid
from .messages import Remarks, quote
from .options import Options

_DISTORTS = "looks like totals, which distort the clusters"
_MOST_TOTALS = 5  # that are warned of, on each side


def warn_of_strays(
    grid: Grid,
    numbers: NDArray[np.float64],
    row_names: list[str] | None,
    options: Options,
    remarks: Remarks,
) -> None:
    found: Record = {"total_rows": [], "total_cols": [], "id_cols": []}
    if numbers.size:
        cells = {"shape": numbers.shape, "values": numbers.ravel()}
        found = call("stray_nodes", **cells, col_names=grid.names, threads=1)
    for row in _totals(found["total_rows"], row_names):
        name = row_names[row] if row_names else ""
        fix = f'`drop_rows="{name if name.replace(" ", "").isalnum() else "NAME"}"`'
        remarks.warnings.append(
            f"{grid.unit.capitalize()} {grid.lines[row]}{f' ({quote(name)})' * bool(name)} "
            f"{_DISTORTS}. " + (f"Leave it out with {fix}." if name else "Delete it if so.")
        )
    if options.is_mixed:
        return  # a column that sums the others is one more measure there
    totals = _totals(found["total_cols"], grid.names)
    remarks.warnings += [
        f"C{grid.label(at)[1:]} {_DISTORTS}. Leave it out with `drop={grid.references(totals)}`."
        for at in totals
    ]
    if row_names is None and options.row_names is None:
        remarks.warnings += [
            f"C{grid.label(at)[1:]} looks like ids, but was read as data. If it names the rows, "
            f"pass `row_names={grid.reference(at)}`; if not, `row_names=False`."
            for at in map(int, found["id_cols"])
            if at not in totals
        ]


def _totals(sums: list[int], names: list[str] | None) -> list[int]:
    called = [at for at, role in enumerate(words.roles(names or [])) if role == "total"]
    return sorted({*called, *map(int, sums)})[:_MOST_TOTALS]
