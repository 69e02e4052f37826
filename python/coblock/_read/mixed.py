"""A table whose columns are of several kinds: numbers, true and false, dates or text."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from . import values
from .grid import Grid
from .messages import Remarks, counted, quote, quote_some
from .numbers import find_decimal
from .options import Options

_ISO_DATE = r"^\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?$"  # as a workbook's dates are spelt, too
_INFINITY = r"^[-+]?inf(inity)?$"
_FEW_CODES = 10  # beside no more distinct numbers, a word is a further code, as in 0, 1, "2+"


def read_columns(grid: Grid, sep: str | None, options: Options, remarks: Remarks) -> pd.DataFrame:
    stored = grid.stored_numbers()
    decimal = options.decimal or find_decimal(grid, stored, sep, remarks)
    numbers, kinds = values.classify(grid, stored, decimal, options)
    values.note_gaps(values.count_kinds(kinds), options, remarks)
    columns, by_kind = {}, dict[str, list[str]]()
    for at in range(grid.width):
        own = slice(at, None, grid.width)
        kind, columns[at] = _column(grid, at, numbers[own], kinds[own], options, remarks)
        by_kind.setdefault(kind, []).append(grid.name(at) or str(grid.positions[at]))
    remarks.notes += [
        f"Read {counted(len(names), 'column')} as {kind}: {quote_some(names)}."
        for kind, names in by_kind.items()
    ]
    return pd.DataFrame(columns)


def _column(
    grid: Grid,
    at: int,
    numbers: NDArray[np.float64],
    kinds: NDArray[np.int8],
    options: Options,
    remarks: Remarks,
) -> tuple[str, Any]:
    """What the column holds, in words, and its cells."""
    is_zero = (kinds == values.EMPTY) & (options.empty == "zero")
    present = (kinds != values.EMPTY) & (kinds != values.MISSING)
    if (kinds[present] == values.NUMBER).all() and not np.isinf(numbers).any():
        return "numbers", np.where(is_zero, 0.0, numbers)
    column = grid.columns([at])
    texts = pc.if_else(pa.array(present), column.cells, None)
    distinct = pc.unique(texts).drop_null()
    infinite = np.asarray(pc.match_substring_regex(column.cells, _INFINITY, ignore_case=True))
    if ((kinds == values.NUMBER) | infinite)[present].all():
        values.refuse_infinity(column, np.where(infinite & present, np.inf, numbers))
    # Other words, such as yes and no, are text to pandas and to R.
    if set(pc.ascii_lower(distinct[:100]).to_pylist()) <= {"true", "false"}:
        truth, missing = kinds == values.TRUE, ~(present | is_zero)
        return "true and false", pd.arrays.BooleanArray(truth, missing) if missing.any() else truth
    if pc.all(pc.match_substring_regex(distinct, _ISO_DATE)).as_py():
        dates = pd.to_datetime(texts.to_numpy(), format="ISO8601", utc=True, errors="coerce")
        if dates.notna().sum() == present.sum():
            return "dates", dates.tz_localize(None)
    _warn_of_strays(column, numbers, present, remarks)
    cells = pc.if_else(pa.array(is_zero), "0", texts).to_pandas()
    return "text", cells.where(cells.notna())  # NaN, where pandas 2 would have None


def _warn_of_strays(
    column: Grid, numbers: NDArray[np.float64], present: NDArray[np.bool_], remarks: Remarks
) -> None:
    is_number = ~np.isnan(numbers)
    strays = present & ~is_number
    if strays.sum() < is_number.sum() and len(np.unique(numbers[is_number])) > _FEW_CODES:
        cell = int(strays.argmax())
        remarks.warnings.append(
            f"{column.place(cell)}: {quote(column.text(cell))} is not a number, so the column was "
            f"read as text. Correct it, or pass {values.as_missing(column.text(cell))}."
        )
