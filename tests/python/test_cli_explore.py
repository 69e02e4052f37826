"""`coblock explore FILE` needs no option."""

import json
import re
from html import unescape
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from explore_cases import CASES, KNOWN

import coblock
from coblock._cli import main

FIELDS = Path(__file__).parents[1] / "fixtures" / "fields"
EXPECTED = json.loads((FIELDS / "expected.json").read_text())


def explored(capsys, *words):
    assert main(["explore", *map(str, words), "--json", "--seed", "1"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("name", [name for name in EXPECTED if not EXPECTED[name].get("may_ask")])
def test_each_fields_file(capsys, name):
    assert explored(capsys, FIELDS / name)["shape"] == EXPECTED[name]["shape"]


def write_ratings(path):
    stored = CASES["ratings"][0]().tocoo()
    lines = {"user": stored.row, "item": stored.col, "rating": stored.data / 2}
    pd.DataFrame(lines).to_csv(path, index=False)


@pytest.mark.parametrize(
    ("write", "chosen"),
    [
        (write_ratings, ["absent missing", "model ordinal"]),
        (lambda path: CASES["table"][0]().to_csv(path, index=False), []),
    ],
)
def test_ratings_and_tables_with_their_files(capsys, tmp_path, write, chosen):
    write(tmp_path / "y.csv")
    found = explored(capsys, tmp_path / "y.csv", "--out", tmp_path)
    assert coblock.nmi(found["row_labels"], KNOWN) > 0.9
    assert [choice["what"] for choice in found["choices"]] == [*chosen, "3 row clusters"]

    fit = coblock.load(tmp_path / "fit.json")
    markers = pd.read_csv(tmp_path / "markers.csv").query("side == 'row'")
    np.testing.assert_allclose(markers.correlation, fit.markers().correlation)
    assert pd.read_csv(tmp_path / "levels.csv")["of 3"].tolist() == found["row_labels"]
    page = (tmp_path / "report.html").read_text("utf-8")
    exec(unescape(re.search('id="call-python">(.*?)</pre>', page, re.S)[1]), again := {})
    assert again["fit"].icl == fit.icl
