"""Users' names in a plot: never typeset as mathematics, and in a font that has their letters."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.ft2font import FT2Font
from matplotlib.textpath import text_to_path

SMALL = 8.0  # points
_SMALLEST_NAME = 4.0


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


def name_parts(
    ax: Axes, names: list[str], spans: list[tuple[float, float]], pad: float = 3.5
) -> None:
    """Writes each name above its span of x: level if all fit so, and else upright."""
    unit = size_in_points(ax)[0] / np.ptp(ax.get_xlim())
    centres = np.mean(spans, axis=1)
    rooms = unit * np.diff(centres)
    widths = SMALL * np.array([width_in_ems([name], "bold") + 0.5 for name in names])
    is_level = ((widths[:-1] + widths[1:]) / 2 <= rooms).all()
    size = SMALL if is_level else min(SMALL, rooms.min())
    if size < _SMALLEST_NAME:
        return
    top = ax.secondary_xaxis("top")
    top.spines[:].set_visible(False)
    top.tick_params(length=0, pad=pad)
    rotation = 0 if is_level else 90
    top.set_xticks(
        centres, names, weight="bold", size=size, rotation=rotation, **as_plain_text(names)
    )


def width_in_ems(texts: Iterable[str], weight: str = "normal") -> float:
    """The width of the widest text, in units of the font size."""
    return max((_width(text, weight) for text in texts if text), default=0.0)


@lru_cache(maxsize=4096)
def _width(text: str, weight: str) -> float:
    family = as_plain_text([text]).get("fontfamily")
    font = font_manager.FontProperties(family=family, weight=weight, size=SMALL)
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / SMALL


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
