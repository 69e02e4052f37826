"""The sampler against the posterior that enumeration gives, which tests its acceptance ratios."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from cases import MODELS_AND_GAPS
from plain_icl import plain_icl

import coblock
from coblock._engine import call
from coblock._search import data_and_names

ALPHA, BETA = 0.7, 2.0
# Chosen so that the posterior is spread over several (K, G), where a wrong ratio shows.
CELLS_AND_PRIORS = {
    "bernoulli": ([[1, 1, 0], [1, 1, 0], [0, 0, 0], [0, 0, 0]], {"eta": 0.2}),
    "categorical": ([[0, 0, 1], [0, 0, 1], [2, 1, 1], [2, 2, 1]], {"zeta": 0.8}),
    "poisson": ([[7, 3, 1], [4, 1, 0], [0, 1, 2], [1, 0, 0]], {"delta": 0.8, "gamma": 0.6}),
    "dcpoisson": ([[6, 3, 0], [4, 1, 0], [0, 1, 3], [1, 0, 2]], {"delta": 2.0, "gamma": 1.0}),
    "gaussian": (
        [[2.3, 1.4, 0.6], [1.7, 0.8, -0.1], [0.4, -0.3, -0.5], [-0.2, 0.1, -1.4]],
        {"xi": 0.1, "kappa": 0.5, "gamma": 3.0, "delta": 0.8},
    ),
}


def case(model, gaps):
    cells, prior = CELLS_AND_PRIORS[model]
    y = np.array(cells, float)
    if gaps:
        y[1, 1] = y[3, 0] = np.nan
    return y, prior


def log_label_prior(labels, k, concentration):
    sizes = [labels.count(cluster) for cluster in range(k)]
    return (
        math.lgamma(concentration * k)
        + sum(math.lgamma(size + concentration) - math.lgamma(concentration) for size in sizes)
        - math.lgamma(len(labels) + concentration * k)
    )


def prior_beyond_icl(nodes, most, concentration):
    """For each partition: the prior of all labellings that give it, over the ICL's own label term.

    Every K up to `most` is tried with every labelling, those with empty clusters included.
    """
    weights = Counter()
    for k in range(1, most + 1):
        for labels in itertools.product(range(k), repeat=nodes):
            order = list(dict.fromkeys(labels))
            partition = tuple(order.index(label) for label in labels)
            own = log_label_prior(partition, len(order), concentration)
            ratio = math.exp(log_label_prior(labels, k, concentration) - own)
            weights[partition] += ratio / math.factorial(k)
    return weights


def exact_posterior(y, model, prior, most, allowed=lambda k, g: True):
    sides = map(prior_beyond_icl, y.shape, most, (ALPHA, BETA))
    weights = Counter()
    for (rows, of_rows), (cols, of_cols) in itertools.product(*(side.items() for side in sides)):
        pair = max(rows) + 1, max(cols) + 1
        if allowed(*pair):
            icl = plain_icl(y, rows, cols, model, prior, ALPHA, BETA)
            weights[pair] += math.exp(icl) * of_rows * of_cols
    return {pair: weight / weights.total() for pair, weight in weights.items()}


def total_variation(a, b):
    return sum(abs(a.get(pair, 0) - b.get(pair, 0)) for pair in a.keys() | b.keys()) / 2


def sample_with(move, y, model, prior, iterations):
    """The posterior of (K, G) from one kind of move alone, which only the engine offers."""
    data, _ = data_and_names(y, model, "zero", None)
    start = {"row_labels": [0] * y.shape[0], "col_labels": [0] * y.shape[1]}
    length = {"iterations": iterations, "burn_in": 1000, "thin": iterations // 10_000}
    options = {"prior": prior, "alpha": ALPHA, "beta": BETA, "init": start, "seed": 1, **length}
    found = call("sample", data=data, moves=move, **options)["posterior"]
    pairs = zip(found["n_row_clusters"].tolist(), found["n_col_clusters"].tolist(), strict=True)
    return dict(zip(pairs, found["probability"], strict=True))


def sample_all(y, model, prior, **options):
    length = {"iterations": 15_000, "burn_in": 100}
    posterior = coblock.sample(y, model, prior, ALPHA, BETA, seed=1, **length, **options)
    return posterior.n_clusters_posterior


@pytest.mark.parametrize(("model", "gaps"), MODELS_AND_GAPS)
def test_all_moves_together(model, gaps):
    y, prior = case(model, gaps)
    exact = exact_posterior(y, model, prior, y.shape)
    assert max(exact.values()) < 0.5
    assert total_variation(sample_all(y, model, prior), exact) < 0.02


@pytest.mark.parametrize(("model", "gaps"), MODELS_AND_GAPS)
@pytest.mark.parametrize(("move", "iterations"), [("gibbs", 20_000), ("split_combine", 200_000)])
def test_one_sided_moves_apart(move, iterations, model, gaps):
    y, prior = case(model, gaps)
    exact = exact_posterior(y, model, prior, y.shape)
    assert total_variation(sample_with(move, y, model, prior, iterations), exact) < 0.02


@pytest.mark.parametrize(("model", "gaps"), MODELS_AND_GAPS)
def test_joint_moves_apart(model, gaps):
    y, prior = case(model, gaps)
    # From 1 x 1 they reach every partition with K = G, and no other.
    exact = exact_posterior(y, model, prior, y.shape, allowed=lambda k, g: k == g)
    assert total_variation(sample_with("joint", y, model, prior, 200_000), exact) < 0.02


@pytest.mark.parametrize("most", [(2, 2), (3, 1), (7, 6)])
def test_max_clusters_truncates_the_priors(most):
    y, prior = case("bernoulli", False)
    found = sample_all(y, "bernoulli", prior, max_clusters=most, init="random")
    exact = exact_posterior(y, "bernoulli", prior, most)
    assert found.keys() <= exact.keys()
    assert total_variation(found, exact) < 0.02


def test_mostly_missing_cells():
    y = np.array([[3, np.nan, 0], [4, np.nan, np.nan], [np.nan, 1, 5], [np.nan] * 3])
    prior = {"delta": 0.8, "gamma": 0.6}
    exact = exact_posterior(y, "poisson", prior, y.shape)
    assert total_variation(sample_all(y, "poisson", prior), exact) < 0.02
