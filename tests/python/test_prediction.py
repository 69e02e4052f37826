import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from cases import MODELS_AND_GAPS, planted
from plain_icl import rescore
from scipy.special import softmax

import coblock


@pytest.fixture(scope="module", params=MODELS_AND_GAPS, ids=str)
def case(request):
    model, missing = request.param
    y, _, _ = planted(model, (15, 12), (3, 3), missing, contrast=1)
    return y, coblock.fit(y[:12, :9], model, n_clusters=(4, 3), beta=2, seed=1)


def test_probabilities_are_the_softmax_of_full_scores(case):
    y, fit = case
    sides = {
        "rows": (fit.row_labels, fit.row_probabilities()),
        "cols": (fit.col_labels, fit.col_probabilities()),
    }
    for side, (labels, found) in sides.items():
        for node, probabilities in enumerate(found):
            moved = (np.where(np.arange(len(labels)) == node, k, labels) for k in np.unique(labels))
            scores = [rescore(fit, y[:12, :9], **{side: other}) for other in moved]
            assert probabilities == pytest.approx(softmax(scores), abs=1e-9)


def test_a_new_node_is_scored_as_if_it_were_added(case):
    y, fit = case
    scores = [
        [rescore(fit, y[[*range(12), i], :9], rows=[*fit.row_labels, k]) for k in range(4)]
        for i in range(12, 15)
    ]
    assert fit.predict_rows(y[12:, :9], probabilities=True) == pytest.approx(softmax(scores, 1))
    assert fit.predict_rows(sp.csc_array(y[12:, :9])).tolist() == np.argmax(scores, 1).tolist()
    scores = [
        [rescore(fit, y[:12, [*range(9), j]], cols=[*fit.col_labels, g]) for g in range(3)]
        for j in range(9, 12)
    ]
    assert fit.predict_cols(y[:12, 9:], probabilities=True) == pytest.approx(softmax(scores, 1))
    assert fit.predict_cols(sp.csr_array(y[:12, 9:])).tolist() == np.argmax(scores, 1).tolist()


@pytest.mark.parametrize("model", ["bernoulli", "categorical", "poisson", "gaussian"])
def test_expected_averages_the_block_means_over_the_memberships(model):
    y, _, _ = planted(model, (15, 12), missing=0.2, contrast=1)
    fit = coblock.fit(y, model, n_clusters=(3, 2), seed=1)
    means = fit.blocks()["mean"].to_numpy().reshape(3, 2, -1) @ np.array(fit.categories or [1])
    wanted = fit.row_probabilities() @ means @ fit.col_probabilities().T
    assert fit.expected(np.arange(15)[:, None], np.arange(12)) == pytest.approx(wanted)
    assert fit.expected([3, 3], [0, 11]) == pytest.approx(wanted[3, [0, 11]])
    assert fit.expected([], []).shape == (0,)


def test_expected_follows_each_nodes_activity_under_dcpoisson():
    rng = np.random.default_rng(1)
    rates = np.outer(rng.uniform(1, 9, 40), rng.uniform(1, 9, 30))
    fit = coblock.fit(rng.poisson(rates), "dcpoisson", seed=1)
    assert fit.expected(*np.indices(rates.shape)) == pytest.approx(rates, rel=0.3)


def test_expected_gives_each_text_category_its_probability(votes):
    fit = coblock.fit(votes.votes, seed=1)
    found = fit.expected(*np.nonzero(votes.y.to_numpy()))
    assert found.sum(axis=1) == pytest.approx(1)
    assert found[:, fit.categories.index("y")].mean() > 0.7


def test_expected_imputes_better_than_the_mean():
    full, _, _ = planted("gaussian", (60, 40))
    hidden = np.random.default_rng(1).random(full.shape) < 0.3
    fit = coblock.fit(np.where(hidden, np.nan, full), seed=1)
    errors = fit.expected(*np.nonzero(hidden)) - full[hidden]
    assert np.sqrt(np.mean(errors**2)) < 1.1 < full.std()  # the noise has sd 1


def test_held_out_rows_are_placed_as_well_as_fitted_ones():
    truth = coblock.simulate((8000, 40), means=0.25 + 0.45 * np.eye(4), seed=1)
    fit = coblock.fit(truth.y[:4000], n_clusters=(4, 4), search="A3", runs=4, seed=1)
    known, held_out = truth.row_labels[:4000], truth.row_labels[4000:]
    true_cluster = np.array([np.bincount(known[fit.row_labels == k]).argmax() for k in range(4)])
    fitted_share = np.mean(true_cluster[fit.row_labels] == known)
    held_out_share = np.mean(true_cluster[fit.predict_rows(truth.y[4000:])] == held_out)
    assert 0.6 < fitted_share < 1
    assert held_out_share == pytest.approx(fitted_share, abs=0.02)


def test_nodes_are_matched_by_name(votes, votes_fit):
    rows, cols = votes.y.iloc[:30], votes.y.iloc[:, :5]
    wanted = votes_fit.predict_rows(rows.to_numpy())
    assert votes_fit.predict_rows(rows.iloc[:, ::-1]).tolist() == wanted.tolist()
    assert votes_fit.predict_rows(rows.iloc[7, ::-1]).tolist() == [wanted[7]]
    assert votes_fit.predict_rows(rows.iloc[7].tolist()).tolist() == [wanted[7]]
    shuffled = votes_fit.predict_cols(cols.iloc[::-1], probabilities=True)
    assert (shuffled == votes_fit.predict_cols(cols.to_numpy(), probabilities=True)).all()


def test_a_sparse_table_may_name_only_the_columns_that_it_touches(votes, votes_fit):
    names = list(votes.y.columns)
    table = coblock.Table(sp.csr_array([[1, 1]]), ["new"], [names[9], names[2]])
    wanted = votes_fit.predict_rows(np.isin(np.arange(16), [2, 9]), probabilities=True)
    assert (votes_fit.predict_rows(table, probabilities=True) == wanted).all()


def test_a_frames_fill_value_does_not_apply_to_new_nodes(tmp_path):
    y = planted("poisson", (30, 20), missing=0)[0].astype(float)
    y[0, 0] = np.nan
    frame = pd.DataFrame(y).astype("Sparse[float]")
    fit = coblock.fit(frame, seed=1)
    fit.save(tmp_path / "fit.json")
    row = np.eye(1, 20)
    for other in (fit, coblock.load(tmp_path / "fit.json")):
        assert (other.predict_rows(sp.csr_array(row), True) == fit.predict_rows(row, True)).all()
    assert (fit.predict_rows(frame, True) == fit.predict_rows(y, True)).all()

    asked = coblock.fit(frame, absent="missing", seed=1)
    gaps = np.where(row == 0, np.nan, row)
    assert (asked.predict_rows(sp.csr_array(row), True) == fit.predict_rows(gaps, True)).all()
    assert (fit.predict_rows(gaps, True) != fit.predict_rows(row, True)).any()


def test_a_wholly_missing_row_follows_the_cluster_sizes(votes_fit):
    weights = np.bincount(votes_fit.row_labels) + 1
    found = votes_fit.predict_rows(np.full((1, 16), np.nan), probabilities=True)
    assert found[0] == pytest.approx(weights / weights.sum())


def test_new_nodes_that_do_not_match_are_refused(votes, votes_fit):
    new = votes.y.iloc[:3]
    with pytest.raises(ValueError, match=r"unknown columns.*'tariffs'"):
        votes_fit.predict_rows(new.assign(tariffs=1))
    with pytest.raises(ValueError, match=f"lacks columns.*{new.columns[0]}"):
        votes_fit.predict_rows(new.iloc[:, 1:])
    with pytest.raises(ValueError, match="15 columns, but the fit has 16"):
        votes_fit.predict_rows(np.zeros((2, 15)))
    with pytest.raises(ValueError, match="repeats"):
        votes_fit.predict_rows(pd.concat([new, new], axis=1))
    with pytest.raises(ValueError, match="row 3, column 1"):
        votes_fit.predict_cols(np.where(np.arange(435) == 2, 5, 0))


def test_an_unseen_category_is_refused():
    with pytest.raises(ValueError, match="maybe"):
        coblock.fit([["y", "n"]], seed=1).predict_rows([["y", "maybe"]])
    with pytest.raises(ValueError, match="7"):
        coblock.fit([[1, 2]], "categorical", seed=1).predict_rows([[1, 7]])


@pytest.mark.parametrize(
    ("rows", "cols"),
    [([435], [0]), ([-1], [0]), ([0.5], [0]), ([0, 1], [0, 1, 2]), (["a"], [0]), ([True], [0])],
)
def test_bad_positions_are_refused(votes_fit, rows, cols):
    with pytest.raises((ValueError, TypeError), match="rows"):
        votes_fit.expected(rows, cols)
