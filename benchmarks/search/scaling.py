"""How time and memory follow the threads and the size of the network."""

from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd

from .. import datasets, planted
from ..memory import with_peak
from ..process import in_new_process
from .measure import PAPER_PRIOR, both_nmi, labels_of, size_text, timed_fit


def threads(options: Namespace) -> pd.DataFrame:
    ratings = datasets.movielens(options.data)
    cases = [
        ("MovieLens, dcpoisson", ratings, {"model": "dcpoisson"}),
        ("MovieLens, poisson", ratings, {"prior": PAPER_PRIOR}),
        ("classic3, dcpoisson", datasets.classic3(options.data), {"model": "dcpoisson"}),
        ("sparse 10,000 x 5,000", planted.sparse(10_000, 5_000, 20, 20, 0.4, 0)[0], {}),
        ("sparse 100,000 x 10,000", planted.sparse(100_000, 10_000, 20, 20, 0.5, 0)[0], {}),
    ]
    rows = []
    for name, y, settings in cases:
        # Taken in turns, so that a slow spell of the machine falls on all three.
        times = [
            [_seconds(y, settings, *way) for way in ((1, 1), (2, 1), (1, 2))] for _ in range(5)
        ]
        one, two, side_by_side = np.median(times, axis=0)
        rows.append((name, one / two, 2 * one / side_by_side))
    return pd.DataFrame(rows, columns=["data", "times faster", "the machine allows"])


def _seconds(y: Any, settings: dict[str, Any], threads: int, fits: int) -> float:
    """Two fits side by side show what a second thread could give at most."""
    with ThreadPoolExecutor(fits) as pool:
        runs = [pool.submit(timed_fit, y, seed=0, threads=threads, **settings) for _ in range(fits)]
    return max(run.result()[1] for run in runs)


def _one_size(rows: int, threads: int) -> dict[str, object]:
    y, *known = planted.sparse(rows, rows // 10, 20, 20, 0.5, 0)
    (fit, seconds), peak = with_peak(lambda: timed_fit(y, seed=0, threads=threads))
    return {
        "nodes": size_text(y.shape),
        "ties": f"{y.nnz:,}",
        "nmi": both_nmi(labels_of(fit), known),
        "clusters": size_text(fit.n_clusters),
        "seconds": seconds,
        "MB above the input": round(peak / 1e6),
    }


def size(options: Namespace) -> pd.DataFrame:
    """Each size has a new process, so that none reuses another's memory."""
    sizes = (100_000, 1_000_000, 5_000_000)
    return pd.DataFrame([in_new_process(_one_size, rows, options.threads) for rows in sizes])
