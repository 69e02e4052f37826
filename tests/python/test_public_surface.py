"""What is public stays for good: a change here is a promise to users, or a broken one."""

import inspect
import pkgutil
import re
from pathlib import Path

import pytest

import coblock
from coblock import _engine

ROOT = Path(__file__).parents[2]
PRIOR = "model='auto', prior=None, alpha=1.0, beta=1.0"
RUNNING = "seed=None, threads=None, executor=None, progress=None, covariates=None, recode='none'"
SIGNATURES = {
    coblock.fit: (
        f"y, {PRIOR}, search='auto', effort=1.0, runs=None, max_clusters=None, n_clusters=None, "
        f"init=None, absent='zero', prune_threshold=150.0, prune_after=5, {RUNNING}"
    ),
    coblock.sample: (
        f"y, {PRIOR}, iterations=25000, burn_in=5000, thin=1, chains=2, max_clusters=None, "
        f"init=None, absent='zero', keep_labels=False, co_membership=False, {RUNNING}"
    ),
    coblock.icl: (
        f"y, row_labels, col_labels, {PRIOR}, absent='zero', covariates=None, recode='none'"
    ),
    coblock.simulate: (
        "shape, n_clusters=None, model='bernoulli', means=None, sd=1.0, row_weights=None, "
        "col_weights=None, missing=0.0, sparse=False, seed=None, size=None, levels=None, "
        "effect_sd=None"
    ),
    coblock.explore: (
        "y, n_clusters=None, seed=None, model='auto', recode='auto', absent='auto', "
        "covariates=None, prior=None, alpha=1.0, beta=1.0, effort=1.0, runs=None, "
        "max_clusters=None, init=None, threads=None, executor=None, progress=None"
    ),
    coblock.Fit.markers: "self, top=10, side='row', by='node'",
    coblock.nmi: "a, b",
    coblock.load: "path",
    coblock.Fit.cut: "self, k=None, g=None",
    coblock.Fit.blocks: "self, level=0.95",
    coblock.Fit.predict_rows: "self, y_new, probabilities=False, covariates=None",
    coblock.Fit.predict_cols: "self, y_new, probabilities=False, covariates=None",
    coblock.Fit.expected: "self, rows, cols",
    coblock.Fit.check: "self",
    coblock.Fit.plot: "self, kind='matrix', ax=None",
    coblock.Posterior.plot: "self, kind='posterior', ax=None, of='icl'",
}
PACKAGE = """Fit Posterior Table datasets explore fit from_edges icl load nmi r read sample simulate
    sklearn"""
FIT = """alpha beta blocks categories check col_labels col_names col_probabilities col_table cut
    expected hierarchy icl levels markers model n_clusters options parameters parts plot
    predict_cols predict_rows prior recipe report row_labels row_names row_probabilities row_table
    run_icls save seed stability summary trace version"""
POSTERIOR = """acceptance col_co_membership col_labels ess fit n_clusters_posterior options plot
    r_hat row_co_membership row_labels seed trace"""
TABLE = "absent col_names levels notes row_names shape to_pandas values"


def public(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


@pytest.mark.parametrize("function", SIGNATURES, ids=lambda function: function.__qualname__)
def test_arguments_and_defaults(function):
    parameters = inspect.signature(function).parameters.values()
    bare = (str(parameter.replace(annotation=parameter.empty)) for parameter in parameters)
    assert ", ".join(bare) == SIGNATURES[function]


def test_public_names(votes_fit):
    assert public(coblock) == PACKAGE.split()
    assert public(votes_fit) == FIT.split()
    assert public(coblock.sample([[1]], iterations=20, burn_in=0, seed=1)) == POSTERIOR.split()
    assert public(coblock.Table([[1]])) == TABLE.split()
    modules = {module.name for module in pkgutil.iter_modules(coblock.__path__)}
    assert {name for name in modules if name[0] != "_"} == {"datasets", "r", "sklearn"}


def test_the_reference_names_everything_public():
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    in_code = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", page))))
    assert set(f"{PACKAGE} {FIT} {POSTERIOR} {TABLE}".split()) <= in_code


def test_there_is_one_version_number():
    assert _engine.call("version")["version"] == coblock.__version__
    assert f"\nVersion: {coblock.__version__}\n" in (ROOT / "R" / "DESCRIPTION").read_text("utf-8")
    assert f"\nversion: {coblock.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
