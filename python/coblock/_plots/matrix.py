"""The reordered data and its blocks. Clusters stand in the order of the merge tree."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from coblock._fit_record import FitRecord
from coblock._plots.colours import draw_key, paint
from coblock._plots.text import SMALL, as_plain_text, size_in_points
from coblock._wording import counted, short_names

_LINE_COLOUR = "#C51B2F"
_PIXEL_LIMITS = (200, 2000)
_SMALLEST_FONT = 5.0
_MOST_NAMES = 90
_MARGIN_INCHES = 3.0
# The key and the other side's names take about this much from the Axes once it is laid out.
_ROOM_LEFT = 0.88


def inches_for_names(names: list[Any] | None) -> float:
    """How long a side of the figure must be to show these names; 0 if there are too many."""
    if names is None or len(names) > _MOST_NAMES:
        return 0.0
    return len(names) * SMALL / 72 + _MARGIN_INCHES


def draw_matrix(fit: FitRecord, ax: Axes, residuals: bool = False) -> None:
    # The engine bins to about the Axes' own pixels, since more could not be shown.
    size = int(np.clip(max(ax.bbox.size), *_PIXEL_LIMITS))
    picture = fit._call("picture", size=size, hierarchy=fit._hierarchy, residuals=residuals)
    pixels = picture["pixels"].reshape(tuple(map(int, picture["shape"])))
    n_rows, n_cols = len(fit.row_labels), len(fit.col_labels)
    scale = picture["scale"]
    shown, interpolation = _resampling(pixels, ax)
    ax.imshow(
        shown,
        extent=(0, n_cols, n_rows, 0),
        origin="upper",
        aspect="auto",
        interpolation=interpolation,
        interpolation_stage="rgba",
        **paint(scale),
    )
    _draw_cluster_lines(ax, picture["row_breaks"], picture["col_breaks"])
    _name_nodes(ax, 0, picture["row_order"], fit.row_names)
    _name_nodes(ax, 1, picture["col_order"], fit.col_names)
    ax.set(
        title=picture["title"],
        xlabel=counted(n_cols, "column"),
        ylabel=counted(n_rows, "row"),
    )
    draw_key(ax, scale)


def draw_blocks(fit: FitRecord, ax: Axes) -> None:
    picture = fit._call("block_picture")
    values, scale = picture["values"].reshape(fit.n_clusters), picture["scale"]
    orders = fit._hierarchy["row_order"], fit._hierarchy["col_order"]
    row_edges, col_edges = (
        np.append(0, np.cumsum(np.bincount(labels)[order]))
        for labels, order in zip((fit.row_labels, fit.col_labels), orders, strict=True)
    )
    ax.pcolormesh(col_edges, row_edges, values[np.ix_(*orders)], rasterized=True, **paint(scale))
    ax.set(xlim=(0, col_edges[-1]), ylim=(row_edges[-1], 0))
    _draw_cluster_lines(ax, row_edges[1:], col_edges[1:])
    _number_clusters(ax, 0, orders[0], row_edges)
    _number_clusters(ax, 1, orders[1], col_edges)
    ax.set(title=picture["title"], xlabel="column clusters", ylabel="row clusters")
    draw_key(ax, scale)


def _resampling(pixels: np.ndarray, ax: Axes) -> tuple[np.ndarray, str]:
    """Sharp cells where each has a few pixels; else blended ones, so that none is dropped."""
    per_cell = np.divide((ax.bbox.height, ax.bbox.width), pixels.shape)
    if per_cell.min() >= 3:
        return pixels, "nearest"
    # Blending works on both axes, and would smear cells that are larger than a pixel.
    down, across = np.where(per_cell > 1, np.ceil(1.5 * per_cell), 1).astype(int)
    return pixels.repeat(down, axis=0).repeat(across, axis=1), "hanning"


def _draw_cluster_lines(ax: Axes, row_ends: np.ndarray, col_ends: np.ndarray) -> None:
    # Hundreds of full lines would hide the data.
    strength = float(np.clip(20 / max(len(row_ends), len(col_ends)), 0.2, 1))
    style: dict[str, Any] = {"colors": _LINE_COLOUR, "alpha": strength, "linewidth": strength}
    ax.hlines(row_ends[:-1], 0, col_ends[-1], **style)
    ax.vlines(col_ends[:-1], 0, row_ends[-1], **style)
    ax.grid(False)


def _name_nodes(ax: Axes, side: int, order: np.ndarray, names: list[Any] | None) -> None:
    room = size_in_points(ax)[1 - side] * _ROOM_LEFT / len(order)
    if room < _SMALLEST_FONT:
        _set_labels(ax, side, np.empty(0), [], room)
        return
    labels = short_names(node if names is None else names[node] for node in order)
    _set_labels(ax, side, np.arange(len(order)) + 0.5, labels, room)


def _number_clusters(ax: Axes, side: int, order: np.ndarray, edges: np.ndarray) -> None:
    rooms = size_in_points(ax)[1 - side] * _ROOM_LEFT * np.diff(edges) / edges[-1]
    wide = rooms >= SMALL
    centres = (edges[:-1] + edges[1:]) / 2
    labels = [str(cluster) for cluster in order[wide]]
    _set_labels(ax, side, centres[wide], labels, rooms[wide].min(initial=np.inf))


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
