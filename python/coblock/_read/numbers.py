"""Numbers as people write them: decimal commas, grouped thousands, the typographic minus."""

from __future__ import annotations

from dataclasses import replace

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


def _first_match(texts: pa.ChunkedArray, pattern: str, but_not: str | None = None) -> str | None:
    found = texts.filter(pc.match_substring_regex(texts, pattern))
    if but_not:
        found = found.filter(pc.invert(pc.match_substring_regex(found, but_not)))
    return found[0].as_py() if len(found) else None


def _place(grid: Grid, text: str) -> str:
    return grid.place(pc.index(grid.cells, text).as_py())


def _contains(cells: pa.Array, mark: str) -> bool:
    # The buffer of a slice holds its neighbours too, so this can only err towards a closer look.
    return len(cells) > 0 and mark.encode() in cells.buffers()[2].to_pybytes()


def find_decimal(
    grid: Grid, stored: NDArray[np.bool_] | None, sep: str | None, remarks: Remarks
) -> str:
    """The decimal mark: the one that some text proves, since 1,234 alone can be read both ways."""
    point, comma = _pattern("."), _pattern(",")
    has_commas = any(_contains(chunk, ",") for chunk in grid.cells.chunks)
    if not has_commas and sep != ";":
        return "."
    if stored is not None:
        grid = replace(grid, cells=pc.if_else(stored, "", grid.cells))
    texts = pa.chunked_array([pc.unique(chunk) for chunk in grid.cells.chunks], pa.string())
    proves_comma = _first_match(texts, comma, but_not=point)
    proves_point = _first_match(texts, point, but_not=comma)
    if proves_comma and proves_point:
        raise ReadError(
            f"{_place(grid, proves_comma)} has a decimal comma ({quote(proves_comma)}) but "
            f"{_place(grid, proves_point)} has a decimal point ({quote(proves_point)}). "
            "Write all numbers the same way"
        )
    if proves_point:
        return "."
    either = proves_comma or _first_match(texts, _SIGN + r"\d+,\d+$")
    if not either:
        # Files with semicolons often come from countries where 1.234 is over a thousand.
        if sep == ";" and (doubt := _first_match(texts, _SIGN + r"[1-9]\d{0,2}\.\d{3}$")):
            remarks.warnings.append(
                f"{_place(grid, doubt)}: the point in {quote(doubt)} was read as a decimal mark. "
                'If it marks thousands, pass `decimal=","`.'
            )
        return "."
    if not proves_comma and sep != ";":
        raise ReadError(
            f"{_place(grid, either)}: the comma in {quote(either)} can mark thousands or "
            'decimals. Pass `decimal="."` for thousands, or `decimal=","`'
        )
    remarks.notes.append('Commas in numbers mark decimals; with `decimal="."`, thousands.')
    return ","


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
