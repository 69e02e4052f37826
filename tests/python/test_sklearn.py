import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse as sp
from cases import bits, planted
from sklearn.exceptions import NotFittedError
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.metrics import consensus_score
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks

import coblock
from coblock.sklearn import LatentBlockModel

GAPPED = planted("poisson", (14, 8), missing=0.3)[0]
WORDS = np.array(["a", "b", np.nan], object)[np.where(np.isnan(GAPPED), 2, GAPPED > 0)]
MASKED = np.ma.array(np.nan_to_num(GAPPED, nan=99).astype(int), mask=np.isnan(GAPPED))
ARROW = pa.Table.from_pandas(pd.DataFrame(WORDS, columns=list("stuvwxyz")).astype("category"))
# Each input with the cells that it stands for.
WITH_GAPS = {
    "NaN": (GAPPED, GAPPED),
    "masked": (MASKED, GAPPED),
    "masked rows": (list(MASKED), GAPPED),
    "sparse": (sp.coo_matrix(GAPPED), GAPPED),
    "nullable": (pd.DataFrame(GAPPED).astype("Int64"), GAPPED),
    "filled with NaN": (pd.DataFrame(GAPPED).astype(pd.SparseDtype(float, np.nan)), GAPPED),
    "text in lists": (WORDS.tolist(), WORDS),
    "text in a frame": (pd.DataFrame(WORDS), WORDS),
    "Arrow": (ARROW, WORDS),
    "polars": (pl.DataFrame(ARROW), WORDS),
}


@parametrize_with_checks([LatentBlockModel()])
def test_scikit_learns_own_checks(estimator, check):
    check(estimator)


def test_it_gives_the_bits_of_fit(votes, votes_fit):
    model = LatentBlockModel(random_state=1, n_jobs=-1).fit(votes.y)
    assert bits(model.fit_) == bits(votes_fit)
    assert (model.column_labels_ == votes_fit.col_labels).all()
    assert model.feature_names_in_.tolist() == model.fit_.col_names == votes_fit.col_names
    assert (votes_fit.predict_rows(votes.y) == model.predict(votes.y)).all()


@pytest.mark.parametrize("model", ["negbin", "ordinal"])
def test_covariates_reach_fit_and_predict(model):
    y, x = np.minimum(GAPPED, 3), {"x": np.random.default_rng(0).random(GAPPED.shape)}
    fit = coblock.fit(y, model, n_clusters=2, effort=0.05, seed=1, threads=1, covariates=x)
    estimator = LatentBlockModel(2, model=model, effort=0.05, random_state=1)
    labels = make_pipeline(estimator).fit_predict(y, latentblockmodel__covariates=x)
    assert bits(estimator.fit_) == bits(fit)
    assert labels.tolist() == fit.row_labels.tolist()
    assert (estimator.predict(y, covariates=x) == fit.predict_rows(y, covariates=x)).all()
    with pytest.raises(ValueError, match="new nodes need it too"):
        estimator.predict(y)


def test_a_generator_gives_the_seed():
    seeds = [
        LatentBlockModel(random_state=np.random.RandomState(state)).fit([[1]]).fit_.seed
        for state in (1, 1, 2)
    ]
    assert seeds[0] == seeds[1] != seeds[2]


def test_it_follows_a_count_vectorizer():
    rng = np.random.default_rng(1)
    topics = [["bee", "moth", "wasp", "fly"], ["oak", "elm", "ash", "yew"]]
    documents = [" ".join(rng.choice(topics[i % 2], 12)) for i in range(30)]
    pipeline = make_pipeline(CountVectorizer(), LatentBlockModel(model="dcpoisson", random_state=0))
    assert pipeline.fit_predict(documents).tolist() == [0, 1] * 15
    assert pipeline.predict(["elm oak oak pine", "a wasp and a bee"]).tolist() == [1, 0]


def test_its_biclusters_are_the_blocks():
    y, rows, cols = planted("gaussian", (30, 20), contrast=4)
    model = LatentBlockModel((3, 2), random_state=0).fit(y)
    true = [(rows == k, cols == g) for k in range(3) for g in range(2)]
    assert consensus_score(model.biclusters_, tuple(map(np.array, zip(*true, strict=True)))) == 1
    for i in range(6):
        assert (model.get_submatrix(i, y) == y[np.ix_(model.rows_[i], model.columns_[i])]).all()


def test_text_and_missing_cells(votes):
    model = LatentBlockModel(search="A3", runs=1, random_state=0).fit(votes.votes)
    assert model.fit_.categories == ["n", "y"]
    with pytest.raises(NotFittedError):
        LatentBlockModel().predict(votes.votes)


@pytest.mark.parametrize(("X", "cells"), WITH_GAPS.values(), ids=WITH_GAPS)
def test_cells_are_read_as_fit_reads_them(X, cells):
    model = LatentBlockModel((2, 2), random_state=1).fit(X)
    fit = coblock.fit(cells, n_clusters=(2, 2), seed=1)
    assert (bits(model.fit_), model.fit_.categories) == (bits(fit), fit.categories)
    assert model.predict(X).tolist() == fit.predict_rows(cells).tolist()
    for i in range(4):
        block = model.get_submatrix(i, X)
        assert (sp.issparse(block), np.ma.isMA(block)) == (sp.issparse(X), np.ma.isMA(X))
        block = block.toarray() if sp.issparse(X) else block.tolist()
        wanted = cells[np.ix_(*model.get_indices(i))].tolist()
        pd.testing.assert_frame_equal(
            pd.DataFrame(block, dtype=cells.dtype), pd.DataFrame(wanted, dtype=cells.dtype)
        )


def test_a_number_among_text_is_not_taken_as_text():
    with pytest.raises(ValueError, match="mixes text"):
        LatentBlockModel().fit([["a", 1], ["b", "a"]])
