import numpy as np
import pytest
from cross_cases import matrix

import coblock

MODELS = ("bernoulli", "categorical", "poisson", "gaussian", "dcpoisson", "negbin", "ordinal")
CELLS_LIKE = {"negbin": "poisson", "ordinal": "categorical"}


@pytest.mark.parametrize("model", MODELS)
def test_the_check_has_the_same_bits(in_r, model):
    y = matrix(CELLS_LIKE.get(model, model), missing=0.2 * (model != "dcpoisson"))
    check = coblock.fit(y, model, effort=0.2, seed=1, threads=1).check()
    from_r = in_r(f"lbm_check(lbm_fit(y, '{model}', effort = 0.2, seed = 1, threads = 2))", y=y)
    assert list(from_r) == list(check)
    for name in check:
        np.testing.assert_array_equal(from_r[name].tolist(), check[name].tolist(), name)


def test_a_warning_is_written_in_each_language(in_r):
    fit = coblock.fit(np.random.default_rng(1).negative_binomial(0.5, 0.5, (60, 40)), seed=1)
    (warning,) = fit.summary().warnings
    assert in_r("summary(fit)$note", fit=coblock.r.to_r(fit)).item() == warning.replace("=", " = ")
