"""Whether a table's first row names its columns."""

from __future__ import annotations

import re
from collections import Counter
from itertools import pairwise

import pyarrow.compute as pc

from . import words
from .grid import Grid
from .messages import ReadError, quote_some

_MAX_COLUMNS = 300  # as many as it takes to tell


def clearly_header(first: list[str], body: list[list[str]]) -> bool:
    """From a few rows: are these words above values, or the usual names of an edge list?"""
    columns = list(zip(*(row[:_MAX_COLUMNS] for row in body), strict=True))
    if not columns:
        return False
    if sum(map(words.names_ids, first[:3])) >= 2 and len(first) <= 12:
        return not any(cell in column for cell, column in zip(first, columns, strict=False))
    pairs = zip(first, columns, strict=False)
    above = [cell for cell, column in pairs if cell and _holds_values(column)]
    return sum(map(words.is_word, above)) > len(above) / 2


def lacks_first_name(first: list[str], body: list[list[str]]) -> bool:
    """Is this a header as R's write.table writes it, with nothing above the row names?"""
    if not body or len(first) != len(body[0]) - 1:
        return False
    if any(row[-1] for row in body) == (not first[-1]) or (
        not first[-1] and first[-2:] == [""] * 2
    ):
        # Either every line but this one ends in a separator, or this one has an empty name.
        if first[-1] or any(row[-1] for row in body):
            return False
    names, row_names = [cell for cell in first if cell], [row[0] for row in body]
    if words.whole_numbers(row_names) is None and all(map(words.is_number, row_names)):
        return False
    if sum(map(words.is_word, names)) > len(names) / 2:
        recurring = sum(cell in column for cell, column in zip(first, zip(*body), strict=False))
        return recurring == 0 and (len(names) > 1 or len(set(row_names)) == len(row_names))
    labelled = not any(map(words.is_value, row_names)) or _counts_up(row_names)
    return labelled and all(map(words.is_number, names)) and len(set(names)) == len(names)


def find_header(grid: Grid) -> bool:
    first = grid.row(0)[:_MAX_COLUMNS]
    if grid.height == 1:
        return all(words.is_word(cell) or not cell for cell in first)
    columns = grid.below_first_row(None).sample[:_MAX_COLUMNS]
    if clearly_header(first, [list(row) for row in zip(*columns, strict=True)][:200]):
        # 'ann,apple,oops' is an edge with a stray word, since ann has other edges.
        return not (2 < grid.width <= 4 and all(_recurs(grid, at) for at in (0, 1)))
    if not first[0] and _is_corner(first, columns):
        return True
    numeric = [at for at, column in enumerate(columns) if _holds_values(column)]
    if any(words.is_value(first[at]) for at in numeric):
        return _numbers_are_names(first, columns, numeric)
    if len(numeric) > len(columns) / 2:
        return False
    return _texts_are_names(grid, first, columns)


def _holds_values(column: list[str] | tuple[str, ...]) -> bool:
    present = [cell for cell in column[:200] if not words.is_missing(cell)]
    return sum(map(words.is_value, present)) > len(present) / 2


def _counts_up(cells: list[str]) -> bool:
    numbers = words.whole_numbers(cells)
    return numbers is not None and all(b == a + 1 for a, b in pairwise(numbers))


def _recurs(grid: Grid, column: int) -> bool:
    cells = grid.columns([column]).cells
    return pc.index(cells[1:], cells[0]).as_py() >= 0


def _is_corner(first: list[str], columns: list[list[str]]) -> bool:
    """Is an empty first cell the corner between names, rather than a missing value?"""
    names, row_names = first[1:], columns[0]
    if not all(names) or len(set(names)) < len(names) or len(set(row_names)) < len(row_names):
        return False
    if not _holds_values(row_names):
        return True
    numbers = words.whole_numbers(row_names)
    return numbers is not None and (_counts_up(row_names) or len(numbers) >= 5)


def _numbers_are_names(first: list[str], columns: list[list[str]], numeric: list[int]) -> bool:
    """Years, wavelengths and ids are distinct, and rise or lie outside the data's range."""
    above = [at for at in numeric if words.is_number(first[at])]
    if len(above) < len(numeric) and any(words.is_word(first[at]) for at in numeric):
        if words.is_word(first[0]) and 0 in numeric and not words.names_ids(first[0]):
            if not _counts_up(columns[0]):
                return False
    elif len(above) < len(numeric):
        # Letters as names: 'n' and 'y' above numbers are not logical values.
        return not above and not any(cell.isalpha() for at in numeric for cell in columns[at])
    try:
        names = [float(first[at]) for at in above]
        rows = [
            [float(cell) for cell in row if words.is_number(cell)]
            for row in zip(*(columns[at][:50] for at in above), strict=True)
        ]
    except ValueError:
        return False
    if len(names) < 2 or len(set(names)) < len(names):
        return False
    corner = words.names_ids(first[0]) or (words.is_word(first[0]) and 0 in numeric)
    if corner and words.is_word(first[0]) and first[0] not in columns[0]:
        return True
    data = [value for row in rows for value in row] or [0.0]
    outside = sum(not min(data) <= name <= max(data) for name in names) > 0.7 * len(names)
    whole = all(name.is_integer() for name in names)
    rising = _rises(names) and sum(map(_rises, rows)) <= len(rows) / 2
    if _counts_up([first[at] for at in above]):
        years = 1800 < names[0] < 2200 and outside
        return years or (rising and len(names) >= 5)
    return (rising and len(names) >= 9) or (outside and whole and len(names) >= 5 <= len(rows))


def _rises(numbers: list[float]) -> bool:
    return len(numbers) > 1 and all(a < b for a, b in pairwise(numbers))


def _texts_are_names(grid: Grid, first: list[str], columns: list[list[str]]) -> bool:
    """In a table of text, a name is a text that the column does not hold again."""
    if grid.width <= 4:
        recurring = [_recurs(grid, at) for at in range(grid.width)]
    else:
        recurring = [cell in column for cell, column in zip(first, columns, strict=True)]
    if sum(again for again, cell in zip(recurring, first, strict=True) if cell) > grid.width / 4:
        return False
    if words.names_ids(first[0]) or any(map(words.names_values, first[2:3])):
        return True
    chance = 1.0  # that a data row is as unusual as this one
    for cell, column in zip(first, columns, strict=True):
        if len(column) >= 4 and _form(cell) not in set(map(_form, column)):
            chance *= 0.2 * len(set(map(_form, column))) / len(column)
        else:
            once = sum(count == 1 for count in Counter(column).values())
            chance *= (once + 0.5) / (len(column) + 0.5)
    numbered = all("9" in _form(cell) for cell in first[:2])
    if numbered and all(_form(first[at]) in map(_form, columns[at]) for at in range(grid.width)):
        return False
    if chance < 0.05:
        return True
    raise ReadError(
        f"cannot tell whether {grid.unit} {grid.lines[0]} ({quote_some(first)}) names the columns "
        "or is data. Pass `header=True` or `header=False`"
    )


def _form(cell: str) -> str:
    """'Apis mellifera' -> 'Aa a', 'u17' -> 'a9'."""
    return re.sub(r"\d+", "9", re.sub("[A-Z]+", "A", re.sub(r"[^\W\dA-Z_]+", "a", cell)))
