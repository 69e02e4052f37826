"""Small matrices drawn with NumPy, and ways to compare results."""

import numpy as np

MODELS = ("bernoulli", "categorical", "poisson", "dcpoisson", "gaussian")
EFFECT_MODELS = ("negbin", "ordinal")
PAPER_SEARCHES = ("A0", "A1", "A2", "A3")
# dcpoisson has no closed form with missing cells.
MODELS_AND_GAPS = [(m, gaps) for m in MODELS for gaps in (0, 0.2) if m != "dcpoisson" or not gaps]


def planted(model, shape, clusters=(3, 2), missing=0.0, contrast=2.0, seed=0):
    """A float matrix with its row and column labels."""
    rng = np.random.default_rng(seed)
    rows, cols = (rng.permutation(n) % k for n, k in zip(shape, clusters, strict=True))
    effect = contrast * rng.standard_normal((*clusters, 3))[np.ix_(rows, cols)]
    if model == "bernoulli":
        y = rng.logistic(effect[..., 0]) > 0
    elif model == "categorical":
        y = np.argmax(effect + rng.gumbel(size=effect.shape), axis=2)
    elif model == "gaussian":
        y = rng.normal(effect[..., 0])
    else:
        y = rng.poisson(np.exp(effect[..., 0] / 2))
    hidden = rng.random(shape) < missing
    hidden[0, 0] = False
    return np.where(hidden, np.nan, y), rows, cols


def with_effects(model, shape, k, offset=0.0, missing=0.0, seed=0):
    """Counts of size 2, or levels 0 to 4, with k diagonal blocks and `offset` in the predictor."""
    rng = np.random.default_rng(seed)
    rows, cols = (rng.permutation(n) % k for n in shape)
    x = rng.normal(0, 0.5, (shape[0], 1)) + rng.normal(0, 0.5, shape[1]) + offset
    x += 2.5 * ((rows[:, None] == cols) - 1 / k)
    if model == "negbin":
        y = rng.poisson(rng.gamma(2, 2 * np.exp(x)))
    else:
        y = rng.binomial(4, 1 / (1 + np.exp(-x)))
    return np.where(rng.random(shape) < missing, np.nan, y), rows, cols


def random_prior(model, rng):
    keys = {"bernoulli": ["eta"], "categorical": ["zeta"], "gaussian": ["kappa", "gamma", "delta"]}
    prior = {key: rng.uniform(0.2, 3) for key in keys.get(model, ["delta", "gamma"])}
    return prior | ({"xi": rng.normal()} if model == "gaussian" else {})


def bits(fit):
    """What must be equal, to the last bit, for two fits to be the same."""
    return fit.model, fit.icl.hex(), fit.row_labels.tolist(), fit.col_labels.tolist()
