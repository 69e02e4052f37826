import numpy as np
import polars as pl
import pytest
from cases import bits
from part_cases import traits
from sklearn.base import clone

import coblock
from coblock.sklearn import LatentBlockModel


@pytest.mark.parametrize("model", ["auto", "mixed", {"height": "gaussian"}])
def test_a_mixed_frame_gives_the_bits_of_fit(model):
    X = traits()
    estimator = clone(LatentBlockModel(model=model, random_state=1)).fit(X)
    fit = coblock.fit(X, model, seed=1)
    assert bits(estimator.fit_) == bits(fit)
    assert estimator.predict(X[:5]).tolist() == fit.predict_rows(X[:5]).tolist()


@pytest.mark.parametrize("convert", [lambda X: X, pl.from_pandas, lambda X: X.to_numpy()])
def test_biclusters_follow_the_columns_of_x(convert):
    frame = traits()
    X = convert(frame)
    estimator = LatentBlockModel(model="mixed", random_state=1).fit(X)
    assert (estimator.column_labels_ == -1).tolist() == [True, False, False, False, False]
    covered = np.zeros(frame.shape, int)
    for i, (rows, cols) in enumerate(zip(*estimator.biclusters_, strict=True)):
        covered[np.ix_(rows, cols)] += 1
        assert estimator.get_submatrix(i, X).tolist() == frame.loc[rows, cols].to_numpy().tolist()
    assert (covered == [0, 1, 1, 1, 1]).all()
