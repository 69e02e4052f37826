"""Rows and columns that a read counter or a database adds as if they were nodes."""

from __future__ import annotations

import numpy as np

from . import words
from .grid import Grid
from .messages import Remarks, quote_some


def without_summary_rows(grid: Grid, key: int, remarks: Remarks) -> Grid:
    """`key` is the column of row names."""
    names = grid.columns([key]).cells.to_pylist()
    found = _summaries(names, (0, len(names) - 1), "rows", remarks)
    return grid.rows(~np.isin(np.arange(grid.height), found)) if found else grid


def without_summary_columns(grid: Grid, has_corner: bool, remarks: Remarks) -> Grid:
    """In a table of variables, abundance is one of them. A web has species' names of two words,
    or at least an empty corner, beside which Web of Life puts its abundances."""
    names = grid.names or []
    are_species = sum(" " in name for name in names) > len(names) / 2
    ends = (0, len(names) - 1) if are_species else (0,) * has_corner
    return grid.without_columns(_summaries(names, ends, "columns", remarks))


def _summaries(names: list[str], ends: tuple[int, ...], noun: str, remarks: Remarks) -> list[int]:
    """A measure of effort counts as one only at these `ends`."""
    is_old_htseq = "no_feature" in names
    found = [
        at
        for at, (name, role) in enumerate(zip(names, words.roles(names), strict=True))
        if role == "summary"
        or (role == "effort" and at in ends)
        or (is_old_htseq and name == "ambiguous")
    ]
    if len(found) in (0, len(names)):
        return []
    listed = quote_some([names[at] for at in found])
    remarks.notes.append(f"Set aside the {noun} that are summaries, not nodes: {listed}.")
    return found
