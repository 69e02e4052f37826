"""The engine's A3 beside a plain transcription of A0, on MovieLens from 100 x 100 clusters."""

import ctypes
import os
import subprocess
import time
from argparse import Namespace
from pathlib import Path

import numpy as np
import pandas as pd

import coblock

from .. import datasets
from .measure import PAPER_PRIOR, size_text, timed_fit

_CLUSTERS = 100


def _compiled(folder: Path) -> ctypes.CDLL:
    source, library = Path(__file__).with_name("textbook_a0.cpp"), folder.resolve() / "textbook.so"
    flags = ["-std=c++17", "-O3", "-shared", "-fPIC"]
    subprocess.run([os.environ.get("CXX", "c++"), *flags, source, "-o", library], check=True)
    return ctypes.CDLL(str(library))


def table(options: Namespace) -> pd.DataFrame:
    y = datasets.movielens(options.data)
    library, dense = _compiled(options.out), y.toarray().astype(float)
    runs = []
    for seed in range(2):
        labels = [np.zeros(nodes, np.intc) for nodes in y.shape]
        start = time.perf_counter()
        library.textbook_a0(dense.ctypes, *y.shape, _CLUSTERS, seed, *(x.ctypes for x in labels))
        seconds = time.perf_counter() - start
        icl = coblock.icl(y, *labels, prior=PAPER_PRIOR)
        runs.append(("textbook A0", icl, size_text([len(set(x)) for x in labels]), seconds))
    settings = {"search": "A3", "max_clusters": (_CLUSTERS,) * 2, "runs": 1, "prior": PAPER_PRIOR}
    for seed in range(20):
        fit, seconds = timed_fit(y, seed=seed, threads=1, **settings)
        runs.append(("coblock A3", fit.icl, size_text(fit.n_clusters), seconds))

    groups = pd.DataFrame(runs, columns=["search", "icl", "size", "seconds"]).groupby("search")
    summary = pd.DataFrame(
        {
            "runs": groups.size(),
            "mean icl": groups["icl"].mean(),
            "worst icl": groups["icl"].min(),
            "clusters, seed 0": groups["size"].first(),
            "mean seconds": groups["seconds"].mean(),
        }
    )
    summary["times faster"] = summary["mean seconds"]["textbook A0"] / summary["mean seconds"]
    return summary.reset_index()
