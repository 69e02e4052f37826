"""Bad input raises an error that names the cell or the argument."""

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import coblock

Y = np.eye(4, 3)


@pytest.mark.parametrize(
    ("value", "model"),
    [
        (np.inf, "auto"),
        (-np.inf, "gaussian"),
        (np.inf, "categorical"),
        (2, "bernoulli"),
        (0.5, "bernoulli"),
        (-1, "poisson"),
        (1.5, "poisson"),
        (-1, "dcpoisson"),
    ],
)
@pytest.mark.parametrize(
    "store", [np.array, np.asfortranarray, sp.csr_array, sp.csc_array, sp.coo_array]
)
def test_a_bad_cell_is_named(value, model, store):
    y = Y.copy()
    y[3, 1] = value
    with pytest.raises(ValueError, match=r"row 4, column 2 \(counting from 1\)"):
        coblock.fit(store(y), model)


@pytest.mark.parametrize(
    ("y", "message"),
    [
        (np.empty((0, 3)), "empty"),
        (np.empty((3, 0)), "empty"),
        ([], "empty"),
        (pd.DataFrame(), "empty"),
        (sp.csr_array((0, 3)), "empty"),
        (np.ones(3), "two dimensions"),
        (pd.Series([1, 2]), "two dimensions"),
        (np.ones((2, 2, 2)), "two dimensions"),
        ([[1, 2], [3]], "row 2"),
        (Y * 1j, "real numbers"),
        (sp.csr_array(Y * 1j), "real numbers"),
        (np.zeros((2, 2), "M8[D]"), "real numbers"),
        ([[1, {}]], "row 1, column 2"),
        (np.array([[1, 2**53 + 1]]), "row 1, column 2"),
        ([[1, 10**400]], "row 1, column 2"),
        (None, "NoneType"),
        ({"a": [1, 2]}, "dict"),
        ("votes.csv", r"coblock\.read"),
        (sp.coo_array((10**12, 3)), "rows"),
        (np.arange(600).astype(str).reshape(-1, 2), "categories"),
    ],
)
def test_a_bad_matrix_is_refused(y, message):
    with pytest.raises((ValueError, TypeError), match=message):
        coblock.fit(y)


BAD_OPTIONS = {
    "model": ["binomial", 3, np.array([1, 2])],
    "prior": [1.0, [1.0], "flat"],
    "alpha": [0, -1, np.nan, np.inf, "1", [1, 2], 1j],
    "beta": [0, True],
    "search": ["A4", 0],
    "effort": [0, -1, np.nan, np.inf],
    "runs": [0, 1.5, True, "3", 10**30],
    "max_clusters": [(0, 2), (2, 2, 2), (1.5, 2), "3"],
    "n_clusters": [(5, 1), (1, 4), (0, 1), (-1, None)],
    "init": ["kmeans", 3, ([0, 1], [0, 0, 0]), ([0, 0, 0, None], [0, 0, 0])],
    "absent": ["nan", 0, np.array([1, 2])],
    "prune_threshold": [-1, np.nan],
    "prune_after": [-1, 0.5],
    "seed": [-1, 2**53, 2**53 + 1, 0.5, "1", np.random.default_rng(0), 10**400],
    "threads": [0, -1, 1.5],
    "executor": [4, "dask"],
    "progress": ["yes"],
}


@pytest.mark.parametrize(
    ("name", "value"), [(name, value) for name, bad in BAD_OPTIONS.items() for value in bad]
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises((ValueError, TypeError), match=name):
        coblock.fit(Y, **{name: value})


@pytest.mark.parametrize(
    ("model", "key", "value"),
    [
        ("bernoulli", "eta", 0),
        ("bernoulli", "etta", 1),
        ("bernoulli", "zeta", 1),
        ("categorical", "zeta", -1),
        ("poisson", "gamma", np.nan),
        ("poisson", "delta", "1"),
        ("gaussian", "kappa", 0),
        ("gaussian", "xi", np.inf),
    ],
)
def test_a_bad_hyperparameter_is_named(model, key, value):
    with pytest.raises(ValueError, match=key):
        coblock.fit(Y, model, {key: value})


def test_options_that_contradict_each_other():
    with pytest.raises(ValueError, match="max_clusters"):
        coblock.fit(Y, n_clusters=(3, 2), max_clusters=(2, 2))
    with pytest.raises(ValueError, match=r"dcpoisson.*missing|missing.*dcpoisson"):
        coblock.fit([[1, None]], "dcpoisson")
    with pytest.raises(ValueError, match="text"):
        coblock.fit([["a", "b"]], "poisson")


def test_labels_of_the_wrong_length():
    with pytest.raises(ValueError, match="row_labels"):
        coblock.icl(Y, [0, 1], [0, 0, 0])
    with pytest.raises(ValueError, match="col_labels"):
        coblock.icl(Y, [0, 1, 0, 1], [])
    with pytest.raises(ValueError, match="length"):
        coblock.nmi([0, 1], [0, 1, 1])


def test_numpy_scalars_and_arrays_are_good_options():
    fit = coblock.fit(
        Y, seed=np.int64(3), runs=np.uint8(2), alpha=np.float32(2), n_clusters=np.array([2, 1])
    )
    assert (fit.seed, len(fit.run_icls), fit.alpha, fit.n_clusters) == (3, 2, 2, (2, 1))
