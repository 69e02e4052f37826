"""Several matrices that share their rows."""

import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from plain_icl import label_prior, merges, moves, plain_icl
from scipy.special import softmax

import coblock

ROWS = 14
MODELS = ["bernoulli", "categorical", "poisson", "dcpoisson", "gaussian"]


def draw(rng, model, rows, width):
    shift = 1.5 * rng.normal(size=(3, 2))[np.ix_(rows, np.arange(width) % 2)]
    if model == "gaussian":
        return rng.normal(shift)
    if model in ("poisson", "dcpoisson", "negbin"):
        return rng.poisson(np.exp(shift)).astype(float)
    top = 1 if model == "bernoulli" else 2
    return rng.binomial(top, 1 / (1 + np.exp(-shift))).astype(float)


def random_parts(seed, models=MODELS, rows=ROWS):
    """Frames of which all but the first lack some rows and have them in another order."""
    rng = np.random.default_rng(seed)
    truth, names = rng.integers(3, size=rows), [f"r{i}" for i in range(rows)]
    y, chosen = {}, {}
    for name in "abc":
        chosen[name] = model = str(rng.choice(models))
        cells = draw(rng, model, truth, rng.integers(3, 7))
        if model != "dcpoisson":
            cells[rng.random(cells.shape) < rng.choice([0, 0.2])] = np.nan
        frame = pd.DataFrame(cells, names).add_prefix(name)
        y[name] = frame.iloc[rng.permutation(rows)[: rows - rng.integers(6)]] if y else frame
    return y, chosen


def whole_icl(fit, y, rows, cols=None, names=None):
    """Each matrix scored on its own rows, with the prior of all the rows once."""
    rows = pd.Series(rows, fit.row_names if names is None else names)
    cols = pd.Series(fit.col_labels if cols is None else cols, fit.col_names)
    total = label_prior(rows.tolist(), fit.alpha)
    for name, frame in y.items():
        part, own = fit.parts[name], rows[frame.index]
        total += plain_icl(
            frame, own, cols[frame.columns], part.model, part.prior, fit.alpha, fit.beta
        )
        total -= label_prior(own.tolist(), fit.alpha)
    return total


@pytest.fixture(scope="module", params=range(12))
def case(request):
    y, models = random_parts(request.param)
    return y, coblock.fit(y, models, alpha=0.7, beta=2, seed=request.param)


def test_the_icl_is_that_of_the_parts_with_the_rows_once(case):
    y, fit = case
    assert fit.icl == pytest.approx(whole_icl(fit, y, fit.row_labels), rel=1e-11)
    once = label_prior(fit.row_labels.tolist(), fit.alpha)
    assert fit.icl == pytest.approx(sum(p.icl for p in fit.parts.values()) - 2 * once, rel=1e-11)
    models = {name: part.model for name, part in fit.parts.items()}
    assert coblock.icl(y, fit.row_labels, fit.col_labels, models, fit.prior, 0.7, 2) == fit.icl


def test_no_move_and_no_merge_gains(case):
    y, fit = case
    rows, part_of = fit.row_labels, np.array([name[0] for name in fit.col_names])
    for other in [*moves(rows), *merges(rows)]:
        assert whole_icl(fit, y, other) < fit.icl + 1e-8
    for other in [*moves(fit.col_labels), *merges(fit.col_labels)]:
        if all(len(set(part_of[other == g])) == 1 for g in set(other)):
            assert whole_icl(fit, y, rows, other) < fit.icl + 1e-8


@pytest.mark.parametrize("seed", range(6))
def test_probabilities_and_new_rows_weigh_all_parts(seed):
    y, models = random_parts(seed)
    fit = coblock.fit(y, models, n_clusters=(4, None), seed=1)
    for node, found in enumerate(fit.row_probabilities()):
        moved = (np.where(np.arange(ROWS) == node, k, fit.row_labels) for k in range(4))
        assert found == pytest.approx(softmax([whole_icl(fit, y, r) for r in moved]), abs=1e-9)
    for given in ("abc", "b"):
        new = {name: y[name].iloc[:1].set_axis(["new"]) for name in given}
        grown = {name: pd.concat([frame, new.get(name)]) for name, frame in y.items()}
        names = [*fit.row_names, "new"]
        scores = [whole_icl(fit, grown, [*fit.row_labels, k], names=names) for k in range(4)]
        assert fit.predict_rows(new, True)[0] == pytest.approx(softmax(scores), abs=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_each_merge_of_the_hierarchy_is_the_best(seed):
    y, models = random_parts(seed)
    fit = coblock.fit(y, models, n_clusters=(5, 8), seed=1)
    assert fit.n_clusters == (5, 8)
    steps, part_of = fit.hierarchy(), np.array([name[0] for name in fit.col_names])
    assert len(steps) == 4 + 5
    for step in steps.itertuples():
        scores = [whole_icl(fit, y, rows) for rows in merges(fit.row_labels)] + [
            whole_icl(fit, y, fit.row_labels, cols)
            for cols in merges(fit.col_labels)
            if all(len(set(part_of[cols == g])) == 1 for g in set(cols))
        ]
        fit = fit.cut(step.n_row_clusters, step.n_col_clusters)
        assert step.icl == pytest.approx(max(scores)) == pytest.approx(fit.icl)


@pytest.mark.parametrize("model", [*MODELS, "ranks", "negbin", "ordinal"])
def test_one_part_is_the_ordinary_fit(model):
    rng = np.random.default_rng(1)
    y = draw(rng, model, rng.integers(3, size=40), 12)
    plain, named = coblock.fit(y, model, seed=3), coblock.fit({"y": y}, model, seed=3)
    for fit in (named, named.parts["y"]):
        assert (fit.icl, fit.row_labels.tolist()) == (plain.icl, plain.row_labels.tolist())
    assert plain.parts == {}


@pytest.mark.parametrize("seed", range(4))
def test_models_with_effects_are_parts_like_the_others(seed):
    y, models = random_parts(seed, ["negbin", "ordinal", "poisson"], rows=40)
    fit = coblock.fit(y, models, seed=1)
    total = label_prior(fit.row_labels.tolist(), 1)
    for name, frame in y.items():
        part, own = fit.parts[name], pd.Series(fit.row_labels, fit.row_names)[frame.index]
        total += coblock.icl(frame, own, part.col_labels, part.model) - label_prior(own.tolist(), 1)
        if part.parameters:
            lacking = np.isnan(fit.parameters[name]["row_effects"])
            assert set(np.array(fit.row_names)[~lacking]) == set(frame.index)
    assert fit.icl == pytest.approx(total, rel=1e-6)
    assert (fit.row_probabilities().argmax(1) == fit.row_labels).all()
    rows, cols = np.indices((40, len(fit.col_labels)))
    assert np.isfinite(fit.expected(rows, cols)).all()


def test_two_weak_matrices_find_their_rows_together():
    rng = np.random.default_rng(0)
    rows, cols = rng.integers(4, size=300), np.arange(60) % 2
    halves = {"a": rows % 2, "b": rows // 2}
    y = {
        name: rng.random((300, 60)) < 0.3 + 0.4 * (h[:, None] == cols) for name, h in halves.items()
    }
    assert all(coblock.fit(x, seed=1).n_clusters == (2, 2) for x in y.values())
    with_noise = y | {"noise": rng.normal(size=(300, 200))}
    for parts in (y, with_noise):
        assert coblock.nmi(coblock.fit(parts, seed=1).row_labels, rows) > 0.95


def test_rows_that_a_sparse_matrix_lacks_are_missing_and_not_stored():
    rng = np.random.default_rng(2)
    a, b = rng.random((30, 8)) < 0.3, rng.poisson(0.3, (20, 9))
    names = [f"r{i}" for i in range(30)]
    some = coblock.Table(sp.csr_array(b), names[10:])
    fit = coblock.fit({"a": coblock.Table(a, names), "b": some}, n_clusters=(3, 4), seed=1)
    assert len(fit.parts["b"]._data["indices"]) == np.count_nonzero(b)
    filled = np.vstack([np.full((10, 9), np.nan), b])
    part = fit.parts["b"]
    same = coblock.fit(filled, init=part, n_clusters=part.n_clusters, effort=0.01, seed=1)
    assert same.icl >= part.icl - 1e-9
    assert coblock.icl(filled, part.row_labels, part.col_labels) == pytest.approx(part.icl)
    assert part.predict_cols(filled).tolist() == part.predict_cols(np.nan_to_num(filled)).tolist()
    assert "lacks 10 rows" in fit.summary().text()


def test_rows_are_matched_by_name_and_follow_the_first_matrix():
    a = pd.DataFrame(np.eye(3), ["x", "y", "z"])
    fit = coblock.fit({"a": a, "b": pd.DataFrame([[2, 3], [4, 5]], ["w", "y"])}, seed=1)
    assert fit.row_names == ["x", "y", "z", "w"]
    numbered = pd.DataFrame(np.arange(12.0).reshape(6, 2))
    straight = coblock.fit({"a": numbered, "b": numbered}, seed=1)
    assert coblock.fit({"a": numbered, "b": numbered[::-1]}, seed=1).icl == straight.icl
    assert coblock.fit({"a": np.eye(2), "b": np.eye(2)}).col_names == ["a.1", "a.2", "b.1", "b.2"]


def test_each_matrix_has_its_own_options():
    rng = np.random.default_rng(3)
    y = {"seen": sp.csr_array(rng.poisson(1, (20, 6))), "rated": sp.csr_array(np.eye(20, 5) * 4)}
    fit = coblock.fit(
        y,
        model={"seen": "negbin"},
        prior={"seen": {"size": 2}},
        absent={"rated": "missing"},
        covariates={"seen": {"effort": rng.normal(size=(20, 6))}},
        seed=1,
    )
    assert fit.parameters["seen"]["size"] == 2
    assert list(fit.parameters["seen"]["coefficients"]) == ["effort"]
    assert fit.parts["rated"].blocks().n_observed.sum() == 5
    one = fit.predict_rows({"seen": [1] * 6}, True, covariates={"seen": {"effort": [2] * 6}})
    assert (
        one
        == fit.predict_rows({"seen": [[1] * 6]}, True, covariates={"seen": {"effort": [[2] * 6]}})
    ).all()


def test_the_prior_of_a_part_wins_over_that_of_all():
    for prior in ({"eta": 2, "b": {"eta": 3}}, {"b": {"eta": 3}, "eta": 2}):
        assert coblock.fit(TWO, prior=prior).prior == {"a": {"eta": 2}, "b": {"eta": 3}}


def test_a_table_of_traits_stands_beside_a_web():
    rng = np.random.default_rng(4)
    kind = rng.integers(2, size=60)
    traits = pd.DataFrame(
        {"length": rng.normal(4 * kind), "colour": np.array(["red", "blue"])[kind]}
    )
    fit = coblock.fit({"web": rng.poisson(1, (60, 5)), "traits": traits}, seed=1)
    assert list(fit.parts) == ["web", "traits: numbers", "traits: colour"]
    assert coblock.nmi(fit.row_labels, kind) == 1
    assert fit.predict_rows({"traits": traits}).tolist() == fit.row_labels.tolist()


def test_a_fit_and_its_parts_are_saved_whole(case, tmp_path):
    _, whole = case
    for fit in (whole, *whole.parts.values()):
        fit.save(tmp_path / "fit.json")
        for copy in (coblock.load(tmp_path / "fit.json"), pickle.loads(pickle.dumps(fit))):
            assert (copy.icl, copy.prior, copy.col_names) == (fit.icl, fit.prior, fit.col_names)
            assert copy.blocks().equals(fit.blocks())
            assert copy.summary().text() == fit.summary().text()


TWO = {"a": np.eye(3), "b": np.eye(3)}
NAMED = pd.DataFrame(np.eye(3), list("xyz"))


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        ({}, {}, "no matrix"),
        ({"a": np.eye(3), "b": np.eye(4)}, {}, "'a' has 3 rows and 'b' has 4"),
        ({"a": NAMED, "b": NAMED.set_axis(list("xxy"))}, {}, "'b' repeats 'x'"),
        ({"a": NAMED, "b": NAMED.set_axis(list("uvw"))}, {}, "shares no row name"),
        ({"a": NAMED, "b": NAMED[::-1], "c": np.eye(3)}, {}, "'c' need names too"),
        ({"a": [1, 2], "b": [3, 4]}, {}, r"in 'a'.*pd.DataFrame\(y\)"),
        ({"a": np.eye(3), "b": -np.eye(3)}, {"model": "poisson"}, "in 'b': y holds -1"),
        (TWO, {"model": {"c": "poisson"}}, "model names 'c'"),
        (TWO, {"prior": {"c": {"eta": 1}}}, "prior names 'c'"),
        (TWO, {"prior": {"b": {"zeta": 1}}}, "in 'b': prior has no key 'zeta'"),
        (TWO, {"search": "A2"}, "search A2 takes one matrix"),
        (TWO, {"n_clusters": 1}, "each of the 2 parts needs one"),
    ],
)
def test_bad_input_is_named(y, options, message):
    with pytest.raises(ValueError, match=message):
        coblock.fit(y, **options)


def test_what_needs_one_matrix_says_so():
    fit = coblock.fit(TWO, seed=1)
    for call, message in [
        (lambda: coblock.sample(TWO), "the sampler takes one matrix"),
        (lambda: fit.predict_cols(np.eye(3)), "belongs to one part"),
        (lambda: fit.predict_rows(np.eye(3)), "by name, as the fitted data did: 'a'"),
        (lambda: fit.cut(1, 1), "each of the 2 parts keeps one"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
