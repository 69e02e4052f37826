"""Colour scales that suit the model and that colour-blind readers can follow."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import (
    Colormap,
    LinearSegmentedColormap,
    ListedColormap,
    Normalize,
    PowerNorm,
)
from matplotlib.patches import Patch

from coblock._plots.text import SMALL, as_plain_text
from coblock._summary import category_name

if TYPE_CHECKING:
    from coblock._fit import Fit

MISSING = "#C4C4C4"
# Okabe and Ito's palette, less black and grey.
DISTINCT = ("#E69F00", "#0072B2", "#009E73", "#F0E442", "#CC79A7", "#56B4E9", "#D55E00")
ORANGE, BLUE, _, _, _, SKY, VERMILION = DISTINCT
BLUES = LinearSegmentedColormap.from_list(
    "coblock", ["white", "#C6DBEF", "#4292C6", "#08519C", "#08285A"]
)

_ORDERED = mpl.colormaps["viridis_r"]
_MOST_SWATCH_LABELS = 20
# A few outliers would otherwise leave one colour for all the other cells.
_CLIPPED_SHARE = 0.005


@dataclass(frozen=True)
class Scale:
    colours: Colormap
    norm: Normalize
    labels: list[str] | None = None  # for values that are ranks of categories
    title: str = ""
    ticks: list[float] | None = None

    @property
    def arguments(self) -> dict[str, Any]:
        """For imshow and pcolormesh."""
        return {"cmap": self.colours.with_extremes(bad=MISSING), "norm": self.norm}


def scale_of_cells(fit: Fit, pixels: np.ndarray) -> Scale:
    """For the 2-d `pixels` of the engine's picture."""
    binned = pixels.shape != (len(fit.row_labels), len(fit.col_labels))
    if fit.categories is not None:
        return replace(swatches(fit.categories), title="commonest in a pixel" if binned else "")
    if fit.model == "bernoulli" and not binned:
        return swatches([0, 1])
    return replace(gradient(fit.model, pixels), title="mean in a pixel" if binned else "")


def gradient(model: str, values: np.ndarray) -> Scale:
    """For cells or block means that are numbers."""
    seen = values[np.isfinite(values)]
    if model in ("gaussian", "categorical"):
        colours = mpl.colormaps["viridis"] if model == "gaussian" else _ORDERED
        return Scale(colours, Normalize(*_central_range(seen)))
    positive = seen[seen > 0]
    if not positive.size or (model == "bernoulli" and positive.max() > 0.5):
        return Scale(BLUES, Normalize(0, 1))
    # Counts are skewed, and a binned sparse matrix is nearly empty: roots show the small values.
    top = float(np.quantile(positive, 1 - _CLIPPED_SHARE, method="higher"))
    root = 4 if top > 20 * np.median(positive) else 2
    ticks = [float(f"{top * share**root:.1g}") for share in (0, 0.3, 0.5, 0.7, 0.88)]
    return Scale(BLUES, PowerNorm(1 / root, 0, top), ticks=sorted(set(ticks)))


def swatches(categories: list[Any]) -> Scale:
    """For ranks of `categories`."""
    n = len(categories)
    colours: list[Any]
    if isinstance(categories[0], str) and n <= len(DISTINCT):
        colours = list(DISTINCT[:n])
    elif categories == [0, 1]:
        colours = [BLUES(0.0), BLUES(1.0)]
    elif categories[0] == 0:
        colours = ["white", *_ORDERED(np.linspace(0, 1, n - 1))]
    else:
        colours = list(_ORDERED(np.linspace(0, 1, n)))
    labels = [category_name(category) for category in categories]
    return Scale(ListedColormap(colours), Normalize(-0.5, n - 0.5), labels)


def draw_key(ax: Axes, scale: Scale, values: np.ndarray) -> None:
    """The colour bar, and under it the colour of missing cells if there are any."""
    seen = values[~np.isnan(values)]
    clipped = [(seen < scale.norm.vmin).any(), (seen > scale.norm.vmax).any()]
    share = 0.6 if scale.labels is None else min(0.8, 0.05 * len(scale.labels))
    bar = ax.figure.colorbar(
        ScalarMappable(scale.norm, scale.colours),
        ax=ax,
        ticks=scale.ticks,
        format="{x:,.12g}",
        shrink=share,
        aspect=30 * share,
        pad=0.02,
        anchor=(0, 1),
        panchor=False,
        extend=("neither", "min", "max", "both")[int(clipped[0]) + 2 * int(clipped[1])],
    )
    bar.set_label(scale.title, fontsize=SMALL)
    bar.ax.tick_params(labelsize=SMALL)
    if scale.labels is not None:
        ranks = range(0, len(scale.labels), -(-len(scale.labels) // _MOST_SWATCH_LABELS))
        labels = [scale.labels[rank] for rank in ranks]
        bar.set_ticks(ranks, labels=labels, **as_plain_text(labels))
        bar.ax.tick_params(length=0)
    if seen.size < values.size:
        bar.ax.legend(
            handles=[Patch(facecolor=MISSING, edgecolor="black", linewidth=0.8, label="missing")],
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


def _central_range(values: np.ndarray) -> tuple[float, float]:
    if not values.size:
        return 0.0, 1.0
    low = np.quantile(values, _CLIPPED_SHARE, method="lower")
    high = np.quantile(values, 1 - _CLIPPED_SHARE, method="higher")
    if low == high:
        low, high = values.min(), values.max()
    margin = max(0.5, 1e-3 * abs(low)) if low == high else 0
    return float(low - margin), float(high + margin)
