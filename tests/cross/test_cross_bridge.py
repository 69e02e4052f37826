import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from cross_cases import matrix

import coblock
from coblock.r import _crosscheck

COUNTS = matrix("poisson")
GAPS = matrix("categorical", 0.2)
WORDS = pd.DataFrame(GAPS).map(lambda i: ["NA", "é", "北", ""][int(i)], na_action="ignore")

INPUTS = {
    "bool": COUNTS > 1,
    "uint8": COUNTS.astype(np.uint8),
    "float32": COUNTS.astype(np.float32) / 3,
    "past 32 bits": COUNTS.astype(np.int64) * 2**31,
    "strided": COUNTS[::2, ::-1],
    "masked": np.ma.masked_equal(COUNTS, 3),
    "one cell": [[3]],
    "one text": [["a"]],
    "nullable": pd.DataFrame(GAPS).astype("Int64"),
    "text": WORDS,
    "categorical text": WORDS.astype("category"),
    "categorical numbers": pd.DataFrame(GAPS).astype("category"),
    "sparse columns": pd.DataFrame(GAPS).astype(pd.SparseDtype(float, np.nan)),
    "odd names": pd.DataFrame(
        np.eye(3), [None, (1, 2), "a\0\ud800"], pd.date_range("2020", None, 3)
    ),
    "edges": coblock.from_edges(["b", "a", "NA"], [10**12, 7, 7], [1, np.nan, 3]),
    "no ties": sp.csr_array((3, 2)),
    "one tie": sp.csr_array([[1]]),
    "unsorted, repeated": sp.csr_array(([1, 2, 3, 0], [2, 0, 2, 1], [0, 3, 4]), (2, 3)),
    "repeated booleans": sp.coo_array(([True, True], ([0, 0], [1, 1])), (2, 2)),
    **{name: sp.coo_array(COUNTS).asformat(name) for name in ("csc", "bsr", "lil", "dok")},
}


@pytest.mark.parametrize("kind", INPUTS)
def test_every_kind_of_input(kind):
    report = coblock.r.crosscheck(INPUTS[kind], seed=2**31 + 1)
    assert report.identical, report
    assert report.seed == report.r.seed == 2**31 + 1
    assert report.r.categories == report.python.categories
    assert report.r.row_names == report.python.row_names
    assert report.r.blocks().equals(report.python.blocks())


def test_sparse_text():
    codes = sp.coo_array(([0, 1, 0], ([0, 1, 2], [1, 0, 0])))
    assert coblock.r.crosscheck(coblock.Table(codes, levels=["y", "n"]), absent="missing")


def test_the_work_is_done_by_r_s_public_function_on_a_sparse_matrix(in_r):
    spy = "quote(assign('seen', list(class(y), dimnames(y)), globalenv()))"
    in_r(
        f"suppressMessages(trace('lbm_fit', {spy}, print = FALSE, where = asNamespace('coblock')))"
    )
    try:
        coblock.r.fit(coblock.from_edges(["北京", "a"], [1, 2]))
    finally:
        in_r("suppressMessages(untrace('lbm_fit', where = asNamespace('coblock')))")
    assert in_r("unlist(seen)").tolist() == ["dgRMatrix", "a", "北京", "1", "2"]


def test_a_sparse_matrix_stays_sparse():
    y = sp.coo_array(([1], ([0], [0])), (200_000, 200_000))
    assert coblock.r.crosscheck(y, search="A1", runs=1, max_clusters=(1, 1)).identical


def test_crosscheck_says_what_differs(monkeypatch):
    def one_bit_off(y, **options):
        fit = coblock.r.fit(y, **options)
        changes = {"icl": float(np.nextafter(fit.icl, 0)), "row_labels": fit.row_labels[::-1]}
        return coblock.Fit(fit._record | changes, fit._data)

    monkeypatch.setitem(_crosscheck._METHODS, "fit", (coblock.fit, one_bit_off))
    report = coblock.r.crosscheck(COUNTS, seed=1)
    assert not report.identical and not report
    assert sorted(line.split(":")[0] for line in report.differences) == ["icl", "row_labels"]
    assert repr(report.python.icl) in str(report)


def test_an_executor_serves_python_only():
    with ThreadPoolExecutor(2) as pool:
        assert coblock.r.crosscheck(COUNTS, search="A3", executor=pool).identical
        with pytest.raises(TypeError, match="future::plan"):
            coblock.r.fit(COUNTS, executor=pool)
    with pytest.raises(TypeError, match="sead"):
        coblock.r.fit(COUNTS, sead=1)


def test_to_r_gives_an_object_for_rpy2_users():
    from rpy2 import robjects
    from rpy2.robjects import numpy2ri, pandas2ri

    fit = coblock.fit(WORDS, seed=1)
    in_r = coblock.r.to_r(fit)
    assert list(in_r.rx2("row_labels")) == list(fit.row_labels + 1)
    assert coblock.r.from_r(robjects.r["cut"](in_r, 2, 1)).icl == fit.cut(2, 1).icl
    with (robjects.default_converter + numpy2ri.converter + pandas2ri.converter).context():
        assert coblock.r.from_r(coblock.r.to_r(fit)).icl == coblock.r.fit(WORDS, seed=1).icl
    for wrong in (fit, robjects.r("list(1)")):
        with pytest.raises(TypeError, match="lbm_fit"):
            coblock.r.from_r(wrong)


def test_several_python_threads_take_turns():
    with ThreadPoolExecutor(3) as pool:
        icls = list(pool.map(lambda seed: coblock.r.fit(COUNTS, seed=seed).icl, range(6)))
    assert icls == [coblock.fit(COUNTS, seed=seed).icl for seed in range(6)]


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_stops_r_and_leaves_it_usable(capfd):
    # A shell starts background jobs with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        coblock.r.sample(COUNTS, iterations=10**9, thin=10**6, progress=True)
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert "Traceback" not in capfd.readouterr().err
    assert coblock.r.crosscheck(COUNTS).identical
