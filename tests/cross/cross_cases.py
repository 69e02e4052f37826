"""Matrices for the cross-language tests: faint clusters, so that the search has choices to make."""

import numpy as np

MODELS = ("bernoulli", "categorical", "poisson", "gaussian", "dcpoisson")
VARIANTS = [(model, 0.0) for model in MODELS] + [(model, 0.2) for model in MODELS[:-1]]


def matrix(model, missing=0.0, shape=(45, 30), seed=0):
    rng = np.random.default_rng(seed)
    level = rng.random((4, 3))[rng.integers(4, size=(shape[0], 1)), rng.integers(3, size=shape[1])]
    if model == "gaussian":
        y = rng.normal(3 * level) * (rng.random(shape) < 0.9)
    elif model == "bernoulli" or model == "categorical":
        y = rng.binomial(1 if model == "bernoulli" else 3, level)
    else:
        y = rng.poisson(5 * level**2)
    y = np.where(rng.random(shape) < missing, np.nan, y + 0.0)
    y[0, 0] = 1
    return y


def assert_same_table(from_r, table, counted_from_one=()):
    assert list(from_r) == list(table)
    for name in table:
        shifted = table[name] + 1 if name in counted_from_one else table[name]
        assert from_r[name].tolist() == shifted.tolist(), name
