"""The sampler's result: the probability of each (K, G), and the chains."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from coblock._engine import call
from coblock._plots.colours import DISTINCT, draw_key, paint
from coblock._plots.text import SMALL, size_in_points
from coblock._posterior_record import PosteriorRecord

TRACED = {"icl": "ICL", "n_row_clusters": "K", "n_col_clusters": "G"}


def draw_sizes(posterior: PosteriorRecord, ax: Axes) -> None:
    found = posterior.n_clusters_posterior
    pairs = np.array(list(found))
    # With a ring of empty cells, so that a certain (K, G) does not fill the plot.
    low, high = np.maximum(pairs.min(axis=0) - 1, 1), pairs.max(axis=0) + 1
    grid = np.zeros(high - low + 1)
    grid[tuple((pairs - low).T)] = list(found.values())
    scale = call("probability_scale", top=grid.max())
    extent = (low[1] - 0.5, high[1] + 0.5, low[0] - 0.5, high[0] + 0.5)
    ax.imshow(
        grid, extent=extent, origin="lower", aspect="auto", interpolation="none", **paint(scale)
    )
    width, height = size_in_points(ax)
    if width / grid.shape[1] >= 4 * SMALL and height / grid.shape[0] >= 1.5 * SMALL:
        for (k, g), probability in found.items():
            text = "<0.01" if probability < 0.005 else f"{probability:.2f}"
            colour = "white" if probability > 0.45 * grid.max() else "black"
            ax.text(g, k, text, color=colour, fontsize=SMALL, ha="center", va="center")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    ax.grid(False)
    ax.set(
        xlabel="column clusters, G",
        ylabel="row clusters, K",
        title="Posterior of the numbers of clusters",
    )
    draw_key(ax, scale)


def draw_chains(posterior: PosteriorRecord, ax: Axes, of: str) -> None:
    chains = posterior.trace.groupby("chain")
    for i, (chain, draws) in enumerate(chains):
        colour = DISTINCT[i % len(DISTINCT)]
        ax.plot(
            draws["iteration"], draws[of], color=colour, alpha=0.6, lw=0.6, label=f"chain {chain}"
        )
    if chains.ngroups <= len(DISTINCT):
        ax.margins(y=0.12)
        legend = ax.legend(loc="upper center", ncols=4, frameon=False, fontsize=SMALL)
        for line in legend.get_lines():
            line.set(linewidth=2, alpha=1)
    ax.yaxis.set_major_locator(MaxNLocator(integer=of != "icl", min_n_ticks=1))
    ax.ticklabel_format(style="plain", useOffset=False)
    title = f"R-hat {posterior.r_hat[of]:.3f}, effective sample size {posterior.ess[of]:,.0f}"
    ax.set(xlabel="iteration", ylabel=TRACED[of], title=title)
