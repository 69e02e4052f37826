"""The keys of several panels, each under its name, in columns beside the Axes."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.offsetbox import AnchoredOffsetbox, DrawingArea
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from coblock._engine import Record
from coblock._plots.text import SMALL, as_plain_text, size_in_points, width_in_ems

# In units of the font size.
_LINE, _SWATCH, _INDENT, _GUTTER = 1.25, 1.0, 1.4, 1.0
_FONT_SIZES = (SMALL, 7.0, 6.0, 5.0)
_MOST_WIDTH = 0.55  # of the Axes
_CAPTION_LETTERS = 22
_RAMP_LINES, _RAMP_STEPS = 4, 32


@dataclass(frozen=True)
class Key:
    name: str
    caption: list[str]
    labels: list[str]  # one for each line of colours
    colours: list[str]  # one for each label, or the steps of a ramp from the top
    is_ramp: bool = False

    @classmethod
    def of(cls, name: str, caption: str, scale: Record) -> Key:
        lines, colours = textwrap.wrap(caption, _CAPTION_LETTERS), scale["colours"]
        if scale["kind"] == "swatches":  # of very many, the ticks name a selection
            return cls(name, lines, scale["labels"], [colours[int(at)] for at in scale["ticks"]])
        steps = np.linspace(len(colours) - 1, 0, _RAMP_STEPS).round().astype(int)
        return cls(name, lines, scale["names"][::-1], [colours[at] for at in steps], True)

    @property
    def height(self) -> float:
        body = _RAMP_LINES if self.is_ramp else len(self.labels)
        return _LINE * (bool(self.name) + len(self.caption) + body + 0.5)

    @property
    def width(self) -> float:
        return _GUTTER + max(
            width_in_ems([self.name], weight="bold"),
            width_in_ems(self.caption),
            _INDENT + width_in_ems(self.labels),
        )


def missing_key(scales: list[Record]) -> list[Key]:
    """Missing cells have one colour in all the panels."""
    found = [scale for scale in scales if scale["missing_label"]]
    return [Key("", [], [scale["missing_label"]], [scale["missing_colour"]]) for scale in found[:1]]


def points_for(keys: list[Key], height: float) -> float:
    """The width that the keys would like, beside an Axes that is so many points high."""
    return SMALL * sum(map(_width, _columns(keys, height / SMALL)))


def draw_keys(ax: Axes, keys: list[Key], height: float) -> None:
    """In columns of so many points. It takes the room from `ax`, as a colour bar does."""
    width = size_in_points(ax)[0]
    size, columns = _fitted(keys, _MOST_WIDTH * width, height)
    lefts = np.cumsum([_GUTTER, *map(_width, columns)])
    top = max(sum(key.height for key in column) for column in columns)
    area = DrawingArea(size * (lefts[-1] - _GUTTER), size * top)
    for left, column in zip(lefts, columns, strict=False):
        y = top
        for key in column:
            _draw(area, key, left, y, size)
            y -= key.height
    box = AnchoredOffsetbox("upper left", child=area, pad=0, borderpad=0, frameon=False)
    box.set_bbox_to_anchor(Bbox.from_bounds(1, 1, 0, 0), ax.transAxes)
    box.set_clip_on(False)
    ax.add_artist(box)
    in_layout = ax.get_in_layout()
    ax.set_position(ax.get_position().shrunk(1 - min(_MOST_WIDTH, area.width / width), 1))
    ax.set_in_layout(in_layout)


def _fitted(keys: list[Key], width: float, height: float) -> tuple[float, list[list[Key]]]:
    """The largest font in which all fit; failing that, the keys that fit in the smallest."""
    for size in _FONT_SIZES:
        columns = _columns(keys, height / size)
        ends = size * np.cumsum(list(map(_width, columns)))
        if ends[-1] <= width:
            return size, columns
    columns = columns[: max(1, int((ends <= width).sum()))]
    if lacking := len(keys) - sum(map(len, columns)):
        columns[-1][-1] = Key("", ["no room", f"for {lacking + 1:,}", "more"], [], [])
    return size, columns


def _columns(keys: list[Key], height: float) -> list[list[Key]]:
    columns: list[list[Key]] = []
    free = -1.0
    for key in keys:
        if key.height > free:
            columns.append([])
            free = height
        columns[-1].append(key)
        free -= key.height
    return columns


def _width(column: list[Key]) -> float:
    return max(key.width for key in column)


def _draw(area: DrawingArea, key: Key, left: float, top: float, size: float) -> None:
    def write(x: float, y: float, words: str, **style: Any) -> None:
        style |= as_plain_text([words])
        area.add_artist(Text(size * x, size * y, words, size=size, va="center_baseline", **style))

    def box(y: float, height: float, **style: Any) -> None:
        corner = size * left, size * y
        area.add_artist(Rectangle(corner, size * _SWATCH, size * height, lw=0.4, **style))

    y = top - _LINE / 2
    for words, weight in [(key.name, "bold"), *((line, "normal") for line in key.caption)]:
        if words:
            write(left, y, words, weight=weight)
            y -= _LINE
    span = _LINE * ((_RAMP_LINES if key.is_ramp else len(key.labels)) - 1)
    places = np.linspace(y, y - span, len(key.labels))
    for at, label in zip(places, key.labels, strict=True):
        write(left + _INDENT, at, label)
    if key.is_ramp:
        step = span / len(key.colours)
        for i, colour in enumerate(key.colours):
            box(y - step * (i + 1), step, color=colour)
        box(y - span, span, fill=False, edgecolor="black")
    else:
        for at, colour in zip(places, key.colours, strict=True):
            box(at - _SWATCH / 2, _SWATCH, facecolor=colour, edgecolor="black")
