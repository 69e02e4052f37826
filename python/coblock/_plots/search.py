"""How the search went: the best run's progress, and where all runs ended."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from coblock._fit_record import FitRecord
from coblock._plots.colours import BLUE, SKY, VERMILION
from coblock._wording import counted


def draw_trace(fit: FitRecord, ax: Axes) -> None:
    trace = fit._record["trace"]
    icls = trace["icl"]
    ax.plot(icls, color=BLUE, marker="." if len(icls) <= 200 else None)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.ticklabel_format(style="plain", useOffset=False)
    k, g = trace["n_row_clusters"][-1], trace["n_col_clusters"][-1]
    title = f"The best run: {k:,} x {g:,} clusters, ICL {icls[-1]:,.2f}"
    ax.set(xlabel="step", ylabel="ICL", title=title)


def draw_runs(fit: FitRecord, ax: Axes) -> None:
    icls = fit.run_icls
    best = float(icls.max())
    # Runs that reach one optimum can differ in the last bits.
    if np.ptp(icls) <= 1e-9 * max(1, abs(best)):
        edges = best + np.arange(-4.5, 5)
    else:
        edges = np.histogram_bin_edges(icls, int(np.clip(len(icls) // 2, 5, 30)))
    ax.hist(icls, edges.tolist(), color=SKY, edgecolor="white")
    ax.axvline(best, color=VERMILION)
    ax.xaxis.set_major_locator(MaxNLocator(6))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.ticklabel_format(style="plain", useOffset=False)
    title = f"{counted(len(icls), 'run')}, the best at {best:,.2f}"
    ax.set(xlabel="ICL", ylabel="runs", title=title)
