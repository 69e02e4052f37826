"""From text cells to values: numbers, yes and no, missing cells, or categories."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from . import limits, words
from .annotation import with_numbers_beside
from .grid import Grid
from .messages import ReadError, Remarks, counted, quote, quote_some
from .numbers import find_decimal, parse_numbers
from .options import Options

NUMBER, EMPTY, MISSING, TRUE, FALSE, WORD = range(6)


class TooManyCategoriesError(ReadError):
    """More texts than one set of categories can hold."""


@dataclass
class Values:
    numbers: NDArray[np.float64]  # row by row; NaN is missing
    levels: list[str] | None = None  # the categories that the numbers index


def read_values(
    grid: Grid,
    stored: NDArray[np.bool_] | None,
    sep: str | None,
    options: Options,
    remarks: Remarks,
) -> Values:
    """`stored` marks the numbers that the file's format spells, always with a decimal point."""
    decimal = options.decimal or find_decimal(grid, stored, sep, remarks)
    numbers, kinds = classify(grid, stored, decimal, options)
    count = count_kinds(kinds)
    note_gaps(count, options, remarks)
    logical = count[TRUE] + count[FALSE]
    if options.categorical and (count[WORD] or logical):
        return _categories(grid, kinds, options, remarks)
    if count[WORD]:
        _refuse_strays(grid, kinds, count)
        _refuse_units(grid, int((kinds == WORD).argmax()))
        return _categories(grid, kinds, options, remarks)
    if logical:
        is_logical = (kinds == TRUE) | (kinds == FALSE)
        other = (kinds == NUMBER) & (numbers != 0) & (numbers != 1)
        if other.any():
            numeric = count[NUMBER] >= logical
            raise _stray(grid, is_logical if numeric else other, numeric)
        numbers[is_logical] = kinds[is_logical] == TRUE
        remarks.notes.append("Read yes and no (y/n, true/false) as 1 and 0.")
    if options.empty == "zero":
        numbers[kinds == EMPTY] = 0
    refuse_infinity(grid, numbers)
    return Values(numbers)


def count_kinds(kinds: NDArray[np.int8]) -> list[int]:
    return [int(np.count_nonzero(kinds == kind)) for kind in range(WORD + 1)]


def refuse_infinity(grid: Grid, numbers: NDArray[np.float64]) -> None:
    if (infinite := np.isinf(numbers)).any():
        cell = int(infinite.argmax())
        raise ReadError(f"{grid.place(cell)}: {quote(grid.text(cell))} is not a finite number")


def as_missing(text: str) -> str:
    """The advice that makes this text a missing cell."""
    example = text if re.fullmatch(r"[\w#/!.*-]+", text) else "TEXT"
    return f'`na_values="{example[:40]}"` if it means missing'


def classify(
    grid: Grid, stored: NDArray[np.bool_] | None, decimal: str, options: Options
) -> tuple[NDArray[np.float64], NDArray[np.int8]]:
    numbers = np.empty(len(grid.cells))
    kinds = np.zeros(len(grid.cells), np.int8)
    na_texts = pa.array(map(str, options.na_values), pa.string())
    is_text = [isinstance(mark, str) for mark in options.na_values]
    na_numbers = np.where(is_text, parse_numbers(na_texts, decimal), parse_numbers(na_texts, "."))
    start = 0
    for chunk in grid.cells.chunks:
        part = slice(start, start + len(chunk))
        start = part.stop
        numbers[part] = parse_numbers(chunk, decimal)
        if stored is not None and decimal != ".":
            numbers[part][stored[part]] = parse_numbers(chunk.filter(stored[part]), ".")
        others = np.flatnonzero(np.isnan(numbers[part]))
        kinds[part][others] = _kinds_of_texts(chunk.take(others), na_texts)
        if options.na_values:
            coded = np.isin(numbers[part], na_numbers)
            if stored is not None:
                coded |= stored[part] & np.asarray(pc.is_in(chunk, na_texts))
            numbers[part][coded], kinds[part][coded] = np.nan, MISSING
    return numbers, kinds


def _kinds_of_texts(texts: pa.Array, na_texts: pa.Array) -> NDArray[np.int8]:
    known = {"": EMPTY}
    for spellings, kind in ((words.MISSING, MISSING), (words.TRUE, TRUE), (words.FALSE, FALSE)):
        known.update(dict.fromkeys(spellings, kind))
    found = pc.index_in(pc.ascii_lower(texts), pa.array(known)).fill_null(len(known))
    kinds = np.array([*known.values(), WORD], np.int8)[found.to_numpy()]
    kinds[np.asarray(pc.is_in(texts, na_texts))] = MISSING
    return kinds


def note_gaps(count: list[int], options: Options, remarks: Remarks) -> None:
    empty = counted(count[EMPTY], "empty cell")
    if count[EMPTY] and options.empty == "zero":
        remarks.notes.append(f"Read {empty} as zero.")
    elif count[EMPTY]:
        remarks.notes.append(f'Read {empty} as missing; `empty="zero"` makes them zeros.')
    if count[MISSING]:
        marked = counted(count[MISSING], "cell")
        remarks.notes.append(f"Read {marked} marked NA, ? or the like as missing.")


def _refuse_strays(grid: Grid, kinds: NDArray[np.int8], count: list[int]) -> None:
    """Words make categories only when the table is made of words."""
    is_word = kinds == WORD
    logical = count[TRUE] + count[FALSE]
    if not count[NUMBER] and not logical:
        return
    table = kinds.reshape(-1, grid.width)
    wordy = is_word.reshape(table.shape).any(axis=0)
    valued = ((table == NUMBER) | (table == TRUE) | (table == FALSE)).any(axis=0)
    if not (wordy & valued).any() and wordy.sum() <= valued.sum() and grid.height > 1:
        column = int(wordy.argmax())
        cell = int(is_word.reshape(table.shape)[:, column].argmax()) * grid.width + column
        texts = np.flatnonzero(wordy).tolist()
        unwanted = grid.references(with_numbers_beside(grid, texts))
        others = f", as {'does' if len(texts) == 2 else 'do'} " * (len(texts) > 1)
        others += ", ".join(map(grid.label, texts[1:6])) + ", ..." * (len(texts) > 6)
        raise ReadError(
            f"{grid.place(cell)}: the column holds text ({quote(grid.text(cell))}){others}, unlike "
            f"the rest of the table. Pass `drop={unwanted}` "
            "for the rest alone; or, to read every cell as a category, `categorical=True`"
        )
    if count[NUMBER] > 0.1 * (count[WORD] + logical):
        raise _stray(grid, is_word, numeric=True)
    if count[WORD] < logical and count[WORD] <= max(1, 0.01 * logical):
        raise _stray(grid, is_word, numeric=False)


def _refuse_units(grid: Grid, cell: int) -> None:
    if re.fullmatch(r"-?[$€£¥] ?-?[\d.,]+|-?[\d.,]+( ?[%$€£¥]| [a-zA-Z]{1,3})", grid.text(cell)):
        raise ReadError(
            f"{grid.place(cell)}: {quote(grid.text(cell))} is not a plain number. Remove the "
            "units, or pass `categorical=True` to read every cell as a category"
        )


def _stray(grid: Grid, strays: NDArray[np.bool_], numeric: bool) -> ReadError:
    cell, others = int(strays.argmax()), int(np.count_nonzero(strays)) - 1
    text = grid.text(cell)
    fixes = (
        f"Correct it, or pass {as_missing(text)}, or "
        "`categorical=True` to read every cell as a category"
    )
    if words.is_number(text) and text.lower().endswith(("inf", "infinity")):
        fixes = f'A cell must be finite; `na_values="{text}"` reads it as missing'
    elif text.startswith("="):
        fixes = "It is a formula with no stored result: recalculate and save it in a spreadsheet"
    elif cell < grid.width and grid.names is None:
        fixes += f". If this {grid.unit} names the columns, pass `header=True`"
    elif strays[: grid.width].sum() > max(1, grid.width / 2):
        fixes = f"If this is a second header or a {grid.unit} of units, delete it"
    wanted = "a number" if numeric else "a yes or a no"
    more = f" (and {counted(others, 'more such cell')})" if others else ""
    return ReadError(f"{grid.place(cell)}: {quote(text)} is not {wanted}{more}. {fixes}")


def _categories(grid: Grid, kinds: NDArray[np.int8], options: Options, remarks: Remarks) -> Values:
    found: set[str] = set()
    numbers = np.full(len(kinds), np.nan)
    present = kinds != MISSING
    cells = grid.cells
    if options.empty == "zero":
        cells = pc.if_else(pc.equal(cells, ""), "0", cells)
    else:
        present &= kinds != EMPTY
    cells = cells.filter(pa.array(present))
    for chunk in cells.chunks:
        found.update(pc.unique(chunk).to_pylist())
        if len(found) > limits.MAX_CATEGORIES:
            raise _too_many_categories(grid)
    levels = sorted(found)
    numbers[present] = pc.index_in(cells, pa.array(levels, pa.string())).to_numpy()
    remarks.notes.append(f"Read the cells as categories: {quote_some(levels)}.")
    spellings: dict[str, str] = {}
    for level in levels:
        if (twin := spellings.setdefault(level.casefold(), level)) != level and len(level) > 1:
            remarks.warnings.append(
                f"{quote(twin)} and {quote(level)} differ only in case, and are two categories."
            )
            break
    return Values(numbers, levels)


def _too_many_categories(grid: Grid) -> ReadError:
    column = max(range(grid.width), key=lambda at: len(set(grid.sample[at])))
    return TooManyCategoriesError(
        f"the cells hold more than the limit of {limits.MAX_CATEGORIES:,} categories, most of "
        f"them in {grid.label(column)}. If that column holds names or free text, leave it out "
        f"with `drop={grid.reference(column)}`"
    )
