import numpy as np
import pytest
import scipy.sparse as sp
from cross_cases import VARIANTS, assert_same_table, matrix
from numpy.testing import assert_array_equal

import coblock

pytestmark = pytest.mark.filterwarnings("ignore:.*chains:RuntimeWarning")

SHORT = {"iterations": 300, "burn_in": 50, "seed": 2**40}


@pytest.mark.parametrize("init", [None, "random"])
@pytest.mark.parametrize(("model", "missing"), VARIANTS)
def test_every_model_draws_the_same(model, missing, init):
    y = sp.csc_array(matrix(model, missing, (20, 12)))
    report = coblock.r.crosscheck(y, model, init=init, thin=2, keep_labels=True, **SHORT)
    assert isinstance(report.r, coblock.Posterior)
    assert report.identical, report


def test_r_presents_the_same_posterior(in_r):
    y = matrix("bernoulli", 0.1, (14, 9))
    posterior = coblock.sample(y, keep_labels=True, co_membership=True, **SHORT)
    drawn = in_r(
        "suppressWarnings(lbm_sample(y, iterations = 300, burn_in = 50, seed = 2^40,"
        "keep_labels = TRUE, co_membership = TRUE))",
        raw=True,
        y=y,
    )
    found = in_r("x[!names(x) %in% c('fit', '.record')]", x=drawn)
    pairs = {(k, g): p for k, g, p in found["n_clusters_posterior"].itertuples(index=False)}
    assert list(pairs.items()) == list(posterior.n_clusters_posterior.items())
    assert_same_table(found["trace"], posterior.trace, ("chain",))
    assert_array_equal(found["row_labels"], posterior.row_labels + 1)
    assert_array_equal(found["col_co_membership"], posterior.col_co_membership)
    for field in ("acceptance", "r_hat", "ess"):
        assert_array_equal(found[field], list(getattr(posterior, field).values()))
    printed = " ".join(in_r("capture.output(x)", x=drawn))
    assert printed.split() == repr(posterior).split()
    assert in_r("capture.output(x$fit)", x=drawn).tolist() == repr(posterior.fit).splitlines()
    assert in_r("identical(x, y)", x=drawn, y=coblock.r.to_r(posterior))


def test_a_separate_process_draws_the_same(rscript, tmp_path):
    printed = rscript(
        "library(coblock); posterior <- lbm_sample(house_votes$votes, iterations = 300,"
        "burn_in = 50, seed = 2^40, threads = 1); cat(sprintf('%a', posterior$trace$icl))",
        tmp_path,
    )
    posterior = coblock.sample(coblock.datasets.house_votes().votes, threads=2, **SHORT)
    assert [*map(float.fromhex, printed.split())] == posterior.trace["icl"].tolist()


def test_the_warning_about_chains_crosses_the_bridge():
    y = coblock.datasets.house_votes().y
    messages = []
    for sample in (coblock.sample, coblock.r.sample):
        with pytest.warns(RuntimeWarning, match="chains") as caught:
            sample(y, iterations=30, burn_in=0, chains=4, init="random", seed=1)
        messages.append([(str(warning.message), warning.filename) for warning in caught])
    assert messages[0] == messages[1]


def test_crosscheck_can_be_told_to_sample():
    report = coblock.r.crosscheck(np.eye(2), method="sample", seed=1)
    assert report.identical and report.r.options["iterations"] == 25_000
