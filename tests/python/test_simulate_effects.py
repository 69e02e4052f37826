"""Draws from the models with row and column effects, against SciPy's distributions."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import expit, softmax

import coblock


def effects(drawn):
    return drawn.parameters["row_effects"][:, None] + drawn.parameters["col_effects"]


def block_means(drawn):
    return drawn.means[np.ix_(drawn.row_labels, drawn.col_labels)]


def assert_follows(y, law):
    """Each cell's place within its own distribution is uniform, and so is that of those above 0."""
    places = law.cdf(y - 1) + np.random.default_rng(0).random(y.shape) * law.pmf(y)
    assert stats.kstest(places.ravel(), "uniform").pvalue > 0.001
    above = (places - law.pmf(0))[y > 0] / law.sf(0)[y > 0]
    assert stats.kstest(above, "uniform").pvalue > 0.001
    for axis in (0, 1):
        squares = 12 * (places - 0.5).sum(axis) ** 2 / y.shape[axis]
        assert stats.chi2.sf(squares.sum(), len(squares)) > 0.001


@pytest.mark.parametrize("mean", [0.02, 2, 500])
@pytest.mark.parametrize("size", [0.05, 1.5, 1e6])
def test_counts_are_negative_binomial(size, mean):
    means = mean * np.array([[1, 4, 0.5], [3, 0.2, 1]])
    drawn = coblock.simulate((250, 200), None, "negbin", means, seed=1, size=size, effect_sd=1)
    m = block_means(drawn) * np.exp(effects(drawn))
    assert_follows(drawn.y, stats.nbinom(size, size / (size + m)))
    assert drawn.parameters["size"] == size


@pytest.mark.parametrize("levels", [2, 5, 32])
def test_levels_are_binomial_as_their_log_weights_say(levels):
    means = [[-3, 0.5], [1, -0.5]]
    drawn = coblock.simulate((250, 200), None, "ordinal", means, seed=1, levels=levels)
    assert_follows(drawn.y, stats.binom(levels - 1, expit(block_means(drawn) + effects(drawn))))
    at_zero = stats.binom.pmf(range(levels), levels - 1, 0.5)
    assert softmax(drawn.parameters["log_weights"]) == pytest.approx(at_zero)


def test_the_effects_are_normal():
    known = coblock.simulate((3000, 2000), None, "negbin", [[0]], seed=1, effect_sd=2).parameters
    for side in ("row_effects", "col_effects"):
        assert stats.kstest(known[side], stats.norm(0, 2).cdf).pvalue > 0.001


def test_no_effects_a_mean_of_zero_and_missing_cells():
    drawn = coblock.simulate((200, 200), None, "negbin", [[0, 5]], missing=0.3, seed=1, effect_sd=0)
    assert not effects(drawn).any()
    assert np.isnan(drawn.y).mean() == pytest.approx(0.3, abs=0.01)
    assert np.nanmax(drawn.y[:, drawn.col_labels == 0]) == 0
    assert np.nanmean(drawn.y[:, drawn.col_labels == 1]) == pytest.approx(5, rel=0.03)


@pytest.mark.parametrize("n_clusters", [(3, 3), (3, 2), (2, 4)])
@pytest.mark.parametrize("model", ["negbin", "ordinal"])
def test_a_fit_recovers_the_defaults(model, n_clusters):
    drawn = coblock.simulate((120, 90), n_clusters, model, seed=1)
    fit = coblock.fit(drawn.y, model, effort=0.3, seed=1, threads=1)
    assert fit.n_clusters == n_clusters
    assert coblock.nmi(fit.row_labels, drawn.row_labels) > 0.9
    assert len(drawn.parameters) == 3
    for name, true in drawn.parameters.items():
        assert np.shape(fit.parameters[name]) == np.shape(true)


def test_a_large_sparse_draw_costs_only_its_counts():
    drawn = coblock.simulate((200_000, 100_000), None, "negbin", [[5e-6]], sparse=True, seed=1)
    rows, cols = (np.exp(drawn.parameters[side]).sum() for side in ("row_effects", "col_effects"))
    assert drawn.y.sum() == pytest.approx(5e-6 * rows * cols, rel=0.01)


def test_other_models_have_no_parameters():
    assert coblock.simulate((5, 4), model="dcpoisson").parameters == {}


@pytest.mark.parametrize(
    ("model", "bad", "message"),
    [
        ("poisson", {"size": 2}, "size is for the model 'negbin', but model is 'poisson'"),
        ("ordinal", {"size": 2}, "size is for the model 'negbin'"),
        ("negbin", {"levels": 5}, "levels is for the model 'ordinal'"),
        ("dcpoisson", {"effect_sd": 0}, "effect_sd is for the model 'negbin' or 'ordinal'"),
        ("negbin", {"size": 0}, "size must be between"),
        ("negbin", {"size": np.nan}, "size must be"),
        ("ordinal", {"levels": 1}, "levels must be"),
        ("ordinal", {"levels": 33}, "levels must be"),
        ("ordinal", {"effect_sd": -1}, "effect_sd must be between"),
        ("negbin", {"means": [[-1]]}, "means must be between 0 and"),
        ("ordinal", {"means": [[np.inf]]}, "means must be between -40 and 40"),
        ("negbin", {"means": [[1e9]], "effect_sd": 5}, "lower means or effect_sd"),
        ("negbin", {"shape": (100_000, 100_000)}, "cells that are not zero"),
    ],
)
def test_refusals(model, bad, message):
    with pytest.raises(ValueError, match=message):
        coblock.simulate(**{"shape": (80, 60), "model": model, "seed": 1} | bad)
