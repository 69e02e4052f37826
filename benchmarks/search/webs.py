"""How far seeds fall short of the best ICL on small webs with a few very large cells."""

from argparse import Namespace

import numpy as np
import pandas as pd

from .. import datasets
from .measure import timed_fit

_SEEDS = 10
_MODELS = ("dcpoisson", "poisson")

# The highest ICL that any search has reached, by model. A better seed takes its place.
_BEST_KNOWN = {
    "junker2013": (-3870.60, -5712.84),
    "M_PL_056": (-5387.70, -6328.32),
    "M_PL_019": (-1620.69, -2136.19),
    "M_PL_004": (-755.73, -902.75),
    "small1976": (-859.52, -920.62),
}


def table(options: Namespace) -> pd.DataFrame:
    rows = []
    for name, known in _BEST_KNOWN.items():
        y = datasets.abundances(options.data, name)
        for model, best in zip(_MODELS, known, strict=True):
            runs = [
                timed_fit(y, model=model, seed=seed, threads=options.threads)
                for seed in range(_SEEDS)
            ]
            icl, seconds = np.transpose([(fit.icl, seconds) for fit, seconds in runs])
            best = max(best, icl.max())
            short = best - icl
            rows.append((f"{name}, {model}", best, np.median(short), short.max(), seconds.max()))
    columns = ["web, model", "best known", "median seed short by", "worst", "most seconds"]
    return pd.DataFrame(rows, columns=columns)
