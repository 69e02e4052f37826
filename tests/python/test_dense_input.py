import decimal
import warnings

import numpy as np
import pandas as pd
import pytest
from cases import bits, planted

import coblock

COUNTS = planted("poisson", (14, 9))[0]
GAPPED = planted("poisson", (14, 9), missing=0.2)[0]
WORDS = np.array(["no", "yes", "北京"])[planted("categorical", (14, 9))[0].astype(int)]


def fitted(y, **options):
    return coblock.fit(y, search="A3", runs=2, seed=1, threads=1, **options)


@pytest.mark.parametrize("dtype", [*"bBhHiIqQefdg", ">i4", ">f8", "O"])
@pytest.mark.parametrize("order", "CF")
def test_every_dtype_and_order_gives_the_same_bits(dtype, order):
    y = COUNTS.astype(dtype, order=order)
    assert bits(fitted(y)) == bits(fitted(COUNTS))
    assert y.flags.writeable
    assert (y == COUNTS).all()


def _unaligned(y):
    return np.frombuffer(b"x" + y.tobytes(), y.dtype, offset=1).reshape(y.shape)


def _matrix(y):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PendingDeprecationWarning)
        return np.matrix(y)


@pytest.mark.parametrize(
    "disguise",
    [
        lambda y: y.repeat(2, axis=1)[:, ::2],
        lambda y: y[::-1].copy()[::-1],
        _unaligned,
        _matrix,
        np.ndarray.tolist,
        lambda y: tuple(y),
        lambda y: [[None if np.isnan(v) else decimal.Decimal(v) for v in row] for row in y],
        lambda y: np.where(np.isnan(y), pd.NA, y),
        lambda y: np.ma.masked_array(np.nan_to_num(y, nan=-9).astype(int), np.isnan(y)),
        lambda y: np.ma.masked_invalid(np.nan_to_num(y, nan=np.inf)),
        lambda y: list(np.ma.masked_equal(np.nan_to_num(y, nan=-9), -9)),
        lambda y: coblock.Table(y),
    ],
)
def test_views_lists_and_masks_give_the_same_bits(disguise):
    assert bits(fitted(disguise(GAPPED))) == bits(fitted(GAPPED))


def test_a_fit_keeps_its_own_copy_and_cannot_be_changed():
    y = COUNTS.copy()
    fit = fitted(y)
    y[:] = 0
    assert fit.blocks().equals(fitted(COUNTS).blocks())
    with pytest.raises(ValueError, match="read-only"):
        fit.row_labels[0] = 1
    fit.prior.clear()
    assert fit.prior


@pytest.mark.parametrize(
    ("y", "model"),
    [
        ([[True, False]], "bernoulli"),
        ([[0.0, 1.0, None]], "bernoulli"),
        ([[0, 2.0]], "poisson"),
        ([[0, 2**40]], "poisson"),
        ([[0, -1]], "gaussian"),
        (np.array([[0, -(2**31)]], np.int32), "gaussian"),
        ([[0, 0.5]], "gaussian"),
        ([["0", "1"]], "categorical"),
    ],
)
def test_the_model_follows_the_values(y, model):
    fit = fitted(y)
    assert fit.model == model
    assert f"{model} (" in repr(fit)


@pytest.mark.parametrize("y", [WORDS, WORDS.astype(object), np.char.encode(WORDS), WORDS.tolist()])
def test_text_is_categorical_in_code_point_order(y):
    fit = fitted(y)
    assert fit.categories == ["no", "yes", "北京"]
    ranks = np.unique(WORDS, return_inverse=True)[1].reshape(WORDS.shape)
    assert fit.icl == pytest.approx(coblock.icl(ranks, fit.row_labels, fit.col_labels, fit.model))


def test_numbers_beside_text_are_categories_only_on_request():
    y = [[1, "a"], [2.0, None]]
    with pytest.raises(ValueError, match=r"mixes text, such as 'a' at row 1, column 2"):
        fitted(y)
    assert fitted(y, model="categorical").categories == ["1", "2", "a"]


def test_a_plain_array_has_no_names():
    assert fitted(COUNTS).row_names is None
