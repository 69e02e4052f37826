"""Numbers as people write them: decimal commas, grouped thousands, the typographic minus."""

from __future__ import annotations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .grid import Grid
from .messages import ReadError, Remarks, quote

_SIGN = r"^[-+\x{2212}]?"
_SPACES = r" '\x{a0}\x{202f}\x{2009}\x{2019}"
_OTHER_MARK = {".": ",", ",": "."}


def _pattern(decimal: str) -> str:
    grouped = rf"[1-9]\d{{0,2}}([{_SPACES}{_OTHER_MARK[decimal]}]\d{{3}})+"
    return rf"{_SIGN}(({grouped}|\d+)([{decimal}]\d*)?|[{decimal}]\d+)([eE][-+]?\d+)?$"


def _first_match(cells: pa.ChunkedArray, pattern: str, but_not: str | None = None) -> int:
    found = pc.match_substring_regex(cells, pattern)
    if but_not and pc.any(found).as_py():
        found = pc.and_not(found, pc.match_substring_regex(cells, but_not))
    return pc.index(found, True).as_py()


def _contains(cells: pa.Array, mark: str) -> bool:
    # The buffer of a slice holds its neighbours too, so this can only err towards a closer look.
    return len(cells) > 0 and mark.encode() in cells.buffers()[2].to_pybytes()


def find_decimal(grid: Grid, sep: str | None, remarks: Remarks) -> str:
    """The decimal mark: the one that some cell proves, since 1,234 alone can be read both ways."""
    cells, point, comma = grid.cells, _pattern("."), _pattern(",")
    if not any(_contains(chunk, ",") for chunk in cells.chunks):
        if sep == ";":
            _doubt_points(grid, remarks)
        return "."
    proves_comma = _first_match(cells, comma, but_not=point)
    proves_point = _first_match(cells, point, but_not=comma)
    if proves_comma >= 0 and proves_point >= 0:
        raise ReadError(
            f"{grid.place(proves_comma)} has a decimal comma ({quote(grid.text(proves_comma))}) "
            f"but {grid.place(proves_point)} has a decimal point "
            f"({quote(grid.text(proves_point))}). Write all numbers the same way"
        )
    either = _first_match(cells, _SIGN + r"\d+,\d+$")
    if proves_point >= 0 or (proves_comma < 0 and either < 0):
        return "."
    if proves_comma < 0 and sep != ";":
        raise ReadError(
            f"{grid.place(either)}: the comma in {quote(grid.text(either))} can mark thousands or "
            'decimals. Pass `decimal="."` for thousands, or `decimal=","`'
        )
    remarks.notes.append('Commas in numbers mark decimals; with `decimal="."`, thousands.')
    return ","


def _doubt_points(grid: Grid, remarks: Remarks) -> None:
    """Files with semicolons often come from countries where 1.234 is over a thousand."""
    either = _first_match(grid.cells, _SIGN + r"[1-9]\d{0,2}\.\d{3}$")
    if either >= 0 and _first_match(grid.cells, _pattern("."), but_not=_pattern(",")) < 0:
        remarks.warnings.append(
            f"{grid.place(either)}: the point in {quote(grid.text(either))} was read as a decimal "
            'mark. If it marks thousands, pass `decimal=","`.'
        )


def parse_numbers(cells: pa.Array, decimal: str) -> NDArray[np.float64]:
    """Each cell's number, or NaN where it has none."""
    if decimal == ".":
        try:
            return cells.cast(pa.float64()).to_numpy()
        except pa.ArrowInvalid:
            pass
    encoded = cells.dictionary_encode()
    texts = encoded.dictionary
    texts = pc.if_else(pc.match_substring_regex(texts, _pattern(decimal)), texts, None)
    texts = pc.replace_substring_regex(texts, f"[{_SPACES}+{_OTHER_MARK[decimal]}]", "")
    texts = pc.replace_substring(pc.replace_substring(texts, ",", "."), "\u2212", "-")
    numbers = texts.cast(pa.float64()).to_numpy(zero_copy_only=False)
    return numbers[encoded.indices.to_numpy()]
