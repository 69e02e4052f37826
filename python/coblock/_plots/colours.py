"""Paints the engine's colour scales."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize, PowerNorm
from matplotlib.patches import Patch

from coblock._engine import Record
from coblock._plots.text import SMALL, as_plain_text, size_in_points

# For lines: Okabe and Ito's palette, less black and grey.
DISTINCT = ("#E69F00", "#0072B2", "#009E73", "#F0E442", "#CC79A7", "#56B4E9", "#D55E00")
ORANGE, BLUE, _, _, _, SKY, VERMILION = DISTINCT

# In points: the mean width of a letter, and how far the key for missing cells passes the bar.
_LETTER = 0.55 * SMALL
_MISSING_OVERHANG = 5.5 * SMALL


def paint(scale: Record) -> dict[str, Any]:
    """The `cmap` and `norm` for imshow and pcolormesh."""
    power, limits = scale["power"], scale["limits"]
    norm = Normalize(*limits) if power == 1 else PowerNorm(power, *limits)
    return {
        "cmap": ListedColormap(scale["colours"]).with_extremes(bad=scale["missing_colour"]),
        "norm": LogNorm(*limits) if scale["logarithmic"] else norm,
    }


def draw_key(ax: Axes, scale: Record) -> None:
    """The colour bar, and under it the colour of missing cells if there are any."""
    has_swatches = scale["kind"] == "swatches"
    share = min(0.8, 0.05 * len(scale["colours"])) if has_swatches else 0.6
    bar = ax.figure.colorbar(
        ScalarMappable(**paint(scale)),
        ax=ax,
        shrink=share,
        aspect=30 * share,
        pad=0.02,
        anchor=(0, 1),
        panchor=False,
        extend=("neither", "min", "max", "both")[scale["below"] + 2 * scale["above"]],
    )
    bar.set_label(scale["title"], fontsize=SMALL, **_title_place(ax, scale, share))
    bar.minorticks_off()
    bar.ax.tick_params(labelsize=SMALL)
    bar.set_ticks(scale["ticks"], labels=scale["labels"], **as_plain_text(scale["labels"]))
    if has_swatches:
        bar.ax.tick_params(length=0)
    if label := scale["missing_label"]:
        colour = scale["missing_colour"]
        bar.ax.legend(
            handles=[Patch(facecolor=colour, edgecolor="black", linewidth=0.8, label=label)],
            loc="upper left",
            bbox_to_anchor=(0, -0.06),
            fontsize=SMALL,
            frameon=False,
            borderpad=0.5,
            borderaxespad=0,
            handlelength=1.2,
            handleheight=1.2,
            handletextpad=0.5,
        )


def _title_place(ax: Axes, scale: Record, share: float) -> dict[str, Any]:
    """A title longer than the bar hangs from its top, clear of the key for missing cells."""
    if _LETTER * len(scale["title"]) <= share * size_in_points(ax)[1]:
        return {}
    if not scale["missing_label"]:
        return {"loc": "top"}
    # Half, since the labels' letters may be narrow ones.
    labels = 0.5 * _LETTER * max(map(len, scale["labels"]))
    return {"loc": "top", "labelpad": max(_LETTER, _MISSING_OVERHANG - labels)}
