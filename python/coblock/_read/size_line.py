"""A first line that gives the numbers of rows and columns, above an edge list with no header."""

from __future__ import annotations

import numpy as np

from . import words
from .grid import Grid
from .messages import Remarks, quote
from .numbers import parse_numbers
from .options import Options

_TELLING_LINES = 5
_UNLIKELY_PAIRS = 1000  # among so many, the last of both sides is seldom the first edge


def counts_its_lines(grid: Grid) -> bool:
    """Whether the first line also gives the number of lines below it, which settles the matter."""
    first = words.whole_numbers(grid.row(0)) if grid.width == 3 and grid.names is None else None
    if first is None or grid.height < _TELLING_LINES or grid.height - 1 not in first[::2]:
        return False
    sizes = first[:2] if first[2] == grid.height - 1 else first[1:]
    return all(side[1:].max() <= size for side, size in zip(_ids(grid), sizes, strict=True))


def without_size_line(grid: Grid, options: Options, remarks: Remarks) -> Grid:
    if options.skip is not None or grid.names is not None:
        return grid
    line = f"{grid.unit} {grid.lines[0]} ({quote(' '.join(grid.row(0)))})"
    left_out = f"Left out {line}, which gives the sizes; `skip={grid.lines[0] - 1}` keeps it."
    if counts_its_lines(grid):
        remarks.notes.append(left_out)
        return grid.below_first_row(None)
    ids = _bounded_ids(grid)
    if ids is None or any((np.diff(side) <= 0).all() for side in ids):
        return grid  # a list in falling order starts with its largest ids
    is_beyond = all(side[0] == side[1:].max() + 1 and side.min() == 0 for side in ids)
    if is_beyond or any((np.diff(side[1:]) >= 0).all() for side in ids):
        remarks.warnings.append(left_out)
        return grid.below_first_row(None)
    if (ids[0][0] + 1) * (ids[1][0] + 1) >= _UNLIKELY_PAIRS:
        remarks.warnings.append(
            f"Read {line} as an edge, but no id is larger. If it gives the sizes, "
            f"pass `skip={grid.lines[0]}`."
        )
    return grid


def _bounded_ids(grid: Grid) -> list[np.ndarray] | None:
    """The first two columns, if they are whole numbers of which none passes its first."""
    if not 2 <= grid.width <= 3 or grid.height < _TELLING_LINES:
        return None
    # The sample rules out nearly every file, before whole columns are parsed.
    for numbers in map(words.whole_numbers, grid.sample[:2]):
        if numbers is None or max(numbers) > numbers[0]:
            return None
    ids = _ids(grid)
    return ids if all(side.max() == side[0] for side in ids) else None


def _ids(grid: Grid) -> list[np.ndarray]:
    return [
        np.concatenate([parse_numbers(chunk, ".") for chunk in grid.columns([at]).cells.chunks])
        for at in (0, 1)
    ]
