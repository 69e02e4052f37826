"""From a grid to a dense table with its names."""

from __future__ import annotations

from dataclasses import replace
from itertools import takewhile

import numpy as np

from .._table import Table
from . import words
from .grid import Grid
from .layout import distinct_share, holds_text
from .messages import ReadError, Remarks, counted, quote
from .mixed import read_columns
from .names import told_apart
from .options import Options
from .strays import warn_of_strays
from .summaries import without_summary_columns, without_summary_rows
from .values import read_values

_KEY_NAMES = (words.names_ids, words.names_period)
_TELLING_ROWS = 8  # this many distinct values rise by chance once in 40,320 tables


def read_matrix(grid: Grid, sep: str | None, options: Options, remarks: Remarks) -> Table:
    column = _row_name_column(grid, options)
    if column is not None:
        grid = _drop_rows(grid, column, options.drop_rows, remarks)
        grid = without_summary_rows(grid, column, remarks)
    grid.refuse_formulas()
    row_names = None
    if column is not None:
        if grid.width == 1:
            raise ReadError(
                "the file has a single column, of names. If the separator is unusual, name it, "
                'as in `sep="|"`; if these are categories, pass `row_names=False`'
            )
        row_names = _row_names(grid.columns([column]), grid.width)
        origin = f"Row names come from {grid.label(column)}"
        numeric = not holds_text(grid, column) and options.row_names is None
        remarks.notes.append(origin + "; `row_names=False` reads it as data" * numeric + ".")
        has_corner = not grid.name(column)
        grid = grid.without_columns([column])
        if not options.is_mixed:
            grid = without_summary_columns(grid, has_corner, remarks)
    elif options.drop_rows:
        raise ReadError("drop_rows needs row names, and none were found; see `row_names=True`")
    elif grid.lines[-1] - grid.lines[0] >= grid.height:
        remarks.notes.append(f"Empty {grid.unit}s inside the table do not count as rows.")
    grid = _with_distinct_names(grid, remarks)
    if options.is_mixed:
        frame = read_columns(grid, sep, options, remarks)
        numbers = frame.select_dtypes(float).to_numpy(float)
        warn_of_strays(grid, numbers, row_names, options, remarks)
        return Table(Table(frame, row_names, grid.names).to_pandas(), row_names, grid.names)
    values = read_values(grid, grid.stored_numbers(), sep, options, remarks)
    numbers = values.numbers.reshape(grid.height, grid.width)
    if values.levels is None:
        warn_of_strays(grid, numbers, row_names, options, remarks)
    return Table(values=numbers, row_names=row_names, col_names=grid.names, levels=values.levels)


def without_remarks(grid: Grid, options: Options, remarks: Remarks) -> Grid:
    """Other text among numbers is an error, but a column called 'Notes' is plainly not data."""
    if options.categorical or options.is_mixed or options.row_names is not None:
        return grid
    named = [at for at in range(1, grid.width) if words.names_remarks(grid.name(at))]
    unwanted = [at for at in named if not any(map(words.is_value, grid.sample[at]))]
    if not unwanted or len(unwanted) == grid.width - 1:
        return grid
    remarks.notes.append(f"Left out the remarks in {', '.join(map(grid.label, unwanted))}.")
    return grid.without_columns(unwanted)


def _row_name_column(grid: Grid, options: Options) -> int | None:
    if isinstance(options.row_names, bool):
        return 0 if options.row_names else None
    if options.row_names is not None:
        return grid.find(options.row_names, "row_names")
    if grid.names and not grid.names[0] and grid.width > 1:
        return 0
    if options.is_mixed:
        return 0 if grid.width > 1 and _names_mixed_rows(grid) else None
    others = range(1, min(grid.width, 50))
    if holds_text(grid, 0):
        if others and not any(holds_text(grid, at) for at in others):
            return 0
        # Among columns of categories, names are the texts that other columns do not use.
        names = set(grid.sample[0])
        shared = names & {cell for at in others for cell in grid.sample[at]} - {""}
        varied = distinct_share(grid, 0) > 0.5 or words.names_ids(grid.name(0))
        if varied and len(shared) < len(names) / 2:
            return 0
        return None if options.categorical else _names_behind_groups(grid)
    if grid.width == 1:
        return None
    if _numbers_are_ids(grid):
        return 0
    last = grid.width - 1
    if holds_text(grid, last) and grid.height > 2 and distinct_share(grid, last) == 1:
        return None if holds_text(grid, last - 1) else last
    return None


def _names_behind_groups(grid: Grid) -> int | None:
    """In 'group, name, a, b, c' the names are the first texts that all differ."""
    texts = list(takewhile(lambda at: holds_text(grid, at), range(min(grid.width, 50))))
    if 2 * len(texts) > grid.width + 1 or holds_text(grid, grid.width - 1):
        return None
    return next((at for at in texts if distinct_share(grid, at) == 1), None)


def _names_mixed_rows(grid: Grid) -> bool:
    """Here any column may be data, so names must be all there, all differ, and be no measure."""
    cells, name = grid.columns([0]).cells.to_pylist(), grid.name(0)
    if len(set(cells)) < len(cells) or any(map(words.is_missing, cells)):
        return False
    is_key = bool(name) and (words.names_serial(name) or words.names_ids(name))
    return holds_text(grid, 0) or (is_key and words.whole_numbers(grid.sample[0]) is not None)


def _numbers_are_ids(grid: Grid) -> bool:
    numbers = words.whole_numbers(grid.sample[0])
    if numbers is None:
        return False
    name = grid.name(0)
    if name and words.names_serial(name):
        return True
    if distinct_share(grid, 0) < 1:
        return False
    if any(is_key(name) and not is_key(grid.name(1)) for is_key in _KEY_NAMES):
        return True
    if len(numbers) >= 5 and numbers[0] in (0, 1) and numbers[-1] - numbers[0] == grid.height - 1:
        return numbers == sorted(numbers)
    if len(numbers) < _TELLING_ROWS:
        return False
    others = grid.sample[1:50]
    second = words.whole_numbers(others[0]) or [1, 0]
    rises_alone = numbers == sorted(numbers) and second != sorted(second)
    return rises_alone or len({cell for column in others for cell in column}) < len(numbers) / 2


def _drop_rows(grid: Grid, column: int, unwanted: list[str], remarks: Remarks) -> Grid:
    if not unwanted:
        return grid
    names = grid.columns([column]).cells.to_pylist()
    dropped = set(unwanted)
    if absent := sorted(dropped.difference(names)):
        raise ReadError(f"drop_rows: there is no row {quote(absent[0])}")
    kept = np.array([name not in dropped for name in names])
    if not kept.any():
        raise ReadError("drop_rows leaves no rows")
    remarks.notes.append(f"Dropped {counted(int((~kept).sum()), 'row')}.")
    return grid.rows(kept)


def _first_repeat(names: list[str]) -> tuple[int, int] | None:
    seen: dict[str, int] = {}
    for at, name in enumerate(names):
        if seen.setdefault(name, at) != at:
            return seen[name], at
    return None


def _row_names(column: Grid, width: int) -> list[str]:
    names = column.cells.to_pylist()
    if "" in names:
        raise ReadError(
            f"{column.place(names.index(''))}: the row has no name. Name it, or delete the "
            f"{column.unit} if it holds units or totals"
        )
    if repeat := _first_repeat(names):
        raise ReadError(
            f"{column.place(repeat[1])}: duplicate row name {quote(names[repeat[1]])}, first on "
            f"{column.unit} {column.lines[repeat[0]]}. Rename or merge the rows"
            + ', or pass `layout="edges"` if each line is a tie'
            * (width <= 6)
        )
    return names


def _with_distinct_names(grid: Grid, remarks: Remarks) -> Grid:
    if grid.names is None:
        return grid
    header = f"the header ({grid.unit} {grid.header_line})"
    if "" in grid.names:
        column = grid.names.index("")
        raise ReadError(
            f"{grid.label(column)} has values but no name in {header}. "
            f"Name it, or leave it out with `drop={grid.positions[column]}`"
        )
    return replace(grid, names=told_apart(grid.names, remarks))
