"""Measure the mixed model on real and planted tables, and on matrices that share their rows.

Needs scikit-learn, for the adjusted mutual information (AMI). Keep the machine otherwise idle.
"""

import argparse
import sys

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_mutual_info_score as ami

from . import datasets
from .search.measure import size_text, timed_fit
from .tables import make_tables, parser_for

_REAL_TABLES = ("byar", "heart_cleveland", "penguins", "soybean", "zoo")
_SEEDS = range(10)


def planted_table(
    rows: int, columns: int, classes: int, contrast: float, seed: int
) -> tuple[pd.DataFrame, np.ndarray]:
    """Columns of eight kinds in turn, independent within each class. One class is pure noise."""
    rng = np.random.default_rng(seed)
    known = rng.integers(classes, size=rows)
    kinds = [
        lambda x: rng.normal(x),
        lambda x: np.exp(2 * rng.normal(x)),
        lambda x: x + rng.standard_t(2, rows),
        lambda x: rng.poisson(8 * np.exp(x / 3)),
        lambda x: np.maximum(0, rng.normal(x)),
        lambda x: rng.logistic(x) > 0,
        lambda x: pd.cut(rng.normal(x), [-np.inf, -1, -0.3, 0.3, 1, np.inf]),
        lambda x: np.array(list("bdac"))[rng.binomial(3, 1 / (1 + np.exp(-x)))],
    ]
    shifts = contrast * rng.normal(size=(columns, classes))
    frame = {f"x{j}": kinds[j % len(kinds)](shifts[j][known]) for j in range(columns)}
    return pd.DataFrame(frame), known


def real(options: argparse.Namespace) -> pd.DataFrame:
    lines = []
    for name in _REAL_TABLES:
        table, classes = datasets.labelled(options.data, name)
        fit, seconds = timed_fit(table, model="mixed", seed=1)
        found = {"clusters": fit.n_clusters[0], "ami": ami(classes, fit.row_labels)}
        lines.append({"table": name, "classes": len(set(classes)), **found, "seconds": seconds})
    return pd.DataFrame(lines)


def together(_: argparse.Namespace) -> pd.DataFrame:
    scores: dict[str, list[float]] = {}
    for seed in _SEEDS:
        rng = np.random.default_rng(seed)
        rows = rng.integers(4, size=200)
        a, b = (rows[:, None] == rng.integers(4, size=80) for _ in range(2))
        both = {"a": rng.random(a.shape) < 0.3 + 0.26 * a, "b": rng.poisson(1 + 0.62 * b)}
        table, known = planted_table(500, 16, 4, 0.8, seed)
        noise = planted_table(500, 16, 1, 1, 100 + seed)[0].add_prefix("noise ")
        cases = {
            "0/1 matrix alone": (both["a"], rows),
            "counts alone": (both["b"], rows),
            "both": (both, rows),
            "both, and a matrix of noise": (both | {"c": rng.normal(size=(200, 200))}, rows),
            "table of 16 columns": (table, known),
            "the same, and 16 of noise": (table.join(noise), known),
        }
        for name, (y, truth) in cases.items():
            scores.setdefault(name, []).append(ami(truth, timed_fit(y, seed=seed)[0].row_labels))
    return pd.DataFrame({"data": list(scores), "mean ami": np.mean(list(scores.values()), axis=1)})


def noise(_: argparse.Namespace) -> pd.DataFrame:
    lines = []
    for shape in ((30, 8), (300, 8), (300, 80), (10_000, 8)):
        fits = [timed_fit(planted_table(*shape, 1, 1, seed)[0], seed=seed)[0] for seed in _SEEDS]
        single = sum(fit.n_clusters[0] == 1 for fit in fits)
        lines.append({"table": size_text(shape), "one row cluster": f"{single} of {len(fits)}"})
    return pd.DataFrame(lines)


def size(_: argparse.Namespace) -> pd.DataFrame:
    lines = []
    for rows in (10_000, 30_000, 100_000):
        table, known = planted_table(rows, 40, 8, 0.8, 0)
        fit, seconds = timed_fit(table, seed=1)
        found = {"clusters": fit.n_clusters[0], "ami": ami(known, fit.row_labels)}
        lines.append({"table": size_text(table.shape), **found, "seconds": seconds})
    return pd.DataFrame(lines)


_TABLES = {
    "real": ("Real tables", real),
    "together": ("Weak matrices together, and added noise", together),
    "noise": ("Independent columns", noise),
    "size": ("Growth with the rows, 8 planted classes", size),
}


if __name__ == "__main__":
    sys.exit(make_tables(_TABLES, parser_for("mixed", __doc__, _TABLES).parse_args()))
