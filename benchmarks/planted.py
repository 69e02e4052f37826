"""Networks with known clusters. Each function returns the matrix, row labels and column labels."""

from typing import Any

import numpy as np
import scipy.sparse as sp

Pair = tuple[int, int]
Planted = tuple[Any, np.ndarray, np.ndarray]


def _draw_labels(
    rng: np.random.Generator, shape: Pair, clusters: Pair, imbalance: float = 1.0
) -> list[np.ndarray]:
    """With an imbalance, the largest cluster is about that many times the smallest."""
    if imbalance == 1:
        return [rng.integers(k, size=n) for n, k in zip(shape, clusters, strict=True)]
    weights = [np.geomspace(1, imbalance, k) for k in clusters]
    return [rng.choice(len(w), n, p=w / w.sum()) for n, w in zip(shape, weights, strict=True)]


def paper(q: float, seed: int) -> Planted:
    """The study of Wyse, Friel and Latouche: five diagonal blocks at 1 - q on a ground of q."""
    rng = np.random.default_rng(seed)
    rows, cols = _draw_labels(rng, (100, 100), (5, 5))
    chance = np.where(np.eye(5, dtype=bool), 1 - q, q)[np.ix_(rows, cols)]
    return (rng.random((100, 100)) < chance).astype(np.int8), rows, cols


def sparse(
    n: int, m: int, k: int, degree: float, inside: float, seed: int, imbalance: float = 1.0
) -> Planted:
    """About `degree` ties a row, of which a share `inside` is aimed at the row's own cluster."""
    rng = np.random.default_rng(seed)
    rows, cols = _draw_labels(rng, (n, m), (k, k), imbalance)
    by_cluster = np.argsort(cols, kind="stable")
    bounds = np.searchsorted(cols[by_cluster], np.arange(k + 1))
    source = rng.integers(n, size=int(n * degree))
    home = rows[source]
    near = by_cluster[bounds[home] + rng.integers(np.diff(bounds)[home])]
    stays = rng.random(source.size) < inside
    target = np.where(stays, near, rng.integers(m, size=source.size))
    ties = sp.coo_array((np.ones(source.size, bool), (source, target)), shape=(n, m))
    return ties.tocsr().astype(np.int8), rows, cols


def dense(
    model: str,
    shape: Pair,
    clusters: Pair,
    contrast: float,
    seed: int,
    missing: float = 0.0,
    imbalance: float = 1.0,
) -> Planted:
    """Blocks whose natural parameters are normal draws with standard deviation `contrast`."""
    rng = np.random.default_rng(seed)
    rows, cols = _draw_labels(rng, shape, clusters, imbalance)
    if model == "categorical":
        effect = contrast * rng.standard_normal((*clusters, 4))[np.ix_(rows, cols)]
        y = np.argmax(effect + rng.gumbel(size=effect.shape), axis=2)
    else:
        effect = contrast * rng.standard_normal(clusters)[np.ix_(rows, cols)]
        draw = {
            "gaussian": lambda: rng.normal(effect),
            "poisson": lambda: rng.poisson(np.exp(effect)),
            "bernoulli": lambda: rng.logistic(effect) > 0,
        }
        y = draw[model]()
    return np.where(rng.random(shape) < missing, np.nan, y), rows, cols


def _with_effects(
    rng: np.random.Generator, shape: Pair, k: int, sd: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    rows, cols = _draw_labels(rng, shape, (k, k))
    return rng.normal(0, sd, (shape[0], 1)) + rng.normal(0, sd, shape[1]), rows, cols


def overdispersed(
    k: int, size: float, mean: float, sd: float, seed: int, shape: Pair = (200, 150)
) -> Planted:
    """Negative binomial counts with normal effects, four times as large in k diagonal blocks."""
    rng = np.random.default_rng(seed)
    effects, rows, cols = _with_effects(rng, shape, k, sd)
    means = np.exp(effects) * np.where(rows[:, None] == cols, 4, 1)
    means *= mean / means.mean()
    return rng.poisson(means * rng.gamma(size, 1 / size, shape)), rows, cols


def graded(k: int, levels: int, seed: int, shift: float = 1.5, shape: Pair = (300, 120)) -> Planted:
    """Binomial answers from 0 to levels - 1, with log odds `shift` higher in k diagonal blocks."""
    rng = np.random.default_rng(seed)
    effects, rows, cols = _with_effects(rng, shape, k, 0.8)
    log_odds = effects + shift * ((rows[:, None] == cols) - 1 / k)
    return rng.binomial(levels - 1, 1 / (1 + np.exp(-log_odds))), rows, cols
