"""Whether a table's first row names its columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import pyarrow.compute as pc

from . import words
from .grid import Grid
from .messages import ReadError, quote_some

_MAX_COLUMNS = 300  # as many as it takes to tell
_NARROW = 4  # columns of a table that may well be an edge list
_UNLIKELY = 0.005


def clearly_header(first: list[str], body: list[list[str]]) -> bool:
    """From a few rows: are these words above values, or the usual names of an edge list?"""
    if not body:
        return False
    if _names_edges(first):
        return True
    columns = zip(*(row[:_MAX_COLUMNS] for row in body), strict=True)
    verdicts = [
        _is_name_above(cell, column)
        for cell, column in zip(first, columns, strict=False)
        if not words.is_missing(cell) and _holds_values(column)
    ]
    return sum(verdicts) > len(verdicts) / 2


def lacks_first_name(first: list[str], body: list[list[str]]) -> bool:
    """Is this a header as R's write.table writes it, with nothing above the row names?"""
    if not body or len(first) != len(body[0]) - 1:
        return False
    if _trailing_gaps(first) != min(map(_trailing_gaps, body)):
        return False  # the other lines merely end in a separator
    names, row_names = [cell for cell in first if cell], [row[0] for row in body]
    if words.whole_numbers(row_names) is None and all(map(words.is_number, row_names)):
        return False
    if clearly_header(["", *first], body):
        return len(names) > 1 or len(set(row_names)) == len(row_names)
    if sum(map(words.is_word, names)) > len(names) / 2:
        columns = zip(*body, strict=True)
        recurs = any(cell and cell in column for cell, column in zip(first, columns, strict=False))
        return not recurs and len(set(row_names)) == len(row_names)
    labelled = not _holds_values(row_names) or _counts_up(row_names)
    return labelled and all(map(words.is_number, names)) and len(set(names)) == len(names)


def find_header(grid: Grid) -> bool:
    first = grid.row(0)[:_MAX_COLUMNS]
    if grid.height == 1:
        return all(words.is_word(cell) or not cell for cell in first)
    columns = grid.below_first_row(None).sample[:_MAX_COLUMNS]
    if clearly_header(first, [list(row) for row in zip(*columns, strict=True)][:200]):
        # 'ann,apple,oops' is an edge with a stray word, since ann has other edges.
        is_edge = 1 < grid.width <= _NARROW and first[0] and _recurs(grid, 0)
        return _names_edges(first) or not is_edge
    if not first[0] and _is_corner(first, columns):
        return True
    numeric = [at for at, column in enumerate(columns) if _holds_values(column)]
    if any(words.is_value(first[at]) for at in numeric):
        return _numbers_are_names(grid, first, columns, numeric)
    return len(numeric) <= len(columns) / 2 and _texts_are_names(grid, first, columns)


def _names_edges(first: list[str]) -> bool:
    return len(first) <= 12 and sum(map(words.names_ids, first[:3])) >= 2


def _trailing_gaps(fields: list[str]) -> int:
    return next((count for count, field in enumerate(reversed(fields)) if field), len(fields))


def _holds_values(column: Sequence[str]) -> bool:
    present = [cell for cell in column[:200] if not words.is_missing(cell)]
    if sum(map(words.is_number, present)) > len(present) / 2:
        return True
    # Single letters as names include y, n, t and f, so it takes more to be a logical column.
    return sum(map(words.is_value, present)) > 0.7 * len(present)


def _is_name_above(cell: str, values: Sequence[str]) -> bool:
    """Above numbers 'y' and 'n' are names too."""
    return words.is_word(cell) or (
        words.is_logical(cell) and not any(map(words.is_logical, values))
    )


def _counts_up(cells: list[str]) -> bool:
    numbers = words.whole_numbers(cells)
    return numbers is not None and all(b == a + 1 for a, b in pairwise(numbers))


def _rises(numbers: list[float]) -> bool:
    return len(numbers) > 1 and all(a < b for a, b in pairwise(numbers))


def _recurs(grid: Grid, column: int) -> bool:
    cells = grid.columns([column]).cells
    return pc.index(cells[1:], cells[0]).as_py() >= 0


def _is_corner(first: list[str], columns: list[list[str]]) -> bool:
    """Is an empty first cell the corner between names, rather than a missing value?"""
    names, row_names = first[1:], columns[0]
    if not all(names) or len(set(names)) < len(names) or len(set(row_names)) < len(row_names):
        return False
    if not _holds_values(row_names) or any(map(words.is_word, names)):
        return True
    numbers = words.whole_numbers(row_names)
    return numbers is not None and (_counts_up(row_names) or _rises(list(map(float, numbers))))


def _numbers_are_names(
    grid: Grid, first: list[str], columns: list[list[str]], numeric: list[int]
) -> bool:
    """Years, wavelengths and ids are distinct, and rise or lie outside the data's range."""
    above = [at for at in numeric if words.is_number(first[at])]
    names = _floats([first[at] for at in above])
    corner = first[0] if words.is_word(first[0]) and first[0] not in columns[0] else ""
    if len(names) < 2:
        return False
    if len(set(names)) < len(names):  # class labels, under a corner unlike the row names
        return words.names_ids(corner) and _form(corner) not in map(_form, columns[0])
    if corner and (words.names_ids(corner) or (len(columns[0]) > 2 and _counts_up(columns[0]))):
        return True
    rows = [_floats(row) for row in zip(*(columns[at][:50] for at in above), strict=True)]
    data = [value for row in rows for value in row] or [0.0]
    low, high = min(data), max(data)
    outside = sum(not low <= name <= high for name in names) > 0.7 * len(names)
    whole = all(name.is_integer() for name in names)
    rising = _rises(names) and sum(map(_rises, rows)) <= len(rows) / 2
    serial = _counts_up([first[at] for at in above])
    if (outside and serial and 1800 < names[0] < 2200) or (rising and len(names) >= 9):
        return True
    if rising and len(names) >= 3 and corner and _form(corner) not in map(_form, columns[0]):
        return outside or serial
    if rising and serial and len(names) >= 4:
        if len(names) >= 6 or (names[0] == 0 and names[-1] > high):  # as pandas numbers columns
            return True
        raise _undecided(grid, first)
    if outside and whole and len(names) >= 5 and len(rows) >= 5:
        raise _undecided(grid, first)
    return False


def _floats(cells: Sequence[str]) -> list[float]:
    plain = (cell.replace(",", ".") for cell in cells)
    return [float(cell) for cell in plain if re.fullmatch(r"-?\d+(\.\d+)?", cell, re.ASCII)]


def _texts_are_names(grid: Grid, first: list[str], columns: list[list[str]]) -> bool:
    """In a table of text, a name is a text that the column does not hold again."""
    if grid.width <= _NARROW:
        recurring = [_recurs(grid, at) for at in range(grid.width)]
    else:
        recurring = [cell in column for cell, column in zip(first, columns, strict=True)]
    if sum(again for again, cell in zip(recurring, first, strict=True) if cell) > len(first) / 4:
        return False
    if words.names_ids(first[0]) or any(map(words.names_values, first[2:3])):
        return True
    forms = [set(map(_form, column)) for column in columns]
    familiar = [_form(cell) in seen for cell, seen in zip(first, forms, strict=True)]
    if all(familiar) and all("9" in _form(cell) for cell in first[:2]):
        return False
    chance = 1.0  # that a data row is as unusual as this one
    for column, seen, is_familiar in zip(columns, forms, familiar, strict=True):
        if len(column) >= 4 and not is_familiar:
            chance *= 0.2 * len(seen) / len(column)
        else:
            once = sum(count == 1 for count in Counter(column).values())
            chance *= (once + 0.5) / (len(column) + 0.5)
    if chance < _UNLIKELY:
        return True
    raise _undecided(grid, first)


def _undecided(grid: Grid, first: list[str]) -> ReadError:
    grid.refuse_formulas()  # their results might have decided it
    return ReadError(
        f"cannot tell whether {grid.unit} {grid.lines[0]} ({quote_some(first)}) names the columns "
        "or is data. Pass `header=True` or `header=False`"
    )


def _form(cell: str) -> str:
    """'Apis mellifera' -> 'Aa a', 'u17' -> 'a9'."""
    return re.sub(r"\d+", "9", re.sub("[A-Z]+", "A", re.sub(r"[^\W\dA-Z_]+", "a", cell)))
