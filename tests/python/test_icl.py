import itertools
import math

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from cases import MODELS_AND_GAPS, planted, random_prior
from plain_icl import plain_icl

import coblock


@pytest.mark.parametrize(("model", "missing"), MODELS_AND_GAPS)
@pytest.mark.parametrize("seed", range(3))
def test_icl_equals_the_plain_reference(model, missing, seed):
    rng = np.random.default_rng(seed)
    y, _, _ = planted(model, (23, 17), missing=missing, seed=seed)
    rows, cols = rng.integers(5, size=23), rng.integers(4, size=17)
    options = {"prior": random_prior(model, rng), "alpha": 0.4, "beta": 2.5}
    wanted = plain_icl(y, rows, cols, model, **options)
    assert coblock.icl(y, rows, cols, model, **options) == pytest.approx(wanted, rel=1e-10)


def test_icl_is_a_log_probability():
    matrices = (np.reshape(cells, (3, 2)) for cells in itertools.product([0, 1], repeat=6))
    total = sum(math.exp(coblock.icl(y, [0, 0, 1], [0, 0])) for y in matrices)
    # What is left is the chance of the labels 0, 0, 1 under a uniform Dirichlet.
    assert total == pytest.approx(1 / 2 * 2 / 3 * 1 / 4)


@pytest.mark.parametrize("model", ["bernoulli", "categorical", "poisson", "gaussian"])
@pytest.mark.parametrize("missing", [0.1, 0.8])
def test_absent_cells_can_be_missing(model, missing):
    y, rows, cols = planted(model, (20, 15), missing=missing)
    at = np.nonzero(~np.isnan(y))
    stored = sp.coo_array((y[at], at), y.shape)
    sparse = coblock.icl(stored, rows, cols, model, absent="missing")
    assert sparse == coblock.icl(y, rows, cols, model)


@pytest.mark.parametrize(
    "rename",
    [
        lambda labels: labels * 10**12 - 5,
        lambda labels: labels + 0.5,
        lambda labels: [f"c{label}" for label in labels],
        lambda labels: pd.Categorical(labels, categories=range(9)),
        lambda labels: pd.Series(labels, dtype="Int64"),
        lambda labels: labels.astype(">u2"),
        lambda labels: [(label, "x") for label in labels],
    ],
)
def test_labels_may_be_of_any_type(rename):
    y, rows, cols = planted("poisson", (12, 9))
    assert coblock.icl(y, rename(rows), rename(cols)) == coblock.icl(y, rows, cols)


def test_nmi_is_mutual_information_over_the_larger_entropy():
    rng = np.random.default_rng(1)
    a = rng.integers(4, size=200)
    b = np.where(rng.random(200) < 0.6, a, rng.integers(7, size=200))

    def entropy(labels):
        shares = np.unique(labels, return_counts=True)[1] / len(labels)
        return -(shares * np.log(shares)).sum()

    wanted = (entropy(a) + entropy(b) - entropy(10 * a + b)) / max(entropy(a), entropy(b))
    assert coblock.nmi(a, b) == pytest.approx(wanted, rel=1e-12)


def test_nmi_at_its_ends():
    assert coblock.nmi([0, 0, 1, 2], ["b", "b", "c", "a"]) == pytest.approx(1)
    assert coblock.nmi([0, 0, 1, 1], [0, 1, 0, 1]) == pytest.approx(0)
    assert coblock.nmi([0, 0], [5, 5]) == 1
    assert coblock.nmi([0, 0], [0, 1]) == 0
