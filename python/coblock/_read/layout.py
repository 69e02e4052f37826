"""Whether a grid is a matrix or an edge list, and which column plays which part."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyarrow.compute as pc

from . import words
from .grid import Grid
from .messages import ReadError
from .options import Options

_MAX_EDGE_COLUMNS = 12  # a wider table is an edge list only when the user says so
_MOST_COUNTED = 200_000  # rows
_THOUSANDS = r"(?<=\d)[,\s](?=\d{3}\b)"
_MOSTLY = 0.7
_FEW_CATEGORIES = 4  # a column with no more values is a variable, unless it is called ids
_LONG = 1000  # lines that it takes for numbers alone to show that they are ids


@dataclass
class EdgeColumns:
    rows: int
    cols: int
    values: int | None


def holds_text(grid: Grid, column: int) -> bool:
    return _is_text(tuple(grid.sample[column]))


@lru_cache(maxsize=2 * _MAX_EDGE_COLUMNS)  # each step asks again
def _is_text(cells: tuple[str, ...]) -> bool:
    present = [cell for cell in cells if not words.is_missing(cell)]
    distinct = set(present)
    # Single letters as names include y, n, t and f, so logical words count only by themselves.
    if all(map(words.is_value, distinct)):
        return False
    return sum(not words.is_number(cell) for cell in present) > len(present) / 2 and (
        sum(map(words.is_word, present)) > len(present) / 4
    )


def holds_time(grid: Grid, column: int) -> bool:
    cells = [cell for cell in grid.sample[column] if cell]
    if words.names_time(grid.name(column)) or (cells and all(map(words.is_date, cells))):
        return True
    return bool(cells) and all(map(words.is_time_stamp, cells))


def distinct_share(grid: Grid, *columns: int) -> float:
    """The number of distinct values, or pairs of values, per row."""
    parts = [grid.head(_MOST_COUNTED).columns([at]).cells for at in columns]
    joined = pc.binary_join_element_wise(*parts, "\0")
    return len(pc.unique(joined)) / len(joined)


def column_kinds(grid: Grid) -> set[str]:
    """Which of "numbers", "logical" and "words" the columns hold, row names apart."""
    columns = [[cell for cell in column if not words.is_missing(cell)] for column in grid.sample]
    kinds = [_kind(cells) for cells in columns if cells]
    has_names = kinds[:1] == ["words"] and len(set(columns[0])) > 0.9 * len(columns[0])
    return set(kinds[has_names:])


def _kind(cells: list[str]) -> str:
    if sum(map(words.is_number, cells)) > len(cells) / 2:
        return "numbers"
    return "logical" if sum(map(words.is_logical, cells)) > _MOSTLY * len(cells) else "words"


def is_edge_list(grid: Grid, may_be_mixed: bool) -> bool:
    columns = _without_serial(grid)
    if not 2 <= len(columns) <= _MAX_EDGE_COLUMNS:
        return False
    a, b = _id_columns(grid, columns)
    rest = [at for at in columns if at not in (a, b) and not holds_time(grid, at)]
    unique = distinct_share(grid, a) == 1
    numeric = [at for at in rest if not holds_text(grid, at)]
    are_named = words.names_ids(grid.name(a)) and words.names_ids(grid.name(b))
    is_valued = any(words.names_values(grid.name(at)) for at in rest)
    if len(numeric) > 1 and not is_valued and holds_text(grid, b) and distinct_share(grid, b) == 1:
        return False  # as in 'family, species, site1, site2'
    is_plain = len(numeric) <= 1 and (are_named or (is_valued and not unique))
    if may_be_mixed and not is_plain and _holds_variables(grid, a, b, are_named):
        return False
    if are_named:
        return not unique or len(rest) <= 1 or is_valued
    if not (_may_be_ids(grid, a) and _may_be_ids(grid, b)):
        return False
    if len(columns) < grid.width and not (holds_text(grid, a) or holds_text(grid, b)):
        return False
    if holds_text(grid, a) and holds_text(grid, b):
        return _two_texts_are_edges(grid, a, b, rest, unique)
    stamped = len(rest) < len(columns) - 2 and not (holds_time(grid, a) and holds_time(grid, b))
    if holds_text(grid, a) or holds_text(grid, b):
        # Row names beside numbers, unless they repeat too often to be a slip.
        text = a if holds_text(grid, a) else b
        share = distinct_share(grid, text)
        repeats = round((1 - share) * min(grid.height, _MOST_COUNTED))
        if len(rest) > 1 or share == 1:
            return text == b and len(rest) <= 1 and not unique and grid.names is None
        return stamped or not rest or (repeats > 1 and share < 0.9)
    if stamped and len(rest) <= 1:
        return True
    return _numbers_are_edges(grid, a, b, rest, unique)


def _holds_variables(grid: Grid, a: int, b: int, are_named: bool) -> bool:
    """Ids recur, their pairs seldom do, and there are more than a few."""
    if grid.names is None or len(column_kinds(grid)) < 2:
        return False
    is_few = not are_named and min(len(set(grid.sample[at])) for at in (a, b)) <= _FEW_CATEGORIES
    return is_few or distinct_share(grid, a) == 1 or distinct_share(grid, a, b) < _MOSTLY


def _without_serial(grid: Grid) -> list[int]:
    """The columns but a first one that only numbers the lines, as R and pandas write it."""
    numbered = (
        grid.names is not None
        and grid.width > 2
        and words.names_serial(grid.name(0))
        and words.whole_numbers(grid.sample[0]) is not None
        and distinct_share(grid, 0) == 1
    )
    return list(range(numbered, grid.width))


def _id_columns(grid: Grid, columns: list[int]) -> tuple[int, int]:
    sources = [at for at in columns if words.role(grid.name(at)) == "source"]
    targets = [at for at in columns if words.role(grid.name(at)) == "target"]
    if len(sources) == len(targets) == 1:
        return sources[0], targets[0]
    named = [at for at in columns if words.names_ids(grid.name(at))]
    if len(named) >= 2 and (len(named) == 2 or named[0] == columns[0]):
        return named[0], named[1]
    texts = [at for at in columns if holds_text(grid, at) and not holds_time(grid, at)]
    a, b, *_ = texts if len(texts) == 2 and len(columns) == 3 else columns
    return a, b


def _may_be_ids(grid: Grid, column: int) -> bool:
    if holds_text(grid, column):
        return True
    cells = [re.sub(_THOUSANDS, "", cell) for cell in grid.sample[column]]
    cells = [cell for cell in cells if words.is_number(cell)]
    return len(cells) > len(grid.sample[column]) / 2 and words.whole_numbers(cells) is not None


def _two_texts_are_edges(grid: Grid, a: int, b: int, rest: list[int], unique: bool) -> bool:
    texts = [at for at in rest if holds_text(grid, at)]
    firsts, seconds = set(grid.sample[a]), set(grid.sample[b])
    if not rest:
        return True
    if not texts:
        logical = not any(words.is_number(cell) for at in rest for cell in grid.sample[at])
        return len(rest) == 1 or not (unique or logical)
    if unique or all((set(grid.sample[at]) - {""}) & seconds for at in texts):
        return False  # row names, or columns that share their categories
    like_ids = distinct_share(grid, a, b) > 0.8 and len(firsts) < 0.9 * grid.height
    if like_ids and (len(rest) == 1 or len(texts) < len(rest) or grid.height >= 50):
        return True
    if len(rest) > 1 and len(texts) == len(rest):
        return False
    raise _ambiguous(grid, "columns of text")


def _numbers_are_edges(grid: Grid, a: int, b: int, rest: list[int], unique: bool) -> bool:
    if all(set(words.whole_numbers(grid.sample[at]) or [2]) <= {0, 1} for at in (a, b)):
        return False
    if unique and words.names_ids(grid.name(a)) and rest:
        return False
    distinct_pairs = distinct_share(grid, a, b)
    if not rest and distinct_pairs >= 0.5:
        return True
    if len(rest) > 1:
        return False
    if rest and words.names_values(grid.name(rest[0])) and not words.names_values(grid.name(a)):
        return True
    if rest and grid.height >= _LONG and distinct_pairs > 0.9 and _unlike_ids(grid, rest[0], a, b):
        return True
    raise _ambiguous(grid, "numeric columns")


def _unlike_ids(grid: Grid, values: int, a: int, b: int) -> bool:
    """In a matrix the third column would look like the other two."""
    cells = [cell for cell in grid.sample[values] if not words.is_missing(cell)]
    numbers = words.whole_numbers(cells)
    if not numbers:
        return True
    ids = [words.whole_numbers(grid.sample[at]) or [0] for at in (a, b)]
    narrower = 4 * np.ptp(numbers) < max(np.ptp(side) for side in ids)
    return bool(narrower) and len(set(numbers)) < min(len(set(side)) for side in ids)


def _ambiguous(grid: Grid, what: str) -> ReadError:
    grid.refuse_formulas()  # their results might have decided it
    return ReadError(
        f"{grid.width} {what} can be an edge list (row id, column id, value) or a matrix. "
        'Pass `layout="edges"` or `layout="matrix"`'
    )


def find_edge_columns(grid: Grid, options: Options) -> EdgeColumns:
    given = {
        name: grid.find(column, name)
        for name in ("rows", "cols", "values")
        if (column := getattr(options, name)) is not None and column is not False
    }
    if len(set(given.values())) < len(given):
        raise ReadError("rows, cols and values must be different columns")
    free = [at for at in _without_serial(grid) if at not in given.values()]
    unknown = [side for side in ("rows", "cols") if side not in given]
    if len(free) < len(unknown):
        raise ReadError(
            "an edge list needs two columns of ids. If the separator is unusual, "
            'name it, as in `sep="|"`'
        )
    guesses = _id_columns(grid, free) if len(unknown) == 2 else free
    given.update(zip(unknown, guesses, strict=False))
    if options.values is None:
        rest = [at for at in free if at not in given.values() and not holds_time(grid, at)]
        rest = [at for at in rest if not words.names_remarks(grid.name(at))]
        return EdgeColumns(given["rows"], given["cols"], _value_column(grid, rest))
    return EdgeColumns(given["rows"], given["cols"], given.get("values"))


def _value_column(grid: Grid, rest: list[int]) -> int | None:
    named = [at for at in rest if words.names_values(grid.name(at))]
    numeric = [at for at in rest if not holds_text(grid, at)]
    for candidates in (named, numeric, rest):
        if len(candidates) == 1:
            return candidates[0]
    if not rest:
        return None
    first, second, *_ = numeric or rest
    raise ReadError(
        f"{grid.label(first)} and {grid.label(second)} could each hold the edges' values. Pass "
        f"`values={grid.reference(first)}` or the like, or `values=False` for ties without values"
    )
