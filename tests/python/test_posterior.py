"""The Python face of the sampler. Its exactness is tested beside the paper's experiments."""

import pickle

import numpy as np
import pytest
from cases import bits, planted
from plain_icl import rescore

import coblock

Y = planted("poisson", (10, 7), contrast=1.5)[0]


@pytest.fixture(scope="module")
def posterior():
    return coblock.sample(
        Y, iterations=4200, burn_in=200, thin=4, keep_labels=True, co_membership=True, seed=1
    )


def test_the_posterior_counts_the_draws(posterior):
    trace = posterior.trace
    assert trace.groupby("chain").size().tolist() == [1000, 1000]
    shares = trace.value_counts(["n_row_clusters", "n_col_clusters"], normalize=True)
    assert posterior.n_clusters_posterior == pytest.approx(shares.to_dict())
    assert posterior.fit.n_clusters == next(iter(posterior.n_clusters_posterior))


def test_kept_labels_line_up_with_the_trace(posterior):
    for draw in (0, 999, 1000, 1999):
        labels = posterior.row_labels[draw], posterior.col_labels[draw]
        assert posterior.trace["icl"][draw] == pytest.approx(rescore(posterior.fit, Y, *labels))
    together = posterior.col_labels[:, :, None] == posterior.col_labels[:, None, :]
    assert posterior.col_co_membership == pytest.approx(together.mean(axis=0))


def test_labels_are_kept_only_on_request():
    posterior = coblock.sample(Y, iterations=3000, burn_in=200, seed=1)
    assert posterior.row_labels is posterior.row_co_membership is None


def test_it_prints_and_pickles(posterior):
    assert "P({} x {})".format(*posterior.fit.n_clusters) in repr(posterior)
    assert "R-hat" in posterior._repr_html_()
    other = pickle.loads(pickle.dumps(posterior))
    assert (repr(other), bits(other.fit)) == (repr(posterior), bits(posterior.fit))
    assert np.array_equal(other.row_labels, posterior.row_labels)


def test_chains_that_disagree_give_a_warning(votes):
    with pytest.warns(RuntimeWarning, match="chains"):
        coblock.sample(votes.y, iterations=40, burn_in=0, chains=4, init="random", seed=1)
