"""Bad input gets the same words in both languages."""

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import coblock

EYE = np.eye(3)
NAMED = pd.DataFrame([[0, 2], [1, 1]], ["a", "b"], ["x", "y"])
R_SETUP = """
eye <- diag(3)
named <- matrix(c(0, 1, 2, 1), 2, dimnames = list(c('a', 'b'), c('x', 'y')))
fit <- lbm_fit(named, seed = 1)
words <- lbm_fit(rbind(c('a', 'b')), seed = 1)
"""


def fitted(y=NAMED):
    return coblock.fit(y, seed=1)


REFUSALS = {
    "lbm_fit(matrix(0, 0, 3))": lambda: coblock.fit(np.zeros((0, 3))),
    "lbm_fit(rbind(c(1, Inf)))": lambda: coblock.fit([[1, np.inf]]),
    "lbm_fit(named, 'bernoulli')": lambda: coblock.fit(NAMED, "bernoulli"),
    "lbm_fit(-eye, 'poisson')": lambda: coblock.fit(-EYE, "poisson"),
    "lbm_fit(Matrix::Matrix(eye / 2), 'poisson')": lambda: coblock.fit(
        sp.csr_array(EYE / 2), "poisson"
    ),
    "lbm_fit(rbind(c(1, NA)), 'dcpoisson')": lambda: coblock.fit([[1, None]], "dcpoisson"),
    "lbm_fit(rbind(c('a', 'b')), 'gaussian')": lambda: coblock.fit([["a", "b"]], "gaussian"),
    "lbm_fit(rbind(1:5000), 'categorical')": lambda: coblock.fit(
        np.arange(1, 5001)[None], "categorical"
    ),
    "lbm_fit(eye, 'binomial')": lambda: coblock.fit(EYE, "binomial"),
    "lbm_fit(eye, prior = list(eta = 0))": lambda: coblock.fit(EYE, prior={"eta": 0}),
    "lbm_fit(eye, prior = list(etta = 1))": lambda: coblock.fit(EYE, prior={"etta": 1}),
    "lbm_fit(eye, alpha = -1)": lambda: coblock.fit(EYE, alpha=-1),
    "lbm_fit(eye, search = 'A4')": lambda: coblock.fit(EYE, search="A4"),
    "lbm_fit(eye, runs = 0)": lambda: coblock.fit(EYE, runs=0),
    "lbm_fit(eye, seed = 2^53)": lambda: coblock.fit(EYE, seed=2**53),
    "lbm_fit(eye, n_clusters = c(4, NA))": lambda: coblock.fit(EYE, n_clusters=(4, None)),
    "lbm_fit(eye, max_clusters = c(0, 2))": lambda: coblock.fit(EYE, max_clusters=(0, 2)),
    "lbm_fit(eye, init = list(1:2, 1:3))": lambda: coblock.fit(EYE, init=([1, 2], [1, 2, 3])),
    "lbm_icl(eye, 1:3, 1:2)": lambda: coblock.icl(EYE, [1, 2, 3], [1, 2]),
    "lbm_icl(eye, c(1, NA, 1), 1:3)": lambda: coblock.icl(EYE, [1, None, 1], [1, 2, 3]),
    "lbm_nmi(1:2, 1:3)": lambda: coblock.nmi([1, 2], [1, 2, 3]),
    "lbm_sample(eye, iterations = 10)": lambda: coblock.sample(EYE, iterations=10),
    "lbm_simulate(c(3, 3), means = rbind(2))": lambda: coblock.simulate((3, 3), means=[[2]]),
    "cut(fit, 5, 1)": lambda: fitted().cut(5, 1),
    "lbm_blocks(fit, 95)": lambda: fitted().blocks(95),
    "predict(fit, eye)": lambda: fitted().predict_rows(EYE),
    "predict(fit, data.frame(x = 1, z = 1))": lambda: fitted().predict_rows(
        pd.DataFrame({"x": [1], "z": [1]})
    ),
    "predict(fit, cbind(x = 1))": lambda: fitted().predict_rows(pd.Series({"x": 1})),
    "predict(fit, cbind(x = 1, x = 2))": lambda: fitted().predict_rows(
        pd.Series([1, 2], ["x", "x"])
    ),
    "predict(fit, rbind(b = 1, a = -1), 'col')": lambda: fitted().predict_cols(
        pd.DataFrame([1, -1], ["b", "a"])
    ),
    "predict(words, c('a', 'c'))": lambda: fitted([["a", "b"]]).predict_rows(["a", "c"]),
    "lbm_from_edges(1:2, 1:3)": lambda: coblock.from_edges([1, 2], [1, 2, 3]),
    "lbm_from_edges(c('a', 'a'), c(7, 7), repeats = 'error')": lambda: coblock.from_edges(
        ["a", "a"], [7, 7], repeats="error"
    ),
}


@pytest.mark.parametrize("r_call", REFUSALS)
def test_same_message(in_r, r_call):
    with pytest.raises(ValueError) as refusal:
        REFUSALS[r_call]()
    message = in_r(f"{R_SETUP}tryCatch({r_call}, coblock_error = conditionMessage)")
    assert message.tolist() == [str(refusal.value)]


@pytest.mark.parametrize(
    ("y", "options"),
    [
        (NAMED, {"model": "bernoulli"}),
        (np.zeros((0, 3)), {}),
        (sp.csr_array((0, 3)), {}),
        (sp.coo_array(-EYE), {"model": "poisson"}),
        (EYE, {"prior": {"etta": 1}}),
        (EYE, {"seed": 2**53}),
        (EYE, {"runs": "3"}),
        (EYE, {"n_clusters": (4, None)}),
    ],
)
def test_the_bridge_raises_r_s_refusal_as_python_would(y, options):
    messages = []
    for fit in (coblock.fit, coblock.r.fit):
        with pytest.raises(ValueError) as refusal:
            fit(y, **options)
        messages.append(str(refusal.value))
    assert messages[0] == messages[1]
