"""Users' names in a plot: never typeset as mathematics, and in a font that has their letters."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.ft2font import FT2Font

SMALL = 8.0  # points


def as_plain_text(texts: Iterable[str]) -> dict[str, Any]:
    """Text properties under which `texts` appear as they are written."""
    properties: dict[str, Any] = {"parse_math": False, "usetex": False}
    unusual = {letter for text in texts for letter in text if not letter.isascii()}
    if fallbacks := _families_for(frozenset(unusual)):
        properties["fontfamily"] = [*mpl.rcParams["font.family"], *fallbacks]
    return properties


def size_in_points(ax: Axes) -> tuple[float, float]:
    """The width and height of the Axes."""
    points_per_pixel = 72 / ax.figure.dpi
    return ax.bbox.width * points_per_pixel, ax.bbox.height * points_per_pixel


@lru_cache(maxsize=32)
def _families_for(letters: frozenset[str]) -> tuple[str, ...]:
    """Installed fonts that have the letters which the default font lacks."""
    lacking = _lacking(font_manager.findfont(font_manager.FontProperties()), letters)
    upright = [
        font
        for font in font_manager.fontManager.ttflist
        # "Last Resort" has every letter, each as a box.
        if font.style == "normal" and font.weight == 400 and "Last Resort" not in font.name
    ]
    families = []
    for font in sorted(upright, key=lambda font: ("Sans" not in font.name, font.name)):
        if not lacking:
            break
        still_lacking = _lacking(font.fname, lacking)
        if still_lacking != lacking:
            families.append(font.name)
            lacking = still_lacking
    return tuple(families)


def _lacking(font_file: str, letters: frozenset[str]) -> frozenset[str]:
    try:
        font = FT2Font(str(font_file))
    except (OSError, RuntimeError):  # removed since matplotlib listed it
        return letters
    return frozenset(letter for letter in letters if not font.get_char_index(ord(letter)))
