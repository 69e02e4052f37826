import itertools

import numpy as np
import pytest
from cases import MODELS_AND_GAPS, bits, planted
from plain_icl import merges, rescore

import coblock


@pytest.fixture(scope="module", params=MODELS_AND_GAPS, ids=str)
def case(request):
    model, missing = request.param
    y, _, _ = planted(model, (24, 18), (5, 4), missing)
    return y, coblock.fit(y, model, n_clusters=(5, 4), alpha=0.7, seed=1)


def test_each_merge_is_the_least_costly_and_has_the_exact_icl(case):
    y, fit = case
    labels = {"rows": fit.row_labels, "cols": fit.col_labels}
    steps = fit.hierarchy()
    assert len(steps) == 4 + 3
    for step in steps.itertuples():
        options = [labels | {side: other} for side in labels for other in merges(labels[side])]
        assert step.icl == pytest.approx(max(rescore(fit, y, **option) for option in options))
        side = f"{step.side}s"
        labels[side] = np.where(labels[side] == step.absorbed, step.kept, labels[side])
        assert step.icl == pytest.approx(rescore(fit, y, **labels), rel=1e-9)
        sizes = tuple(len(set(found)) for found in labels.values())
        assert (step.n_row_clusters, step.n_col_clusters) == sizes
    assert steps["height"].is_monotonic_increasing


def test_every_cut_is_nested_and_has_the_exact_icl(case):
    y, fit = case
    for k, g in itertools.product(range(1, 6), range(1, 5)):
        cut, finer = fit.cut(k, g), fit.cut(min(k + 1, 5), min(g + 1, 4))
        assert cut.n_clusters == (k, g)
        assert cut.icl == pytest.approx(rescore(cut, y), rel=1e-9)
        for name in ("row_labels", "col_labels"):
            coarse, fine = getattr(cut, name), getattr(finer, name)
            assert len(set(zip(fine, coarse, strict=True))) == len(set(fine))
            assert (np.diff(np.bincount(coarse)) <= 0).all()


def test_a_cut_is_an_ordinary_fit(votes, votes_fit):
    cut = votes_fit.cut(2, 3)
    assert (cut.row_names, cut.prior) == (votes_fit.row_names, votes_fit.prior)
    assert cut.row_probabilities().shape == (435, 2)
    assert cut.cut(1, 1).icl == pytest.approx(votes_fit.cut(1, 1).icl)
    assert coblock.nmi(cut.row_labels, votes.party) > 0.3


def test_a_side_that_is_left_out_stays(votes_fit):
    assert votes_fit.cut(g=2).n_clusters == (votes_fit.n_clusters[0], 2)
    assert bits(votes_fit.cut()) == bits(votes_fit)


@pytest.mark.parametrize("size", [(400, 2), (2, 17), (0, 1), (1.5, 1), ("2", 2)])
def test_an_impossible_cut_is_refused(votes_fit, size):
    with pytest.raises(ValueError, match=r"cut|k and g"):
        votes_fit.cut(*size)
