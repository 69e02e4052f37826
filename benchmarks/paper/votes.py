"""The 1984 House votes, with a vote not cast counted as no."""

import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import coblock

from .journal import Journal, Result, describe, timed
from .output import new_figure, write_table
from .published import VOTES_ONE_SEED, VOTES_OWN_SEEDS, beside

_OPTIONS = {"model": "bernoulli", "max_clusters": (20, 16)}


def _matrices(fits: dict[str, coblock.Fit]) -> Figure:
    figure = new_figure(10, 7)
    for ax, (search, fit) in zip(figure.subplots(1, len(fits)), fits.items(), strict=True):
        fit.plot("matrix", ax)
        ax.set_title(f"{search}: {fit.n_clusters[0]} x {fit.n_clusters[1]}\nICL {fit.icl:,.2f}")
    return figure


def _histograms(icls: dict[str, np.ndarray]) -> Figure:
    figure = new_figure(9, 2.4)
    bins = np.histogram_bin_edges(np.concatenate(list(icls.values())), 24)
    axes = figure.subplots(1, len(icls), sharex=True, sharey=True)
    for ax, (search, found) in zip(axes, icls.items(), strict=True):
        ax.hist(found, bins, color="#0072B2")
        ax.set(title=search, xlabel="ICL")
        ax.locator_params(axis="x", nbins=4)
    axes[0].set_ylabel("runs")
    return figure


def _sample(y: pd.DataFrame, options: dict[str, Any], picture: Path) -> Result:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # The table gives R-hat.
        posterior, seconds = timed(lambda: coblock.sample(y, threads=1, progress=False, **options))
    figure = new_figure(9, 3.4)
    for kind, ax in zip(("posterior", "trace"), figure.subplots(1, 2), strict=True):
        posterior.plot(kind, ax)
    figure.savefig(picture)
    return describe(posterior.fit, seconds) | {
        "probability": max(posterior.n_clusters_posterior.values()),
        "largest R-hat": max(posterior.r_hat.values()),
        "smallest ESS": round(min(posterior.ess.values())),
        "row splits accepted": posterior.acceptance["row_split"],
        "row combines accepted": posterior.acceptance["row_combine"],
    }


def run_sampler(journal: Journal, iterations: int) -> None:
    y, out, rows = coblock.datasets.house_votes().y, journal.directory, []
    length = {"iterations": iterations, "burn_in": iterations // 5, "seed": 0}
    for start, options in [("random", {"init": "random", "chains": 1}), ("optimum", {"chains": 2})]:
        picture = out / f"votes-sampler-{start}-{iterations}.png"
        work = partial(_sample, y, options | length, picture)
        result = journal.measure({"data": "votes", **options, **length}, work)
        rows.append({"start": start, "chains": options["chains"], **result})
    title = f"Votes: the sampler, {iterations:,} iterations a chain"
    write_table(pd.DataFrame(rows), out, "votes-sampler", title)


def run_searches(journal: Journal) -> None:
    y, out = coblock.datasets.house_votes().y, journal.directory
    same, own, fits, icls = {}, {}, {}, {}
    for seed, search in enumerate(VOTES_ONE_SEED, start=1):
        options = {"search": search, **_OPTIONS}
        _, same[search] = journal.fit("votes", y, runs=10, seed=0, **options)
        fits[search], own[search] = journal.fit("votes", y, runs=10, seed=seed, **options)
        icls[search] = journal.fit("votes", y, runs=100, seed=100 + seed, **options)[0].run_icls
    write_table(beside(VOTES_ONE_SEED, same), out, "votes-one-seed", "Votes: ten runs, one seed")
    write_table(beside(VOTES_OWN_SEEDS, own), out, "votes-own-seeds", "Votes: different seeds")
    spread = [
        {"search": search, "worst": min(found), "median": np.median(found), "best": max(found)}
        for search, found in icls.items()
    ]
    write_table(pd.DataFrame(spread), out, "votes-runs", "Votes: the ICL of 100 runs")
    _matrices(fits).savefig(out / "votes-matrices.png")
    _histograms(icls).savefig(out / "votes-histograms.png")

    priors = [
        {"eta": eta, **journal.fit("votes", y, prior={"eta": eta}, seed=0)[1]}
        for eta in (0.5, 1.0, 2.0)
    ]
    write_table(pd.DataFrame(priors), out, "votes-priors", "Votes: the default search, by prior")
