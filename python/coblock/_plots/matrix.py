"""The reordered data and its blocks. Clusters stand in the order of the merge tree."""

from __future__ import annotations

from collections.abc import Sized
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from coblock._fit_record import FitRecord
from coblock._plots.colours import draw_key, paint
from coblock._plots.keys import Key, draw_keys, missing_key, points_for
from coblock._plots.panels import Panel, panels_of
from coblock._plots.text import SMALL, as_plain_text, name_parts, size_in_points
from coblock._wording import counted, short_names

_LINE_COLOUR = "#C51B2F"
_PIXEL_LIMITS = (200, 2000)
_SMALLEST_FONT = 5.0
_MOST_NAMES = 90
_MARGIN_INCHES = 3.0
# The colour bar and the other side's names take about this much from the Axes once it is laid out.
_ROOM_LEFT = 0.88
_HEIGHT_LEFT = 0.66  # of a figure, between the names above and below
_USUAL_KEYS = 1.2  # inches that any figure can spare
_MOST_KEYS = 8.0


def inches_for_names(names: Sized | None) -> float:
    """How long a side of the figure must be to show these names; 0 if there are too many."""
    if names is None or len(names) > _MOST_NAMES:
        return 0.0
    return len(names) * SMALL / 72 + _MARGIN_INCHES


def inches_for_keys(fit: FitRecord, height: float) -> float:
    """How much wider a figure of this height must be for the keys of the parts."""
    if "parts" not in fit._data:
        return 0.0
    # The blocks' keys are about as large as the cells', and take no pass over the pixels.
    keys = _keys(panels_of(fit, fit._call("block_picture")))
    inches = points_for(keys, 72 * height * _HEIGHT_LEFT) / 72
    return float(np.clip(inches - _USUAL_KEYS, 0, _MOST_KEYS))


def draw_matrix(fit: FitRecord, ax: Axes, residuals: bool = False) -> None:
    # The engine bins to about the Axes' own pixels, since more could not be shown.
    size = int(np.clip(max(ax.bbox.size), *_PIXEL_LIMITS))
    picture = fit._call("picture", size=size, hierarchy=fit._hierarchy, residuals=residuals)
    panels = panels_of(fit, picture)
    n_rows, rows = len(fit.row_labels), panels[0].picture
    across, down = _draw_keys(ax, panels)
    for panel in panels:
        shown, interpolation = _resampling(panel.pixels, ax, panel.width / panels[-1].edges[-1])
        ax.imshow(
            shown,
            extent=(panel.left, panel.edges[-1], n_rows, 0),
            origin="upper",
            aspect="auto",
            interpolation=interpolation,
            interpolation_stage="rgba",
            **paint(panel.picture["scale"]),
        )
    _draw_frames(ax, panels, rows["row_breaks"])
    _name_nodes(ax, 0, down, [(rows["row_order"], 0, n_rows)], fit.row_names)
    columns = [(panel.picture["col_order"], panel.left, panel.width) for panel in panels]
    _name_nodes(ax, 1, across, columns, fit.col_names)
    ax.set(
        title=picture["title"],
        xlabel=counted(int((fit.col_labels >= 0).sum()), "column"),
        ylabel=counted(n_rows, "row"),
    )


def draw_blocks(fit: FitRecord, ax: Axes) -> None:
    picture = fit._call("block_picture")
    panels, rows = panels_of(fit, picture), fit._hierarchy["row_order"]
    row_edges = np.append(0, np.cumsum(np.bincount(fit.row_labels)[rows]))
    across, down = _draw_keys(ax, panels)
    for panel in panels:
        values = panel.picture["values"].reshape(len(rows), -1)
        shown = values[np.ix_(rows, panel.clusters - panel.clusters.min())]
        colours = paint(panel.picture["scale"])
        ax.pcolormesh(panel.edges, row_edges, shown, rasterized=True, **colours)
    _draw_frames(ax, panels, row_edges[1:])
    _number_clusters(ax, 0, down, [(rows, row_edges)])
    _number_clusters(ax, 1, across, [(panel.clusters, panel.edges) for panel in panels])
    ax.set(title=picture["title"], xlabel="column clusters", ylabel="row clusters")


def _draw_keys(ax: Axes, panels: list[Panel]) -> tuple[float, float]:
    """Gives the width and the height, in points, that are left for the panels."""
    width, height = size_in_points(ax)
    if panels[0].name is None:
        draw_key(ax, panels[0].picture["scale"])
        return _ROOM_LEFT * width, _ROOM_LEFT * height
    draw_keys(ax, _keys(panels), _ROOM_LEFT * height)
    return size_in_points(ax)[0], _ROOM_LEFT * height


def _keys(panels: list[Panel]) -> list[Key]:
    keys = []
    for panel in panels:
        scale = panel.picture["scale"]
        caption = panel.picture.get("caption", scale["title"])
        keys.append(Key.of(panel.name or "", caption, scale))
    return keys + missing_key([panel.picture["scale"] for panel in panels])


def _resampling(pixels: np.ndarray, ax: Axes, share: float) -> tuple[np.ndarray, str]:
    """Sharp cells where each has a few pixels; else blended ones, so that none is dropped."""
    per_cell = np.divide((ax.bbox.height, share * ax.bbox.width), pixels.shape)
    if per_cell.min() >= 3:
        return pixels, "nearest"
    # Blending works on both axes, and would smear cells that are larger than a pixel.
    down, across = np.where(per_cell > 1, np.ceil(1.5 * per_cell), 1).astype(int)
    return pixels.repeat(down, axis=0).repeat(across, axis=1), "hanning"


def _draw_frames(ax: Axes, panels: list[Panel], row_ends: np.ndarray) -> None:
    """The lines between clusters, and for each part its outline and its name."""
    n_rows, inner = row_ends[-1], np.concatenate([panel.edges[1:-1] for panel in panels])
    # Hundreds of full lines would hide the data.
    strength = float(np.clip(20 / max(len(row_ends), len(inner) + 1), 0.2, 1))
    style: dict[str, Any] = {"colors": _LINE_COLOUR, "alpha": strength, "linewidth": strength}
    ax.hlines(row_ends[:-1], 0, panels[-1].edges[-1], **style)
    ax.vlines(inner, 0, n_rows, **style)
    ax.set(xlim=(0, panels[-1].edges[-1]), ylim=(n_rows, 0))
    ax.grid(False)
    if panels[0].name is None:
        return
    ax.spines[:].set_visible(False)
    for panel in panels:
        outline = Rectangle((panel.left, 0), panel.width, n_rows, fill=False, lw=0.6, clip_on=False)
        ax.add_patch(outline)
    name_parts(ax, [p.name or "" for p in panels], [(p.left, p.edges[-1]) for p in panels])


def _name_nodes(
    ax: Axes,
    side: int,
    points: float,
    runs: list[tuple[np.ndarray, float, float]],
    names: list[Any] | None,
) -> None:
    """Each run is some nodes in their order, with where they start and how far they reach."""
    unit = points / sum(runs[-1][1:])
    at: list[float] = []
    labels: list[str] = []
    least = np.inf
    for order, start, reach in runs:
        step = reach / len(order)
        if unit * step >= _SMALLEST_FONT:
            at.extend(start + step * (np.arange(len(order)) + 0.5))
            labels += short_names(node if names is None else names[node] for node in order)
            least = min(least, unit * step)
    _set_labels(ax, side, np.array(at), labels, least)


def _number_clusters(
    ax: Axes, side: int, points: float, runs: list[tuple[np.ndarray, np.ndarray]]
) -> None:
    """Each run is some clusters in their order, with their edges."""
    order, starts, ends = (
        np.concatenate(pieces)
        for pieces in zip(*((own, edges[:-1], edges[1:]) for own, edges in runs), strict=True)
    )
    rooms = points * (ends - starts) / ends[-1]
    wide = rooms >= SMALL
    labels = [str(cluster) for cluster in order[wide]]
    _set_labels(ax, side, (starts + ends)[wide] / 2, labels, rooms[wide].min(initial=np.inf))


def _set_labels(ax: Axes, side: int, at: np.ndarray, labels: list[str], room: float) -> None:
    """`room` is the least distance between two labels, in points."""
    axis = ax.xaxis if side else ax.yaxis
    too_wide = 0.65 * SMALL * max(map(len, labels), default=0) > room
    axis.set_tick_params(length=0)
    axis.set_ticks(
        at,
        labels,
        fontsize=min(SMALL, room),
        rotation=90 if side and too_wide else 0,
        **as_plain_text(labels),
    )
