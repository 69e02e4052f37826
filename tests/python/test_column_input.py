"""A vector of polars or Arrow, or a masked one, means what the list of its entries means."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from cases import bits

import coblock


def in_two_chunks(make):
    return lambda items: pa.chunked_array([make(items[:1]), make(items[1:])])


def in_pandas(make):
    return lambda items: pd.Series(pd.arrays.ArrowExtensionArray(make(items)))


def masked(items):
    gaps = [item is None for item in items]
    return np.ma.array([items[0] if item is None else item for item in items], mask=gaps)


def views(items):
    return pa.array(items, pa.string_view())


def dictionary(items):
    return pa.array(items).dictionary_encode()


def dictionary_of_views(items):
    """As polars exports its categories."""
    plain = dictionary(items)
    texts = views(plain.dictionary.to_pylist())
    return pa.DictionaryArray.from_arrays(plain.indices.cast(pa.uint32()), texts)


OF_ANY_TYPE = {
    "polars": pl.Series,
    "Arrow": pa.array,
    "chunks": in_two_chunks(pa.array),
    "dictionary": dictionary,
    "chunks of dictionaries": in_two_chunks(dictionary),
    "dictionary in pandas": in_pandas(dictionary),
    "masked": masked,
}
OF_TEXT = OF_ANY_TYPE | {
    "polars categories": lambda items: pl.Series(items, dtype=pl.Categorical),
    "large": lambda items: pa.array(items, pa.large_string()),
    "views": views,
    "views in pandas": in_pandas(views),
    "dictionary of views": dictionary_of_views,
    "dictionary of views in pandas": in_pandas(dictionary_of_views),
}
any_type = pytest.mark.parametrize("make", OF_ANY_TYPE.values(), ids=OF_ANY_TYPE)
text = pytest.mark.parametrize("make", OF_TEXT.values(), ids=OF_TEXT)

WORDS = ["b", "a", "a", "b"]
GAPPED = ["b", "a", None, "b"]


def fitted(y, **options):
    return coblock.fit(y, search="A3", runs=1, seed=1, threads=1, **options)


@text
def test_labels(make):
    y, codes = np.eye(4), [0, 1, 1, 0]
    assert coblock.nmi(make(WORDS), codes) == pytest.approx(1)
    assert coblock.icl(y, make(WORDS), codes) == coblock.icl(y, codes, codes)
    assert bits(fitted(y, init=(make(WORDS), codes))) == bits(fitted(y, init=(codes, codes)))
    with pytest.raises(ValueError, match="missing label at position 3"):
        coblock.nmi(make(GAPPED), codes)


@text
def test_ids_of_edges(make):
    table = coblock.from_edges(make(WORDS), [1, 1, 2, 3])
    assert table.row_names == ["a", "b"]
    assert table.values.toarray().tolist() == [[1, 1, 0], [1, 0, 1]]
    with pytest.raises(ValueError, match="no id for edge 3"):
        coblock.from_edges(make(GAPPED), [1, 1, 2, 3])


@any_type
def test_numbers_of_edges(make):
    ids = [2**60, 2**60 + 1, 2**60 + 2]
    table = coblock.from_edges(make(ids), make([7, 7, 7]), make([2, None, 5]))
    assert (table.row_names, table.col_names) == (ids, [7])
    np.testing.assert_array_equal(table.values.toarray().ravel(), [2, np.nan, 5])


def test_ids_beyond_64_bits_stay_apart():
    ids = [2**70, 2**70 + 1]
    assert coblock.from_edges(pl.Series(ids, dtype=pl.Int128), [1, 1]).row_names == ids


@text
def test_rows_in_a_list(make):
    assert bits(fitted([make(WORDS), make(GAPPED)])) == bits(fitted([WORDS, GAPPED]))


@text
def test_names_of_a_table(make):
    table = coblock.Table(np.eye(4), make(WORDS))
    assert fitted(table).row_names == table.to_pandas().index.tolist() == WORDS


@any_type
def test_an_option(make):
    def drawn(weights):
        return coblock.simulate((30, 4), (3, 1), row_weights=weights, seed=1).row_labels.tolist()

    assert drawn(make([1, 9, 3])) == drawn([1, 9, 3])
    with pytest.raises(ValueError, match="row_weights"):
        drawn(make([1, None, 3]))


@pytest.mark.parametrize("make", [views, dictionary_of_views])
@pytest.mark.parametrize("frame", [pa.table, pa.record_batch, pl.DataFrame, pd.DataFrame])
def test_columns_of_a_frame(frame, make):
    make = in_pandas(make) if frame is pd.DataFrame else make
    fit = fitted(frame({"x": make(WORDS), "y": make(GAPPED)}))
    assert bits(fit) == bits(fitted(list(zip(WORDS, GAPPED, strict=True))))
    assert (fit.col_names, fit.categories) == (["x", "y"], ["a", "b"])


@pytest.mark.parametrize("cells", [[[1, 2]], [[True, False]], [["a", "b"]]])
def test_a_masked_table_has_gaps_as_a_frame(cells):
    frame = coblock.Table(np.ma.array(cells, mask=[[0, 1]])).to_pandas()
    assert frame.isna().to_numpy().tolist() == [[False, True]]
    assert frame.iloc[0, 0] == cells[0][0]


@text
def test_a_new_node(make):
    fit = fitted([WORDS, WORDS, WORDS[1:] + WORDS[:1], ["a"] * 4], n_clusters=(2, 2))
    for predict in (fit.predict_rows, fit.predict_cols):
        assert predict(make(GAPPED), True).tolist() == predict(GAPPED, True).tolist()


@any_type
def test_positions(make):
    fit = fitted(np.eye(4))
    assert fit.expected(make([0, 3]), 1).tolist() == fit.expected([0, 3], 1).tolist()
    with pytest.raises(TypeError, match="rows must hold positions"):
        fit.expected(make([0, None, 1]), 1)
