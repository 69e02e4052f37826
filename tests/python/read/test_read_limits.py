"""Files that are too large, that lie about their size, or that are damaged at random."""

import gzip

import numpy as np
import people_files
import pytest
from reading import FUZZ_CASES, assert_refused, is_read, read

from coblock._read import limits

MARKET = [
    b"%%MatrixMarket matrix coordinate real symmetric\n% remark\n3 3 3\n1 1 2.5\n3 1 1\n3 2 4\n",
    b"%%MatrixMarket matrix array integer general\n2 2\n1\n0\n3\n4\n",
]
PIECES = [
    *(bytes([byte]) for byte in b'",;\t\n\r #%\0\xff-.e0|\\'),
    *b"NA yes oops 1e999 99999999999999999999 :: sep= Total \xc2\xa0 \xef\xbb\xbf \xc2\xb2".split(
        b" "
    ),
]
OPTIONS = {
    "layout": ["matrix", "edges"],
    "header": [True, False],
    "row_names": [True, False, 2],
    "drop": [1, 2, [1, 2, 3]],
    "drop_rows": ["r1"],
    "values": [False, 1],
    "cols": [1, 3],
    "repeats": ["error", "mean", "once"],
    "na_values": [0, "", "oops"],
    "empty": ["zero"],
    "categorical": [True],
    "sep": [",", "space", "::", "\\", "é"],
    "decimal": [",", "."],
    "encoding": ["utf-16", "latin-1"],
    "skip": [0, 1, 3, 999],
}


@pytest.mark.parametrize(
    ("sizes", "phrase"),
    [
        ("coordinate real general\n1000000000000 5 1\n1 1 1", "limit is 100,000,000"),
        ("coordinate real general\n5 5 1000000000000\n1 1 1", "the file has 1"),
        ("array real general\n90000000 90000000\n1", "the file has 1"),
    ],
)
def test_claimed_sizes_allocate_nothing(sizes, phrase):
    assert_refused("%%MatrixMarket matrix " + sizes, phrase)


def test_unique_strings_are_not_taken_as_categories():
    lines = [f"r{n},red,blue,text number {n}" for n in range(2000)]
    content = "\n".join(["name,a,b,free", *lines])
    assert_refused(content, "256 categories", "column 4 ('free')", '`drop="free"`')


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_LINES", "MAX_CELLS"])
def test_the_limits_count_the_unpacked_file(monkeypatch, limit):
    content = gzip.compress(b"0,1,0,1\n" * 5000)
    assert len(content) < 1000 < read(content).shape[0]
    monkeypatch.setattr(limits, limit, 1000)
    assert_refused(content, "limit")


def test_an_endless_line(monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_LENGTH", 1000)
    assert_refused("0,1\n" + "0," * 1000, "line 2", "limit")


@pytest.mark.parametrize("limit", ["MAX_WORKBOOK_BYTES", "MAX_WORKBOOK_CELLS"])
def test_the_limits_of_workbooks(monkeypatch, limit):
    rng = np.random.default_rng(1)
    content = people_files.as_workbook(people_files.matrix(rng), rng)
    monkeypatch.setattr(limits, limit, len(content) + 1 if "BYTES" in limit else 10)
    assert_refused(content, "limit")


def damaged_file(seed):
    rng = np.random.default_rng(seed)

    def pick(choices):
        return choices[rng.integers(len(choices))]

    case = pick([people_files.matrix, people_files.edge_list])(rng)
    case.lines = [line[: pick([1, 2, 3]) if seed % 7 == 0 else None] for line in case.lines]
    case.lines = case.lines[: pick([1, 2, 3, 6, 99])]
    write = people_files.as_text if seed % 40 else people_files.as_workbook
    content = pick(MARKET) if seed % 9 == 0 else write(case, rng)
    for _ in range(rng.integers(5)):
        at = rng.integers(len(content) + 1)
        content = content[:at] + pick([b"", pick(PIECES)]) + content[at + pick([0, 0, 1, 2, 30]) :]
    names = [pick(list(OPTIONS)) for _ in range(pick([0, 0, 1, 2]))]
    return content, {name: pick(OPTIONS[name]) for name in names}


def test_damaged_files_give_a_table_or_a_clear_error():
    n_read = sum(is_read(*damaged_file(seed)) for seed in range(FUZZ_CASES))
    assert 0.1 < n_read / FUZZ_CASES < 0.9
