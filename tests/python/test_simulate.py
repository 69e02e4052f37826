import numpy as np
import pytest
import scipy.sparse as sp
from cases import MODELS

import coblock


def block(drawn, k, g):
    return drawn.y[np.ix_(drawn.row_labels == k, drawn.col_labels == g)]


@pytest.mark.parametrize("model", ["bernoulli", "poisson", "dcpoisson", "gaussian"])
def test_blocks_have_the_given_means(model):
    means = np.array([[0.1, 0.9, 0.5], [0.7, 0.3, 0.0]])
    drawn = coblock.simulate((600, 600), model=model, means=means, sd=0.5, seed=1)
    found = [[block(drawn, k, g).mean() for g in range(3)] for k in range(2)]
    assert np.array(found) == pytest.approx(means, abs=0.02)
    assert (drawn.means == means).all()


def test_the_spread_of_each_model():
    poisson = coblock.simulate((200, 200), model="poisson", means=[[40]], seed=1)
    gaussian = coblock.simulate((200, 200), model="gaussian", means=[[5]], sd=3, seed=1)
    assert poisson.y.var() == pytest.approx(40, rel=0.05)
    assert gaussian.y.std() == pytest.approx(3, rel=0.02)


def test_categories_have_the_given_probabilities():
    drawn = coblock.simulate((200, 200), model="categorical", means=[[[0.2, 0.5, 0.3]]], seed=1)
    shares = np.unique(drawn.y, return_counts=True)[1] / drawn.y.size
    assert shares == pytest.approx([0.2, 0.5, 0.3], abs=0.01)


def test_weights_and_missing_cells():
    drawn = coblock.simulate((2000, 50), (2, 2), row_weights=[3, 1], missing=0.25, seed=1)
    assert np.mean(drawn.row_labels == 0) == pytest.approx(0.75, abs=0.03)
    assert np.isnan(drawn.y).mean() == pytest.approx(0.25, abs=0.01)


@pytest.mark.parametrize("model", MODELS)
def test_a_seed_gives_one_matrix_dense_or_sparse(model):
    dense = coblock.simulate((30, 20), (3, 2), model)
    sparse = coblock.simulate((30, 20), (3, 2), model, sparse=True, seed=dense.seed)
    assert sp.issparse(sparse.y)
    assert (sparse.y.toarray() == dense.y).all()
    assert (coblock.simulate((30, 20), (3, 2), model).y != dense.y).any()


def test_a_large_sparse_network_costs_only_its_ties():
    drawn = coblock.simulate((200_000, 100_000), means=1e-5 * np.eye(2), sparse=True, seed=1)
    assert drawn.y.nnz == pytest.approx(100_000, rel=0.03)


@pytest.mark.parametrize(
    "bad",
    [
        {"shape": (8, 6, 2)},
        {"means": [[0.5, 2], [0.5, 0.5]]},
        {"means": [[0.5], [0.1, 0.2]]},
        {"means": [0.5, 0.2]},
        {"model": "binomial"},
        {"missing": 2},
        {"row_weights": [1, -1]},
        {"sparse": "no"},
    ],
    ids=str,
)
def test_a_bad_argument_is_named(bad):
    with pytest.raises((ValueError, TypeError), match=next(iter(bad))):
        coblock.simulate(**{"shape": (8, 6), "n_clusters": (2, 2)} | bad)


def test_the_bundled_votes(votes):
    assert votes.party.value_counts().to_dict() == {"democrat": 267, "republican": 168}
    assert votes.votes.isna().sum().sum() == 392
    assert (votes.y.to_numpy() == (votes.votes.to_numpy() == "y")).all()
