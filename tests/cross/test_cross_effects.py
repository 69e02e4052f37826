"""negbin and ordinal, with covariates: each language builds its input and fits for itself."""

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from cross_cases import assert_same_table, matrix

import coblock
from coblock.r._crosscheck import compare

SHAPE = (20, 14)
COUNTS, GRADES = matrix("poisson", shape=SHAPE), matrix("categorical", 0.2, SHAPE)
X = np.random.default_rng(1).normal(size=SHAPE)
Z = X[::-1] * (X[::-1] > 0.7)
NAMES = "abcdefghijklmnopqrst"
SCALE = ["none", "few", "many", "all"]
QUICK = {"n_clusters": (3, 2), "effort": 0.05, "seed": 1, "threads": 1}
CHAINS = {"iterations": 30, "burn_in": 10, "chains": 1, "seed": 1, "threads": 1}
R_SETUP = """
sparse <- function(y) methods::as(Matrix::Matrix(y, sparse = TRUE), 'generalMatrix')
on_scale <- function(y, levels) {
  columns <- lapply(as.data.frame(y), function(column) ordered(levels[column + 1], levels))
  data.frame(columns, row.names = letters[1:20])
}
quick <- function(...) lbm_fit(..., n_clusters = c(3, 2), effort = 0.05, seed = 1, threads = 1)
"""
pytestmark = pytest.mark.filterwarnings("ignore:.* disagree")


def on_scale(y, levels):
    codes = np.nan_to_num(y, nan=-1).astype(int)
    columns = (pd.Categorical.from_codes(column, levels, ordered=True) for column in codes.T)
    return pd.DataFrame({f"V{j + 1}": column for j, column in enumerate(columns)}, list(NAMES))


# The arguments of `fit`, and the same in R.
CASES = {
    "negbin": ({"y": COUNTS, "model": "negbin"}, "y = counts, model = 'negbin'"),
    "sparse covariate": (
        {"y": sp.csr_array(COUNTS), "model": "negbin", "covariates": {"z": sp.coo_array(Z)}},
        "y = sparse(counts), model = 'negbin', covariates = list(z = sparse(z))",
    ),
    "absent is missing": (
        {"y": sp.csr_array(COUNTS), "model": "negbin", "absent": "missing"}
        | {"prior": {"size": 2}, "covariates": {"x": X}},
        "y = sparse(counts), model = 'negbin', absent = 'missing', prior = list(size = 2), "
        "covariates = list(x = x)",
    ),
    "missing cells": (
        {"y": GRADES / 2, "model": "ordinal", "covariates": {"z": Z, "é": X + 0 * GRADES}},
        "y = grades / 2, model = 'ordinal', "
        "covariates = setNames(list(sparse(z), x + 0 * grades), c('z', '\\u00e9'))",
    ),
    "ordered text": (
        {"y": on_scale(GRADES, SCALE), "model": "ordinal", "covariates": {"x": X}},
        "y = on_scale(grades, scale), model = 'ordinal', covariates = list(x = x)",
    ),
    "ordered numbers": (
        {"y": on_scale(GRADES, [1e5, 0.5, 2, -1]), "model": "ordinal"},
        "y = on_scale(grades, c(1e5, 0.5, 2, -1)), model = 'ordinal'",
    ),
}


@pytest.fixture(scope="module")
def r(in_r):
    def evaluate(code, **more):
        return in_r(R_SETUP + code, counts=COUNTS, grades=GRADES, x=X, z=Z, scale=SCALE, **more)

    return evaluate


@pytest.fixture(scope="module", params=CASES)
def case(request, r):
    """Python's arguments and fit, and a function that runs R code with R's `given` and `fit`."""
    given, words = CASES[request.param]
    given_in_r = r(f"list({words})", raw=True)
    fit_in_r = r("do.call(quick, given)", raw=True, given=given_in_r)

    def in_r(code, **more):
        return r(code, given=given_in_r, fit=fit_in_r, **more)

    return given, coblock.fit(**given, **QUICK), in_r


def assert_same(from_r, values):
    np.testing.assert_array_equal(from_r.tolist(), np.atleast_1d(values))


def test_labels_icl_and_parameters(case):
    given, fit, r = case
    assert compare(fit, coblock.r.from_r(r("fit", raw=True))) == []
    assert_same(r("fit$row_labels"), fit.row_labels + 1)
    assert_same(r("do.call(lbm_icl, c(given, fit[c('row_labels', 'col_labels')]))"), fit.icl)
    found = r("fit$parameters")
    assert list(found) == list(fit.parameters)
    for name, value in fit.parameters.items():
        assert_same(found[name], list(value.values()) if isinstance(value, dict) else value)
    if "covariates" in given:
        assert_same(r("names(fit$parameters$standard_errors)"), list(given["covariates"]))


def test_results(case):
    _, fit, r = case
    assert_same_table(r("lbm_blocks(fit)"), fit.blocks(), ("row_cluster", "col_cluster"))
    assert_same(r("lbm_row_probabilities(fit)"), fit.row_probabilities())
    assert_same(r("lbm_col_probabilities(fit)"), fit.col_probabilities())
    assert_same(r("fitted(fit)"), fit.expected(*np.indices(SHAPE)))
    assert compare(fit.cut(2, 1), coblock.r.from_r(r("cut(fit, 2, 1)", raw=True))) == []


def test_new_nodes(case):
    given, fit, r = case
    for side in ("rows", "cols"):
        found = getattr(fit, f"predict_{side}")(
            given["y"], True, covariates=given.get("covariates")
        )
        assert_same(r(f"lbm_predict_{side}(fit, given$y, TRUE, given$covariates)"), found)


def test_sampler(case):
    given, fit, r = case
    options = "list(iterations = 30, burn_in = 10, chains = 1, seed = 1, threads = 1, init = fit)"
    in_r = r(f"suppressWarnings(do.call(lbm_sample, c(given, {options})))", raw=True)
    assert compare(coblock.sample(**given, **CHAINS, init=fit), coblock.r.from_r(in_r)) == []


def test_fits_pass_both_ways(case, tmp_path):
    _, fit, r = case
    from_python, from_r = str(tmp_path / "python.json"), str(tmp_path / "r.json")
    fit.save(from_python)
    same = "identical(other[names(other) != '.data'], fit[names(fit) != '.data'])"
    assert r(f"other <- lbm_load(path); {same}", path=from_python).all()
    assert r(same, other=coblock.r.to_r(fit)).all()
    r("lbm_save(fit, path)", path=from_r)
    assert compare(fit, coblock.load(from_r)) == []


def parts_of_one_scale():
    frame = on_scale(GRADES, SCALE)
    frame["V1"] = on_scale(GRADES % 2, SCALE[:2])["V1"]
    return frame.assign(V2=frame["V2"].astype(object))


def ordered_edges():
    levels = pd.Categorical(SCALE, SCALE, ordered=True)
    return coblock.Table(sp.csr_array(GRADES), levels=levels)


BRIDGED = {name: given for name, (given, _) in CASES.items()} | {
    "parts of one scale": {"y": parts_of_one_scale()},
    "digits as text": {"y": on_scale(GRADES, ["1", "2", "3", "4"])},
    "rising numbers": {"y": on_scale(GRADES, [1, 2, 3, 4])},
    "numbers and text": {"y": on_scale(GRADES, [0, 1, 2, "3+"])},
    "sparse text": {"y": ordered_edges(), "absent": "missing"},
    "shuffled index": {"y": pd.DataFrame(GRADES), "covariates": {"x": pd.DataFrame(X)[::-1]}},
    "covariate filled with NaN": {
        "y": GRADES,
        "covariates": {"x": pd.DataFrame(X + 0 * GRADES).astype(pd.SparseDtype(float, np.nan))},
    },
}


@pytest.mark.parametrize("name", BRIDGED)
def test_the_bridge(name):
    assert coblock.r.crosscheck(**{"model": "ordinal"} | BRIDGED[name], **QUICK).differences == []


def test_the_bridge_samples():
    assert coblock.r.crosscheck(**CASES["ordered text"][0], **CHAINS).differences == []


def test_crosscheck_sees_one_bit_of_a_covariate():
    nudged = X.copy()
    nudged[19, 13] = np.nextafter(X[19, 13], 9)
    fits = (coblock.fit(COUNTS, "negbin", covariates={"x": x}, **QUICK) for x in (X, nudged))
    assert any(line.startswith("data.covariates.0.values: 1 of 280") for line in compare(*fits))


def test_crosscheck_sees_the_estimates():
    fits = (coblock.fit(COUNTS, "negbin", prior={"size": size}, **QUICK) for size in (1, 2))
    assert any(line.startswith("estimates.fitted.shape") for line in compare(*fits))


def named(x, first):
    return coblock.Table(x, row_names=[f"n{first + i}" for i in range(20)])


R_NAMED = "named <- function(x, first) `rownames<-`(x, paste0('n', first + 0:19))\n"
REFUSALS = {
    "counts, 'poisson', covariates = list(x = x)": (COUNTS, "poisson", {"x": X}),
    "counts, 'negbin', covariates = list(x = t(x))": (COUNTS, "negbin", {"x": X.T}),
    "counts, 'negbin', covariates = list(x = grades)": (COUNTS, "negbin", {"x": GRADES}),
    "counts, 'negbin', covariates = list(x = x, w = 2 * x)": (
        COUNTS,
        "negbin",
        {"x": X, "w": 2 * X},
    ),
    "counts, 'negbin', covariates = list(x = x * Inf)": (COUNTS, "negbin", {"x": X * np.inf}),
    "counts, 'negbin', covariates = list(x = on_scale(grades, 1:4))": (
        COUNTS,
        "negbin",
        {"x": on_scale(GRADES, [1, 2, 3, 4])},
    ),
    "named(counts, 0), 'negbin', covariates = list(x = named(x, 1))": (
        named(COUNTS, 0),
        "negbin",
        {"x": named(X, 1)},
    ),
    "x, 'ordinal'": (X, "ordinal", None),
    "rbind(scale), 'ordinal'": ([SCALE], "ordinal", None),
    "cbind(on_scale(grades, scale), on_scale(grades, rev(scale))), 'ordinal'": (
        pd.concat([on_scale(GRADES, SCALE), on_scale(GRADES, SCALE[::-1])], axis=1),
        "ordinal",
        None,
    ),
}


@pytest.mark.parametrize("words", REFUSALS)
def test_same_message(r, words):
    y, model, covariates = REFUSALS[words]
    message = r(f"{R_NAMED}tryCatch(quick({words}), coblock_error = conditionMessage)").item()
    for fit in (coblock.fit, coblock.r.fit):
        with pytest.raises(ValueError) as refusal:
            fit(y, model, covariates=covariates, **QUICK)
        assert str(refusal.value) == message
