import pickle
import tracemalloc

import numpy as np
import pytest
import scipy.sparse as sp
from cases import bits, planted

import coblock

COUNTS = planted("poisson", (12, 9))[0]


def fitted(y, **options):
    return coblock.fit(y, search="A3", runs=2, seed=1, threads=1, **options)


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "bsr", "dia", "dok", "lil"])
@pytest.mark.parametrize("family", ["array", "matrix"])
@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, np.float32])
def test_every_format_gives_the_bits_of_the_dense_matrix(form, family, dtype):
    dense = COUNTS.astype(dtype)
    y = getattr(sp, f"{form}_{family}")(dense)
    before = pickle.dumps(y)
    assert bits(fitted(y)) == bits(fitted(dense))
    assert pickle.dumps(y) == before


def test_blocks_of_a_bsr_matrix():
    assert bits(fitted(sp.bsr_array(COUNTS, blocksize=(4, 3)))) == bits(fitted(COUNTS))


@pytest.mark.parametrize("form", ["csr", "csc", "coo"])
@pytest.mark.parametrize("index_type", [np.int32, np.int64])
def test_unsorted_repeated_and_zero_entries(form, index_type):
    dense = COUNTS.T if form == "csc" else COUNTS
    n, m = dense.shape
    # Every cell twice, from right to left: as value + 1 and as -1.
    cells = np.hstack([dense[:, ::-1] + 1, -np.ones((n, m))]).ravel()
    minor = np.tile(np.arange(m)[::-1], 2 * n)
    if form == "coo":
        y = sp.coo_array((cells, (np.arange(n).repeat(2 * m), minor)))
    else:
        y = getattr(sp, f"{form}_array")((cells, minor, np.arange(n + 1) * 2 * m))
        y.indices, y.indptr = y.indices.astype(index_type), y.indptr.astype(index_type)
    before = pickle.dumps(y)
    assert bits(fitted(y)) == bits(fitted(COUNTS))
    assert pickle.dumps(y) == before


def test_repeated_booleans_stay_true():
    y = sp.coo_array(([True, True, False], ([0, 0, 1], [1, 1, 0])))
    assert bits(fitted(y)) == bits(fitted(y.toarray()))


@pytest.mark.parametrize("form", ["csr", "csc", "coo"])
def test_a_stored_zero_is_observed_when_absent_cells_are_missing(form):
    y = sp.coo_array(([0, 3, np.nan], ([0, 1, 1], [0, 1, 0]))).asformat(form)
    assert bits(fitted(y, absent="missing")) == bits(fitted([[0, None], [None, 3]]))


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "dia", "dok"])
@pytest.mark.parametrize("absent", ["zero", "missing"])
def test_a_sparse_matrix_is_never_made_dense(form, absent):
    n = 100_000  # 80 GB if it were dense
    y = sp.coo_array((np.full(50, 2), (np.arange(50), np.arange(50))), (n, n)).asformat(form)
    tracemalloc.start()
    coblock.icl(y, np.arange(n) % 2, np.zeros(n, int), absent=absent)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200 * n


DAMAGE = {
    "index past the end": lambda y: y.indices.__setitem__(3, 10**6),
    "negative index": lambda y: y.indices.__setitem__(3, -1),
    "falling pointer": lambda y: y.indptr.__setitem__(2, 0),
    "pointer past the end": lambda y: y.indptr.__setitem__(-1, 10**6),
    "negative last pointer": lambda y: y.indptr.__setitem__(-1, -2),
    "short pointers": lambda y: setattr(y, "indptr", y.indptr[:-2]),
    "short data": lambda y: setattr(y, "data", y.data[:-2]),
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("form", ["csr", "csc", "bsr"])
@pytest.mark.parametrize("dtype", [bool, float])
def test_a_malformed_matrix_is_refused(damage, form, dtype):
    y = sp.csr_array(COUNTS.astype(dtype)).asformat(form)
    DAMAGE[damage](y)
    with pytest.raises(ValueError, match="malformed"):
        fitted(y)


def test_a_malformed_coo_matrix_is_refused():
    y = sp.coo_array(COUNTS)
    y.row[0] = 99
    with pytest.raises(ValueError, match="malformed"):
        fitted(y)
