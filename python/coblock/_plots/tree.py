"""The merge hierarchy: the rows' tree and each part's tree of columns, on one scale."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import StrMethodFormatter

from coblock._engine import Record
from coblock._fit_record import FitRecord
from coblock._plots.colours import BLUE, VERMILION
from coblock._plots.panels import clusters_by_part
from coblock._plots.text import SMALL, name_parts, size_in_points
from coblock._wording import counted, short_names


def draw_tree(fit: FitRecord, ax: Axes) -> None:
    merges = fit._hierarchy
    k, g = fit.n_clusters
    gap = max(1.0, 0.05 * (k + g))
    width = k + gap + g
    room = size_in_points(ax)[0] / width
    sides = (
        (merges["row_order"], 0.5, "row cluster", BLUE),
        (merges["col_order"], k + gap + 0.5, "column cluster", VERMILION),
    )
    ticks: list[float] = []
    labels: list[str] = []
    for side, (order, start, noun, colour) in enumerate(sides):
        leaves = start + np.arange(len(order))
        branches = _branches(merges, side, leaves[np.argsort(order)])
        ax.add_collection(
            LineCollection(
                branches,
                colors=colour,
                linewidth=float(np.clip(room / 3, 0.5, 1.5)),
                label=counted(len(order), noun),
            ),
            autolim=False,
        )
        if room >= SMALL:
            ax.scatter(leaves, np.zeros(len(order)), s=8, color=colour, clip_on=False, zorder=3)
            ticks += leaves.tolist()
            labels += map(str, order)

    ax.set(
        xlim=(-0.01 * width, 1.01 * width),
        ylim=(0, 1.5 * merges["height"].max(initial=1)),
        ylabel="ICL lost by merging",
        title="Merge hierarchy",
    )
    # The last merges cost thousands of times more than the first.
    ax.set_yscale("symlog", linthresh=1, linscale=0.4)
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    ax.set_xticks(ticks, labels, fontsize=SMALL, rotation=0 if room >= 1.5 * SMALL else 90)
    ax.spines[["top", "right"]].set_visible(False)
    if "parts" in fit._data:
        edges = k + gap + np.cumsum([0, *map(len, clusters_by_part(fit))])
        ax.vlines(edges[1:-1], *ax.get_ylim(), colors="0.85", linewidth=0.5)
        names = short_names(part["name"] for part in fit._data["parts"])
        name_parts(ax, names, list(pairwise(edges)))
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.05), ncols=2, frameon=False)


def _branches(merges: Record, side: int, leaves: np.ndarray) -> list[list[tuple[float, float]]]:
    """One bracket for each merge; `leaves` holds each cluster's place."""
    tops = [(float(x), 0.0) for x in leaves]
    brackets = []
    for step in np.flatnonzero(merges["side"] == side):
        kept, height = merges["kept"][step], float(merges["height"][step])
        left, right = tops[kept], tops[merges["absorbed"][step]]
        brackets.append([left, (left[0], height), (right[0], height), right])
        tops[kept] = ((left[0] + right[0]) / 2, height)
    return brackets
