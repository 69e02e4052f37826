"""A fit saved in one language is the same fit in the other."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from cross_cases import VARIANTS, matrix

import coblock
from coblock.r._crosscheck import compare

NAMES = ["北京", 'a,"b"\\', "</script>", "\U0001f41d", "", "NA", "007", "a\nb"]
FIXTURES = Path(__file__).parents[1] / "fixtures"

CASES = {
    **{f"{model} {gaps}": (matrix(model, gaps), {"model": model}) for model, gaps in VARIANTS},
    "one cell": (pd.DataFrame([["a"]], ["r"], ["c"]), {}),
    "no ties": (np.zeros((2, 2)), {}),
    "extreme numbers": (np.array([[5e-324, 1e30], [-1 / 3, 0.1]]), {"alpha": 1e-7}),
    "any script": (pd.DataFrame([NAMES] * 8, NAMES, NAMES), {}),
    "whole numbers as names": (pd.DataFrame(np.eye(2), [7, 10**12], [-1, 3]), {}),
    "options": (np.eye(4), {"search": "A2", "prune_threshold": np.inf, "n_clusters": (None, 2)}),
}


@pytest.mark.parametrize("case", CASES)
def test_there_and_back(in_r, tmp_path, case):
    y, options = CASES[case]
    fit = coblock.fit(y, seed=2**53 - 1, **options)
    there, back = tmp_path / "python.json", tmp_path / "r.json"
    fit.save(there)
    in_r_memory = in_r("lbm_load(path)", raw=True, path=str(there))
    assert in_r("identical(a, b)", a=in_r_memory, b=coblock.r.to_r(fit))
    in_r("lbm_save(fit, path)", fit=in_r_memory, path=str(back))
    assert json.loads(back.read_bytes()) == json.loads(there.read_bytes())
    for returned in (coblock.load(back), coblock.r.from_r(in_r_memory)):
        assert compare(fit, returned) == []
        assert (returned.row_names, returned.col_names) == (fit.row_names, fit.col_names)


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_names_and_categories_survive_any_locale(rscript, tmp_path, locale):
    rscript(
        "library(coblock); names <- c('北京', 'é', 'a');"
        "lbm_save(lbm_fit(matrix(names, 3, 3, dimnames = list(names, NULL))), 'first.json');"
        "fit <- lbm_load('first.json'); stopifnot(length(predict(fit, names)) == 1);"
        "lbm_save(fit, 'second.json')",
        tmp_path,
        LC_ALL=locale,
    )
    fit = coblock.load(tmp_path / "second.json")
    assert (fit.row_names, fit.categories) == (["北京", "é", "a"], ["a", "é", "北京"])


def test_r_reads_the_files_of_version_1(in_r):
    paths = sorted(FIXTURES.glob("*.json"))
    assert paths
    for path in paths:
        coarse = coblock.r.from_r(in_r("cut(lbm_load(path), 1, 1)", raw=True, path=str(path)))
        assert compare(coblock.load(path).cut(1, 1), coarse) == []


def test_damaged_files_get_the_same_message(in_r, tmp_path):
    path = tmp_path / "fit.json"
    coblock.fit(pd.DataFrame([["a", "b"], ["b", None]], ["r", "s"]), seed=1).save(path)
    text = path.read_text()
    junk = [None, True, -1, 0.5, 2, 1e300, "x", "", [], {}, [None], ["a", 1], [[0]], [0, 0, 0]]
    rng = np.random.default_rng(0)
    refused = 0
    for _ in range(300):
        document = parent = json.loads(text)
        while True:
            keys = list(parent) if isinstance(parent, dict) else range(len(parent))
            key = keys[rng.integers(len(keys))]
            if not (isinstance(parent[key], dict | list) and parent[key] and rng.random() < 0.8):
                break
            parent = parent[key]
        parent[key] = junk[rng.integers(len(junk))]
        path.write_text(json.dumps(document))
        try:
            message = coblock.load(path).summary().title
        except ValueError as error:
            message = str(error)
            refused += 1
        code = "tryCatch(summary(lbm_load(path))$title, coblock_error = conditionMessage)"
        assert in_r(code, path=str(path)).item() == message
    assert 150 < refused < 300


@pytest.mark.parametrize(
    "content",
    [b"", b"a,b", b"{", b'{"a": "\xff"}', b'{"a": \0}', b'{"format": "coblock-fit"}', b"{}"],
)
def test_other_files_get_the_same_message(in_r, tmp_path, content):
    path = tmp_path / "fit.json"
    path.write_bytes(content)
    with pytest.raises(ValueError) as refusal:
        coblock.load(path)
    code = "tryCatch(lbm_load(path), coblock_error = conditionMessage)"
    assert in_r(code, path=str(path)).item() == str(refusal.value)
