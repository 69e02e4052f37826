"""The simulation study: how well each method finds five planted blocks as the noise q grows."""

import itertools
import warnings
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from tqdm import tqdm

import coblock

from .. import planted
from .journal import Journal, Result, describe, timed
from .output import new_figure, write_table

_STEPS = 40  # of q, up to 0.5
_START = (20, 20)  # The paper does not state its own.
_STYLES = {
    "sampler": {"color": "#0072B2", "marker": "o"},
    "A0": {"color": "#D55E00", "marker": "s"},
    "A2": {"color": "#009E73", "marker": "x", "linestyle": "--"},
    "default": {"color": "#000000", "marker": "^"},
}


@dataclass(frozen=True)
class Size:
    every: int  # of the 40 values of q
    data_sets: int
    iterations: int


FULL = Size(every=1, data_sets=20, iterations=25_000)
QUICK = Size(every=2, data_sets=3, iterations=5_000)


def _methods(size: Size) -> dict[str, dict[str, Any]]:
    chain = {"iterations": size.iterations, "burn_in": size.iterations // 5, "chains": 1}
    return {
        "sampler": {**chain, "init": "random", "max_clusters": _START},
        "A0": {"search": "A0", "runs": 1, "max_clusters": _START},
        "A2": {"search": "A2", "runs": 1, "max_clusters": _START},
        "default": {},
    }


def _trial(q: float, seed: int, method: str, options: dict[str, Any]) -> Result:
    y, rows, cols = planted.paper(q, seed)
    options = {"model": "bernoulli", "seed": seed, "threads": 1, "progress": False, **options}
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        if method == "sampler":
            fit, seconds = timed(lambda: coblock.sample(y, **options).fit)
        else:
            fit, seconds = timed(lambda: coblock.fit(y, **options))
    return describe(fit, seconds) | {
        "nmi": coblock.nmi(fit.row_labels, rows) + coblock.nmi(fit.col_labels, cols),
        "planted_icl": coblock.icl(y, rows, cols, model="bernoulli"),
        "warned": bool(raised),
    }


def measure(journal: Journal, size: Size) -> pd.DataFrame:
    """A row for each data set and method."""
    steps = range(size.every, _STEPS + 1, size.every)
    plan = list(itertools.product(range(size.data_sets), steps, _methods(size).items()))
    trials = []
    for data_set, step, (method, options) in tqdm(plan, desc="study", disable=None, leave=False):
        task = {"q": step / (2 * _STEPS), "seed": 1000 * step + data_set, "method": method}
        trials.append(
            task | journal.measure(task | options, partial(_trial, **task, options=options))
        )
    return pd.DataFrame(trials)


def _means_by_q(trials: pd.DataFrame, measured: str) -> pd.DataFrame:
    return trials.pivot_table(measured, "q", "method")[list(_STYLES)]


def _figure(trials: pd.DataFrame) -> Figure:
    figure = new_figure(9, 3.6)
    quality, cost = figure.subplots(1, 2)
    for ax, measured in ((quality, "nmi"), (cost, "seconds")):
        for method, means in _means_by_q(trials, measured).items():
            ax.plot(means, label=method, markersize=3, linewidth=1.2, **_STYLES[method])
        ax.set_xlabel("q")
        ax.grid(alpha=0.3)
    quality.set_ylabel("mean NMI, rows + columns")
    cost.set(ylabel="mean seconds", yscale="log")
    quality.legend()
    return figure


def run(journal: Journal, size: Size) -> None:
    trials, out = measure(journal, size), journal.directory
    trials.to_csv(out / "study-trials.csv", index=False)
    nmi = _means_by_q(trials, "nmi").reset_index()
    write_table(nmi, out, "study-nmi", f"Study: mean NMI of {size.data_sets} data sets")
    trials["as good as planted"] = trials["icl"] >= trials["planted_icl"] - 1e-6
    columns = ["seconds", "nmi", "as good as planted", "warned"]
    overall = trials.groupby("method", sort=False)[columns].mean().reset_index()
    write_table(overall, out, "study-methods", "Study: means over all data sets")
    _figure(trials).savefig(out / "study.png")
