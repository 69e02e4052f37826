"""Each language fits for itself, and all that is read from the two fits has the same bits."""

import re

import numpy as np
import pandas as pd
import pytest
from cross_cases import VARIANTS, assert_same_table, matrix
from numpy.testing import assert_array_equal

import coblock

ROWS, COLS = [f"r{i}" for i in range(45)], [f"c{j}" for j in range(30)]


@pytest.fixture(scope="module", params=[*VARIANTS, ("text", 0.2)], ids=str)
def case(request, in_r):
    """The data as a DataFrame, Python's fit to most of it, and R code on R's own `y` and `fit`."""
    model, missing = request.param
    y = matrix("categorical" if model == "text" else model, missing)
    frame = pd.DataFrame(y, ROWS, COLS)
    r_y = in_r("`dimnames<-`(y, list(rows, cols))", raw=True, y=y, rows=ROWS, cols=COLS)
    if model == "text":
        model, words = "categorical", ["é", "Z", "a", "北"]
        frame = frame.map(lambda rank: words[int(rank)], na_action="ignore")
        r_y = in_r("replace(y, TRUE, words[y + 1])", raw=True, y=r_y, words=words)
    r_fit = in_r("lbm_fit(y[1:40, 1:26], model, seed = 3)", raw=True, y=r_y, model=model)
    fit = coblock.fit(frame.iloc[:40, :26], model, seed=3)
    return frame, fit, lambda code: in_r(code, y=r_y, fit=r_fit)


def test_public_fields(case):
    _, fit, r = case
    assert_array_equal(r("fit$row_labels"), fit.row_labels + 1)
    assert_array_equal(r("fit$col_labels"), fit.col_labels + 1)
    for field in ("n_clusters", "icl", "model", "seed", "run_icls", "row_names", "version"):
        assert r(f"fit${field}").tolist() == np.ravel(getattr(fit, field)).tolist()
    assert {name: value.item() for name, value in r("fit$prior").items()} == fit.prior
    assert_same_table(r("fit$trace"), fit.trace)


def test_hierarchy_and_every_cut(case):
    _, fit, r = case
    assert_same_table(r("lbm_hierarchy(fit)"), fit.hierarchy(), ("kept", "absorbed"))
    for k, g in np.ndindex(fit.n_clusters):
        coarse = fit.cut(k + 1, g + 1)
        found = r(f"with(cut(fit, {k + 1}, {g + 1}), c(icl, row_labels - 1, col_labels - 1))")
        assert_array_equal(found, [coarse.icl, *coarse.row_labels, *coarse.col_labels])


def test_tables_and_probabilities(case):
    _, fit, r = case
    assert_same_table(r("lbm_blocks(fit, 0.8)"), fit.blocks(0.8), ("row_cluster", "col_cluster"))
    assert_same_table(r("lbm_row_table(fit)"), fit.row_table(), ("cluster",))
    assert_same_table(r("lbm_col_table(fit)"), fit.col_table(), ("cluster",))
    assert_array_equal(r("lbm_row_probabilities(fit)"), fit.row_probabilities())
    assert_array_equal(r("lbm_col_probabilities(fit)"), fit.col_probabilities())


def test_new_nodes_matched_by_name(case):
    y, fit, r = case
    rows, cols = y.iloc[40:, 25::-1], y.iloc[39::-1, 26:]
    assert_array_equal(r("lbm_predict_rows(fit, y[41:45, 26:1])"), fit.predict_rows(rows) + 1)
    assert_array_equal(r("lbm_predict_cols(fit, y[40:1, 27:30])"), fit.predict_cols(cols) + 1)
    assert_array_equal(r("predict(fit, y[41:45, 26:1], 'row', TRUE)"), fit.predict_rows(rows, True))
    assert_array_equal(r("predict(fit, y[40:1, 27:30], 'col', TRUE)"), fit.predict_cols(cols, True))


def test_expected_values(case):
    _, fit, r = case
    assert_array_equal(r("lbm_expected(fit, c(3, 1), c(2, 26))"), fit.expected([2, 0], [1, 25]))
    assert_array_equal(r("fitted(fit)"), fit.expected(*np.indices((40, 26))))


def test_summaries_say_the_same(case):
    _, fit, r = case
    assert r("capture.output(fit)").tolist() == repr(fit).splitlines()
    assert r("capture.output(cut(fit, 1, 2))").tolist() == repr(fit.cut(1, 2)).splitlines()

    def words(lines, first=0):
        """Without the clusters' numbers, which count from 1 in R, and the note's line breaks."""
        kept = (line.split()[line[:9].strip().isdigit() :] for line in lines)
        text = " ".join(word for line in kept for word in line).replace(" = ", "=")
        return re.sub(r"cluster (\d+)", lambda found: f"cluster {int(found[1]) - first}", text)

    assert words(r("capture.output(summary(fit))"), 1) == words(str(fit.summary()).splitlines())


def test_scores(case):
    y, fit, r = case
    rows, cols = np.arange(45) % 4, ["b", "a", "c"] * 10
    in_python = coblock.icl(y, rows, cols, fit.model, fit.prior, alpha=0.3)
    labels = "0:44 %% 4, rep(c('b', 'a', 'c'), 10)"
    assert r(f"lbm_icl(y, {labels}, fit$model, fit$prior, alpha = 0.3)") == in_python
    assert r("lbm_nmi(fit$row_labels, 0:39 %% 4)") == coblock.nmi(fit.row_labels, rows[:40])


def test_names_are_shortened_alike(in_r):
    names = ["a\x1b[2J", "北" * 29, "b\u202ec\xa0d", "x" * 28]
    fit = coblock.fit(pd.DataFrame(np.ones((4, 1)), names), seed=1)
    wanted = f"a [2J, {'北' * 25}..., b c d, {'x' * 28}"
    assert wanted in str(fit.summary())
    assert in_r("summary(fit)$rows$typical_members", fit=coblock.r.to_r(fit)).item() == wanted


def test_a_note_is_written_in_each_language(in_r):
    rng = np.random.default_rng(1)
    y = rng.poisson(np.outer(rng.lognormal(0, 1, 150), rng.lognormal(1, 1, 100)))
    fit = coblock.fit(y, seed=1)
    note = fit.summary().note
    assert note.endswith('model="dcpoisson".')
    assert in_r("summary(fit)$note", fit=coblock.r.to_r(fit)).item() == note.replace("=", " = ")


def test_a_frames_fill_value_is_not_kept_as_absent():
    frame = pd.DataFrame([[1, 0], [np.nan, 1]]).astype("Sparse[float]")
    assert coblock.r.fit(frame, seed=1)._data["absent"] == "zero"
    assert coblock.r.crosscheck(frame, seed=1).differences == []
