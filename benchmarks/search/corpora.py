"""Real counts that have hundreds of clusters."""

from argparse import Namespace

import pandas as pd

from .. import datasets
from .measure import size_text, timed_fit

NAMES = ("reviews", "sc_worm_neuron", "sc_mixology3", "ng20")


def table(options: Namespace) -> pd.DataFrame:
    rows = []
    for name in NAMES:
        y, _ = datasets.labelled(options.data, name)
        fit, seconds = timed_fit(y, model="dcpoisson", seed=1, threads=options.threads)
        rows.append((name, f"{y.nnz:,}", size_text(fit.n_clusters), fit.icl, seconds))
    return pd.DataFrame(rows, columns=["data", "ties", "clusters", "icl", "seconds"])
