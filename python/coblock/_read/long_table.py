"""Advice for a table that has one cell of a matrix to a line, among other columns."""

from __future__ import annotations

import numpy as np
import pyarrow.compute as pc

from .._engine import Record, call
from . import words
from .grid import Grid
from .layout import holds_text
from .numbers import parse_numbers

_WIDEST = 24  # as the engine, which is spared the cells of a wider table
_EXAMINED_ROWS = 50_000


def long_table_advice(grid: Grid, suspect: bool) -> str | None:
    """The whole call that reads it. Less evidence will do if it is known to be no plain matrix."""
    if not 3 < grid.width <= _WIDEST:
        return None
    top = grid.head(_EXAMINED_ROWS)
    found = call(
        "long_table",
        shape=[top.height, top.width],
        columns=[_record(top.columns([at]), holds_text(grid, at)) for at in range(top.width)],
        col_names=grid.names,
        suspect=suspect,
        threads=1,
    )
    if not found:
        return None
    rows, cols = int(found["rows"]), int(found["cols"])
    values = sorted(map(int, found["values"]), key=lambda at: holds_text(grid, at))
    others = ", ".join(map(grid.label, values[1:4]))
    return (
        f"each {grid.unit} is about one pair of {grid.label(rows)} and {grid.label(cols)}, as in "
        f"an edge list. For their matrix, pass `rows={grid.reference(rows)}`, "
        f"`cols={grid.reference(cols)}`, `values={grid.reference(values[0]) if values else False}`"
        + f" (the values could also be in {others})"
        * bool(others)
    )


def _record(column: Grid, is_text: bool) -> Record:
    cells = column.cells.combine_chunks()
    if not is_text:
        return {"values": parse_numbers(cells, ".")}
    if words.is_date(column.text(0)):
        return {"unusable": "dates"}
    encoded = pc.dictionary_encode(cells)
    return {"values": np.asarray(encoded.indices), "levels": encoded.dictionary.to_pylist()}
