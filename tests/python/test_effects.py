"""negbin, ordinal and covariates: the criterion, the estimates, and what is read from a fit."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from cases import EFFECT_MODELS, PAPER_SEARCHES, bits, with_effects
from effects_icl import Reference, predictors
from plain_icl import merges, moves, partitions
from scipy import special

import coblock

every_model = pytest.mark.parametrize("model", EFFECT_MODELS)


def normal(shape, seed=5):
    return np.random.default_rng(seed).normal(size=shape)


def small(model, shape=(12, 8), covariate=None, missing=0.15):
    """A matrix and its covariates: none, or a "dense" or a "sparse" one."""
    x = normal(shape) * (normal(shape, 6) > (0.7 if covariate == "sparse" else -np.inf))
    covariates = {"x": x} if covariate else {}
    return with_effects(model, shape, 2, 0.5 * x if covariate else 0, missing=missing)[
        0
    ], covariates


def assert_exact(fit, y, covariates=None):
    assert fit.icl == pytest.approx(Reference(fit, y, covariates).icl(), rel=1e-6)


@every_model
@pytest.mark.parametrize("covariate", [None, "dense", "sparse"])
@pytest.mark.parametrize("missing", [0, 0.6])
def test_the_icl_is_that_of_the_reference(model, covariate, missing):
    y, covariates = small(model, (16, 12), covariate, missing)
    fit = coblock.fit(y, model, alpha=0.5, beta=2, n_clusters=(3, 2), seed=1, covariates=covariates)
    assert_exact(fit, y, covariates)
    labels = fit.row_labels, fit.col_labels
    assert coblock.icl(y, *labels, model, alpha=0.5, beta=2, covariates=covariates) == fit.icl


@pytest.mark.parametrize(
    ("model", "prior"),
    [
        ("negbin", {"delta": 0.01, "gamma": 1e-4}),
        ("negbin", {"delta": 1e4, "gamma": 30}),
        ("negbin", {"size": 0.05}),
        ("negbin", {"size": 1e6}),
        ("ordinal", {"sd": 0.01}),
        ("ordinal", {"sd": 30}),
    ],
)
def test_blocks_of_one_cell_under_odd_priors(model, prior):
    y, _ = small(model, (5, 4))
    fit = coblock.fit(y, model, prior, n_clusters=(5, 4), seed=1)
    assert prior.items() <= fit.prior.items()
    assert_exact(fit, y)


@every_model
def test_a_large_block(model):
    y = with_effects(model, (300, 200), 1)[0]
    assert_exact(coblock.fit(y, model, n_clusters=1, seed=1), y)


ODD = {
    "zeros": np.zeros((4, 3)),
    "constant": np.full((4, 3), 7),
    "one cell": [[3]],
    "one row": [[0, 4, 1, 9, 0]],
    "one column": [[0], [4], [1], [9]],
    "an unobserved row": [[0, 2, 1], [np.nan] * 3, [5, 0, 1]],
    "thirty values": np.arange(60).reshape(10, 6) * 7 % 30,
    "huge values": np.arange(20).reshape(5, 4) ** 3 % 11 * 1e6,
}


@every_model
@pytest.mark.parametrize("name", ODD)
def test_odd_matrices(model, name):
    fit = coblock.fit(ODD[name], model, effort=0.1, seed=1)
    assert fit.icl == pytest.approx(Reference(fit, ODD[name]).icl(), rel=1e-6, abs=1e-6)
    assert np.isfinite(fit.expected(0, 0))
    assert model in str(fit.summary())


@every_model
@pytest.mark.parametrize(("search", "covariate"), [("auto", None), ("auto", "dense"), ("A3", None)])
def test_the_result_is_a_local_optimum_with_the_right_probabilities(model, search, covariate):
    y, covariates = small(model, (12, 8), covariate)
    fit = coblock.fit(y, model, search=search, seed=1, covariates=covariates)
    assert min(fit.n_clusters) > 1
    reference, rows, cols = Reference(fit, y, covariates), fit.row_labels, fit.col_labels
    others = [reference.icl(rows=other) for other in [*moves(rows), *merges(rows)]]
    others += [reference.icl(cols=other) for other in [*moves(cols), *merges(cols)]]
    assert max(others) < fit.icl + 1e-3
    for node, found in enumerate(fit.row_probabilities()):
        moved = (np.where(np.arange(len(rows)) == node, k, rows) for k in range(len(found)))
        assert found == pytest.approx(special.softmax(list(map(reference.icl, moved))), abs=1e-3)


@every_model
def test_blocks_hold_the_posterior_mean_of_the_factor_or_the_shift(model):
    y, _ = small(model)
    fit = coblock.fit(y, model, n_clusters=2, seed=1)
    reference = Reference(fit, y)
    for block in fit.blocks().itertuples():
        in_block = fit.row_labels == block.row_cluster, fit.col_labels == block.col_cluster
        t, logs = reference.block(*in_block)
        values = np.exp(t) if model == "negbin" else t
        assert block.mean == pytest.approx(special.softmax(logs) @ values, rel=1e-3)
        assert block.lower < block.mean < block.upper


@every_model
def test_the_hierarchy_keeps_the_estimates_and_a_cut_makes_its_own(model):
    y, covariates = small(model, covariate="dense")
    fit = coblock.fit(y, model, n_clusters=2, seed=1, covariates=covariates)
    whole = np.zeros(12, int), np.zeros(8, int)
    last = fit.hierarchy()["icl"].iloc[-1]
    assert last == pytest.approx(Reference(fit, y, covariates).icl(*whole), abs=1e-2)
    assert fit.cut(1, 1).icl == coblock.icl(y, *whole, model, covariates=covariates) > last
    assert_exact(fit.cut(1, 1), y, covariates)


def test_the_sampler_follows_the_exact_posterior():
    y = np.array([[0, 0], [1, 1], [1, 2], [2, 2]])
    options = {"iterations": 8000, "burn_in": 100, "max_clusters": (4, 1), "keep_labels": True}
    posterior = coblock.sample(y, "ordinal", {"sd": 3}, seed=1, **options)
    reference = Reference(posterior.fit, y)
    # The prior on K favours no split over another of the same sizes, so their odds are the ICL's.
    splits = [np.array(rows) for rows in partitions(4) if sorted(np.bincount(rows)) == [1, 3]]
    together = posterior.row_labels == posterior.row_labels[:, :1]
    in_two = posterior.row_labels.max(axis=1) == 1
    counts = np.array([((together == (rows == 0)).all(axis=1) & in_two).sum() for rows in splits])
    wanted = special.softmax([reference.icl(rows) for rows in splits])
    assert np.ptp(wanted) > 0.1
    assert counts / counts.sum() == pytest.approx(wanted, abs=0.05)


@every_model
@pytest.mark.parametrize("k", [1, 3])
def test_planted_clusters_are_found_and_noise_has_none(model, k):
    y, rows, cols = with_effects(model, (90, 60), k)
    fit = coblock.fit(y, model, effort=0.3, seed=1)
    assert fit.n_clusters == (k, k)
    assert min(coblock.nmi(fit.row_labels, rows), coblock.nmi(fit.col_labels, cols)) > 0.9
    if model == "negbin":
        assert fit.parameters["size"] == pytest.approx(2, rel=0.15)


@every_model
@pytest.mark.parametrize("kind", ["independent", "correlated", "sparse"])
def test_planted_coefficients_are_found(model, kind):
    shape = (80, 50)
    a, b = normal(shape), normal(shape, 6)
    if kind == "correlated":
        b = 0.9 * a + 0.4 * b + normal((80, 1), 7)
    if kind == "sparse":
        a, b = a * (a > 1.3), 1.0 * (b > 1.3)
    y = with_effects(model, shape, 2, 0.5 * a - 0.3 * b)[0]
    fit = coblock.fit(y, model, effort=0.1, seed=1, covariates={"a": a, "b": b})
    assert fit.n_clusters == (2, 2)
    for name, planted in {"a": 0.5, "b": -0.3}.items():
        error = fit.parameters["standard_errors"][name]
        assert abs(fit.parameters["coefficients"][name] - planted) < 3 * error < 0.3
    assert not fit.summary().warnings


@every_model
def test_blocks_that_a_covariate_causes_vanish(model):
    match = np.equal.outer(np.arange(60) % 3, np.arange(45) % 3) * 1.0
    y = with_effects(model, match.shape, 1, 1.5 * match)[0]
    assert coblock.fit(y, model, effort=0.1, seed=1).n_clusters == (3, 3)
    adjusted = coblock.fit(y, model, effort=0.1, seed=1, covariates={"match": match})
    assert adjusted.n_clusters == (1, 1)


def test_a_covariates_units_change_only_its_coefficient():
    y, covariates = small("negbin", covariate="dense")
    plain = coblock.fit(y, "negbin", seed=1, covariates=covariates)
    scaled = coblock.fit(y, "negbin", seed=1, covariates={"x": 1e6 * (covariates["x"] + 40)})
    assert scaled.icl == pytest.approx(plain.icl, rel=1e-6)
    coefficient = plain.parameters["coefficients"]["x"]
    assert 1e6 * scaled.parameters["coefficients"]["x"] == pytest.approx(coefficient, rel=1e-4)


@every_model
@pytest.mark.parametrize("covariate", [None, "sparse"])
def test_storage_threads_and_workers_change_no_bit(model, covariate):
    y, covariates = small(model, (20, 14), covariate)
    options = {"effort": 0.1, "runs": 2, "seed": 1}
    wanted = bits(coblock.fit(y, model, threads=1, covariates=covariates, **options))
    options["covariates"] = {name: sp.coo_array(x) for name, x in covariates.items()}
    assert bits(coblock.fit(sp.csc_array(y), model, threads=2, **options)) == wanted
    seen = np.nonzero(~np.isnan(y))
    listed = sp.coo_array((y[seen], seen), y.shape)
    with ThreadPoolExecutor(2) as pool:
        spread = coblock.fit(listed, model, absent="missing", executor=pool, **options)
    assert bits(spread) == wanted


@every_model
def test_the_papers_dense_and_sparse_searches_agree(model):
    y, _ = small(model, (20, 14))
    a0, a1, a2, a3 = (coblock.fit(y, model, search=s, runs=1, seed=1) for s in PAPER_SEARCHES)
    assert (bits(a0), bits(a2)) == (bits(a1), bits(a3))


@every_model
def test_a_matrix_too_large_to_be_dense(model):
    nodes = 60_000
    y = sp.eye_array(nodes, format="csr") + sp.eye_array(nodes, k=1, format="csr")
    found = coblock.icl(y, np.zeros(nodes), np.zeros(nodes), model)
    # So rare a tie is a Poisson event, and all nodes have the same rate.
    assert found == pytest.approx(y.nnz * (np.log(y.nnz / nodes**2) - 1), rel=1e-3)


@every_model
def test_a_new_node_is_placed_by_its_pattern_and_not_by_its_level(model):
    keen = np.where(np.arange(90) >= 70, 1.0, 0)[:, None]
    y, rows, _ = with_effects(model, (90, 60), 2, keen)
    fit = coblock.fit(y[:70], model, effort=0.1, seed=1)
    assert coblock.nmi(np.r_[fit.row_labels, fit.predict_rows(y[70:])], rows) == pytest.approx(1)


def test_an_expected_count_is_the_factor_times_what_the_effects_predict():
    y, covariates = small("negbin", covariate="dense")
    i, j = np.argwhere(np.isnan(y))[0]
    covariates["x"][i, j] = np.nan
    fit = coblock.fit(y, "negbin", n_clusters=1, seed=1, covariates=covariates)
    wanted = np.exp(predictors(fit, covariates)) * fit.blocks()["mean"][0]
    found = fit.expected(*np.indices(y.shape))
    assert np.isnan(found[i, j])
    assert found == pytest.approx(wanted, rel=1e-6, nan_ok=True)


def test_levels_are_the_ranks_of_the_values_that_occur():
    y = with_effects("ordinal", (12, 8), 2)[0].astype(int)
    wanted = coblock.fit(y, "ordinal", seed=1)
    stars = coblock.fit(np.array([0.5, 1, 2.5, 4, 5])[y], "ordinal", seed=1)
    words = np.array(["never", "seldom", "at times", "often", "always"])
    scale = pd.CategoricalDtype([*words, "unused"], ordered=True)
    answers = coblock.fit(pd.DataFrame(words[y]).astype(scale), "ordinal", seed=1)
    assert answers.categories == words.tolist()
    for fit in (stars, answers):
        assert fit.icl == pytest.approx(wanted.icl, rel=1e-9)
    with pytest.raises(ValueError, match=r"3\.5"):
        stars.predict_rows([[3.5] * 8])


def test_the_summary_gives_the_estimates():
    y, covariates = small("negbin", covariate="dense")
    fit = coblock.fit(y, "negbin", seed=1, covariates=covariates)
    found, facts = fit.parameters, fit.summary().facts
    assert facts["size"] == f"{found['size']:.3g} (estimated)"
    coefficient, error = found["coefficients"]["x"], found["standard_errors"]["x"]
    assert facts["covariates"] == f"x {coefficient:.3g} (s.e. {error:.2g})"
    fixed = coblock.fit(y, "negbin", {"size": 12345}, seed=1).summary().facts
    assert (fixed["size"], "covariates" in fixed) == ("12,300 (fixed)", False)
    assert "size" not in coblock.fit(y > 1, "ordinal", seed=1).summary().facts


@every_model
def test_the_summary_warns_of_a_coefficient_that_runs_away(model):
    y = with_effects(model, (40, 30), 1)[0]
    never = normal(y.shape) > 1
    covariates = {"harmless": normal(y.shape, 6), "forbidden": never}
    fit = coblock.fit(np.where(never, 0, y), model, effort=0.1, seed=1, covariates=covariates)
    assert "coefficient of 'forbidden'" in fit.summary().warnings[0]


X = normal((12, 8))


@pytest.mark.parametrize(
    ("model", "covariates", "message"),
    [
        ("poisson", {"a": X}, "takes no covariates"),
        ("negbin", {"a": X.T}, "'a' has the shape 8 x 12"),
        ("negbin", {"a": np.where(X > 1, np.nan, X)}, "'a' is missing at row"),
        ("negbin", {"a": X * 1e60}, "at most 1e\\+50"),
        ("negbin", {"a": X[:, :1] + X[:1]}, "'a' is collinear with the row and column effects"),
        ("ordinal", {"a": X, "b": X**2, "c": 2 * X + 1}, "'c' is collinear with 'a',"),
        ("ordinal", {str(c): X for c in range(51)}, "above the limit of 50"),
    ],
)
def test_bad_covariates_are_refused(model, covariates, message):
    with pytest.raises(ValueError, match=message):
        coblock.fit(np.arange(96).reshape(12, 8) % 5, model, covariates=covariates)


@pytest.mark.parametrize(
    ("y", "model", "prior", "message"),
    [
        ([[0.5, 1]], "negbin", None, "0.5"),
        ([[0, 1]], "negbin", {"size": 0}, "size"),
        ([[0, 1]], "ordinal", {"sd": 101}, "sd"),
        ([range(33)], "ordinal", None, "32"),
        ([["low", "high"]], "ordinal", None, "no order"),
    ],
)
def test_bad_cells_and_priors_are_refused(y, model, prior, message):
    with pytest.raises(ValueError, match=message):
        coblock.fit(y, model, prior)
