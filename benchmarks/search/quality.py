"""What the default search finds, and in what time."""

from argparse import Namespace
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import coblock

from .. import datasets, planted
from .measure import PAPER_PRIOR, both_nmi, labels_of, size_text, timed_fit

_ROUNDING = 1e-6

# name: the generator but for its seed, the model, and the number of data sets
_PLANTED = {
    "sparse 10,000 x 5,000, 20 x 20 clusters": (
        partial(planted.sparse, 10_000, 5_000, 20, 20, 0.4),
        "bernoulli",
        10,
    ),
    "the same, weaker (0.28 of ties inside)": (
        partial(planted.sparse, 10_000, 5_000, 20, 20, 0.28),
        "bernoulli",
        3,
    ),
    "the same, sizes 1 : 30 (0.5 inside)": (
        partial(planted.sparse, 10_000, 5_000, 20, 20, 0.5, imbalance=30),
        "bernoulli",
        3,
    ),
    "sparse 20,000 x 20,000, 100 x 100": (
        partial(planted.sparse, 20_000, 20_000, 100, 20, 0.4),
        "bernoulli",
        2,
    ),
    "Gaussian 5,000 x 2,000, 20 x 15": (
        partial(planted.dense, "gaussian", (5_000, 2_000), (20, 15), 0.2),
        "gaussian",
        3,
    ),
    "Gaussian 1,000 x 500, 10 x 8, half missing": (
        partial(planted.dense, "gaussian", (1_000, 500), (10, 8), 0.5, missing=0.5),
        "gaussian",
        3,
    ),
    "4 categories 1,000 x 500, 10 x 8, a tenth missing": (
        partial(planted.dense, "categorical", (1_000, 500), (10, 8), 0.3, missing=0.1),
        "categorical",
        3,
    ),
    "tall binary 50,000 x 40, 8 x 6": (
        partial(planted.dense, "bernoulli", (50_000, 40), (8, 6), 2),
        "bernoulli",
        3,
    ),
    "wide counts 60 x 20,000, 5 x 12": (
        partial(planted.dense, "poisson", (60, 20_000), (5, 12), 0.6),
        "poisson",
        3,
    ),
}


def real_data(options: Namespace) -> pd.DataFrame:
    votes, visits = coblock.datasets.house_votes().y, datasets.memmott1999(options.data)
    ratings, abstracts = datasets.movielens(options.data), datasets.classic3(options.data)
    cases = [
        ("votes, bernoulli", votes, 20, {}),
        ("memmott1999, dcpoisson", visits, 20, {"model": "dcpoisson"}),
        ("MovieLens, dcpoisson", ratings, 3, {"model": "dcpoisson"}),
        ("MovieLens, poisson, delta = gamma = 1", ratings, 3, {"prior": PAPER_PRIOR}),
        ("the same, effort 10", ratings, 1, {"prior": PAPER_PRIOR, "effort": 10}),
        ("classic3, dcpoisson", abstracts, 1, {"model": "dcpoisson"}),
    ]
    rows = []
    for name, y, seeds, settings in cases:
        runs = [timed_fit(y, seed=s, threads=options.threads, **settings) for s in range(seeds)]
        icl = np.array([fit.icl for fit, _ in runs])
        rows.append(
            {
                "data": name,
                "best icl": icl.max(),
                "worst icl": icl.min(),
                "seeds at the best": f"{np.sum(icl > icl.max() - _ROUNDING)} of {seeds}",
                "clusters": size_text(runs[icl.argmax()][0].n_clusters),
                "mean seconds": np.mean([seconds for _, seconds in runs]),
            }
        )
    return pd.DataFrame(rows)


def _recovery(data_sets: Iterable[Any], model: str, threads: int) -> dict[str, object]:
    nmi, reached, times = [], [], []
    for seed, (y, *known) in enumerate(data_sets):
        fit, seconds = timed_fit(y, model=model, seed=seed, threads=threads)
        nmi.append(both_nmi(labels_of(fit), known))
        reached.append(fit.icl >= coblock.icl(y, *known, model=model) - _ROUNDING)
        times.append(seconds)
    return {
        "mean nmi": np.mean(nmi),
        "icl at least the planted labels'": f"{sum(reached)} of {len(reached)}",
        "mean seconds": np.mean(times),
        "most seconds": max(times),
    }


def study(options: Namespace) -> pd.DataFrame:
    rows = []
    for q in (0.1, 0.2, 0.25, 0.3, 0.325, 0.35, 0.4, 0.45):
        data_sets = (planted.paper(q, seed) for seed in range(50))
        rows.append({"q": q, **_recovery(data_sets, "bernoulli", options.threads)})
    return pd.DataFrame(rows)


def planted_data(options: Namespace) -> pd.DataFrame:
    return pd.DataFrame(
        {"data": name, **_recovery(map(draw, range(count)), model, options.threads)}
        for name, (draw, model, count) in _PLANTED.items()
    )
