"""The adjusted mutual information (AMI) of the row clusters with known classes.

"Told" is with the number of classes given. Seconds are those of the call that is told nothing.
"""

import time
from argparse import Namespace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_mutual_info_score as ami

import coblock

from .. import datasets
from . import peers

_SCORES = ["told", "k-means", "untold", "Leiden"]
_TIMES = ["seconds", "peer's seconds"]


def _kind(y: Any) -> str:
    if isinstance(y, pd.DataFrame):
        return "tables"
    if y.min() < 0:
        return "reals"
    return "counts" if y.dtype.kind == "i" and y.max() > 1 else "weights"


def _line(name: str, options: Namespace) -> dict[str, Any]:
    y, classes = datasets.labelled(options.data, name)
    kind, k = _kind(y), len(set(classes))
    y = y.toarray() if kind == "reals" else y
    field = "cells" if name.startswith("sc_") else "tf-idf" if name.endswith("_tfidf") else kind
    found = []
    for seed in range(1, options.seeds + 1):
        times = [time.perf_counter()]
        untold = coblock.explore(y, seed=seed, progress=False).row_labels
        times.append(time.perf_counter())
        points = peers.embedding(y, field, seed)
        communities = peers.leiden(points, seed)
        times.append(time.perf_counter())
        told = coblock.explore(y, (k, None), seed, progress=False).row_labels
        labellings = (told, peers.k_means(points, k, seed), untold, communities)
        found.append([*(ami(classes, x) for x in labellings), *np.diff(times), len(set(untold))])
    means = dict(zip([*_SCORES, *_TIMES, "clusters"], np.mean(found, axis=0), strict=True))
    return {"data": name, "kind": kind, "classes": k} | means


def table(options: Namespace) -> pd.DataFrame:
    names = [name for name in datasets.labelled_names(options.data) if name != "ng20"]
    lines = pd.DataFrame([_line(name, options) for name in names]).sort_values(["kind", "data"])
    totals = [
        {"data": f"all {len(own)}", "kind": kind, **own[_SCORES].mean(), **own[_TIMES].sum()}
        for kind, own in [*lines.groupby("kind"), ("", lines)]
    ]
    return pd.DataFrame(
        [dict.fromkeys(lines, "") | line for line in [*lines.to_dict("records"), *totals]]
    )


def large(options: Namespace) -> pd.DataFrame:
    return pd.DataFrame([_line("ng20", options)])
