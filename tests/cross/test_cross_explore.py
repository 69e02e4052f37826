"""explore, its recipe, its levels and its markers have the same bits in both languages."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import coblock

CASES = runpy.run_path(str(Path(__file__).parents[1] / "python" / "explore_cases.py"))["CASES"]


@pytest.mark.parametrize("name", CASES)
def test_r_chooses_and_finds_the_same(name):
    y = CASES[name][0]()
    here, there = coblock.explore(y, seed=1), coblock.r.explore(y, seed=1)
    assert there.icl == here.icl
    assert np.array_equal(there.row_labels, here.row_labels)
    assert there.recipe == here.recipe


def test_r_also_fits_again_where_the_quick_model_is_fooled():
    rng = np.random.default_rng(1)
    y = rng.poisson(rng.gamma(0.1, 20, (360, 300)))
    assert coblock.r.explore(y, seed=1).recipe == coblock.explore(y, seed=1).recipe


@pytest.mark.parametrize("name", ["documents", "table"])
def test_levels_and_markers_are_the_same(in_r, name):
    fit = coblock.explore(CASES[name][0](), seed=1)
    same = coblock.r.to_r(fit)
    found = in_r("sapply(fit$levels, function(x) c(x$icl, x$stability))", fit=same)
    assert found.T.tolist() == [[level.icl, level.stability] for level in fit.levels]
    here = fit.markers(4)
    there = in_r('lbm_markers(fit, 4)[c("cluster", "inside", "correlation")]', fit=same)
    assert np.array_equal(there.cluster, here.cluster + 1)
    assert np.array_equal(there[["inside", "correlation"]], here[["inside", "correlation"]])
