"""How time and memory follow the threads and the size of the network."""

import multiprocessing
from argparse import Namespace
from concurrent.futures import ProcessPoolExecutor

import pandas as pd

from .. import datasets, planted
from ..memory import with_peak
from .measure import PAPER_PRIOR, both_nmi, labels_of, size_text, timed_fit


def threads(options: Namespace) -> pd.DataFrame:
    ratings = datasets.movielens(options.data)
    cases = [
        ("MovieLens, dcpoisson", ratings, {"model": "dcpoisson"}),
        ("MovieLens, poisson", ratings, {"prior": PAPER_PRIOR}),
        ("sparse 10,000 x 5,000", planted.sparse(10_000, 5_000, 20, 20, 0.4, 0)[0], {}),
        ("sparse 100,000 x 10,000", planted.sparse(100_000, 10_000, 20, 20, 0.5, 0)[0], {}),
    ]
    rows = []
    for name, y, settings in cases:
        # Taken in turns, so that a slow spell of the machine falls on both.
        times = [timed_fit(y, seed=0, threads=count, **settings)[1] for count in (1, 2) * 3]
        one, two = sum(times[0::2]) / 3, sum(times[1::2]) / 3
        rows.append((name, one, two, one / two))
    return pd.DataFrame(rows, columns=["data", "one, seconds", "two, seconds", "times faster"])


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
    table = []
    for rows in (100_000, 1_000_000):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            table.append(process.submit(_one_size, rows, options.threads).result())
    return pd.DataFrame(table)
