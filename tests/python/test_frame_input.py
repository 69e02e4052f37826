import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse as sp
from cases import bits, planted

import coblock

COUNTS = planted("poisson", (14, 6))[0]
GAPPED = planted("poisson", (14, 6), missing=0.2)[0]


def fitted(y, **options):
    return coblock.fit(y, search="A3", runs=2, seed=1, threads=1, **options)


def named(cells):
    return pd.DataFrame(cells, index=[f"r{i}" for i in range(14)], columns=list("abcdef"))


@pytest.mark.parametrize(
    "dtype",
    [
        "float32",
        "Int64",
        "Float64",
        "object",
        "int64[pyarrow]",
        "double[pyarrow]",
        pd.SparseDtype(float, 0.0),
        pd.SparseDtype(float, np.nan),
        pd.SparseDtype(float, 1.0),
        {"a": "UInt8", "b": "object", "c": pd.SparseDtype(float, 0.0), "d": "float32"},
    ],
    ids=str,
)
def test_every_column_type_gives_the_bits_of_the_array(dtype):
    frame = named(GAPPED).astype(dtype)
    before = frame.copy()
    fit = fitted(frame)
    assert bits(fit) == bits(fitted(GAPPED))
    assert (fit.row_names, fit.col_names) == (list(frame.index), list(frame.columns))
    pd.testing.assert_frame_equal(frame, before)


def test_an_arrow_table_keeps_its_column_names():
    fit = fitted(pa.Table.from_pandas(named(GAPPED), preserve_index=False))
    assert (bits(fit), fit.col_names) == (bits(fitted(GAPPED)), list("abcdef"))


def test_nullable_booleans():
    cells = np.sign(GAPPED)
    assert bits(fitted(named(cells).astype("boolean"))) == bits(fitted(cells))


@pytest.mark.parametrize("dtype", ["object", "string", "string[pyarrow]", "category"])
def test_text_columns_share_their_categories(votes, dtype):
    frame = votes.votes.iloc[:40].astype(dtype)
    fit = fitted(frame)
    assert (fit.model, fit.categories) == ("categorical", ["n", "y"])
    # Two categories with zeta = 1 are the Bernoulli model with eta = 1.
    ones = np.where(frame.isna(), np.nan, votes.y.iloc[:40])
    assert fit.icl == pytest.approx(coblock.icl(ones, fit.row_labels, fit.col_labels))


def test_the_order_of_a_columns_categories_changes_nothing(votes):
    frame = votes.votes.iloc[:40]
    shuffled = frame.astype(pd.CategoricalDtype(["y", "unused", "n"]))
    assert bits(fitted(shuffled)) == bits(fitted(frame))


def test_categorical_columns_of_numbers_are_categories():
    fit = fitted(named(COUNTS).astype("category"))
    assert bits(fit) == bits(fitted(COUNTS, model="categorical"))
    assert fit.categories == np.unique(COUNTS).tolist()


def test_a_wholly_missing_column_fits_beside_any_kind(votes):
    assert fitted(votes.votes.iloc[:20].assign(extra=np.nan)).categories == ["n", "y"]
    assert fitted(named(COUNTS).assign(extra=None)).model == "poisson"


def test_a_text_column_among_numbers_is_named():
    with pytest.raises(ValueError, match="column 'site' holds text"):
        fitted(named(COUNTS).assign(site="north"), model="poisson")
    with pytest.raises(TypeError, match="column 'day' holds datetime"):
        fitted(named(COUNTS).assign(day=pd.Timestamp("2020-01-01")), model="poisson")


def test_a_bad_cell_is_named():
    frame = named(COUNTS.copy())
    frame.loc["r2", "d"] = np.inf
    with pytest.raises(ValueError, match=r"row 3, column 4.*r2"):
        fitted(frame)


def test_repeated_and_compound_names_are_kept():
    frame = pd.DataFrame(COUNTS, columns=list("aabbcc"))
    frame.index = pd.MultiIndex.from_product([["x", "y"], range(7)])
    fit = fitted(frame)
    assert (fit.row_names[8], fit.col_names) == (("y", 1), list("aabbcc"))
    assert fit.row_table()["name"][8] == ("y", 1)


def test_a_frame_made_from_a_sparse_matrix_keeps_its_zeros():
    frame = pd.DataFrame.sparse.from_spmatrix(sp.csc_matrix(COUNTS.astype(int)))
    assert bits(fitted(frame)) == bits(fitted(COUNTS))


def filled_with_nan(matrix):
    """What from_spmatrix gives for floats in pandas 3.0."""
    cells = pd.DataFrame(matrix.toarray())
    return cells.where(cells != 0).astype(pd.SparseDtype(float, np.nan))


def test_ties_that_lost_their_zeros_raise_a_warning():
    ties = np.sign(COUNTS)
    frame = filled_with_nan(sp.csc_array(ties))
    with pytest.warns(UserWarning, match=r"from_spmatrix.*fillna\(0\)") as caught:
        fitted(frame)
    assert [warning.filename for warning in caught] == [__file__]
    assert bits(fitted(frame.fillna(0))) == bits(fitted(ties))
    with pytest.warns(UserWarning, match="from_spmatrix"):
        fitted(frame.assign(dense=ties[:, 0]))


def test_ratings_raise_it_only_under_a_pandas_that_loses_zeros(monkeypatch):
    ratings, accessor = filled_with_nan(sp.csc_array(COUNTS)), pd.DataFrame.sparse
    monkeypatch.setattr(accessor, "from_spmatrix", lambda y: filled_with_nan(y).fillna(0))
    wanted = bits(fitted(ratings))
    monkeypatch.setattr(accessor, "from_spmatrix", filled_with_nan)
    with pytest.warns(UserWarning, match="from_spmatrix"):
        fitted(ratings)
    # A warning would fail these: the gaps are meant, zeros are stored, or no cell is absent.
    assert bits(fitted(ratings, absent="missing")) == wanted
    fitted(ratings - 1)
    fitted(filled_with_nan(sp.csc_array(COUNTS + 1)))


@pytest.mark.parametrize("values", [GAPPED, sp.csr_array(GAPPED)])
def test_a_table_and_its_frame_agree(values):
    table = coblock.Table(values, [f"r{i}" for i in range(14)], list("abcdef"))
    assert bits(fitted(table)) == bits(fitted(table.to_pandas())) == bits(fitted(GAPPED))
    assert fitted(table).col_names == list("abcdef")
    with pytest.raises(ValueError, match="2 row_names"):
        fitted(coblock.Table(values, ["too", "few"]))
