"""The command with negbin and ordinal: covariates, ordered levels, and their output."""

import json
import re
from html import unescape
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from cases import planted
from test_cli import FILES, contents, run  # noqa: F401

import coblock

ROWS, COLS = [f"r{i:02}" for i in range(12)], [f"c{j}" for j in range(8)]
Y = pd.DataFrame(planted("poisson", (12, 8))[0].astype(int), ROWS, COLS)
X, W = (pd.DataFrame(x.round(2), ROWS, COLS) for x in np.random.default_rng(0).random((2, 12, 8)))
SCALE = ["no", "well, maybe", "yes"]
QUICK = "--n-clusters 2 2 --effort 0.05 --seed 1 --threads 1"


def library_fit(y, model, **options):
    return coblock.fit(y, model, n_clusters=2, effort=0.05, seed=1, threads=1, **options)


@pytest.fixture
def command(run):  # noqa: F811
    Y.to_csv("y.csv")
    X[::-1].to_csv("x.csv", sep=";", decimal=",")
    Y.clip(upper=2).map(SCALE.__getitem__).to_csv("words.csv")
    pairs = pd.DataFrame({"n": Y.stack(), "x": X.stack(), "w": W.stack()})
    pairs = pairs.rename_axis(["source", "target"])
    pairs.to_csv("pairs.csv")
    pairs[pairs["n"] > 0].to_csv("ties.csv")
    pairs["n"].clip(upper=2).map(SCALE.__getitem__).rename("rating").to_csv("rated.csv")
    return run


@pytest.mark.parametrize(
    ("words", "y", "covariates"),
    [
        ("y.csv --covariate x=x.csv", Y, {"x": X}),
        ("y.csv --sep , --covariate v=pairs.csv:w --covariate x=x.csv", Y, {"v": W, "x": X}),
        ("ties.csv --values n --covariate x=pairs.csv --covariate-values w", Y, {"x": W}),
        ("y.csv --covariate x=pairs.csv --covariate w=pairs.csv", Y, {"x": X, "w": W}),
        ("pairs.csv --covariate x --covariate v=./pairs.csv:w", Y, {"x": X, "v": W}),
        ("ties.csv --absent missing --drop w --covariate x", Y[Y > 0], {"x": X}),
    ],
)
def test_covariates_give_the_fit_of_the_library(command, words, y, covariates):
    result = json.loads(command(f"fit {words} --model negbin {QUICK} --json").out)
    fit = library_fit(y, "negbin", covariates=covariates)
    assert result["icl"] == fit.icl
    assert result["parameters"]["coefficients"] == fit.parameters["coefficients"]
    assert result["parameters"]["col_effects"] == fit.parameters["col_effects"].tolist()
    assert any(note.startswith("Covariate 'x': Read") for note in result["notes"])


def test_a_repeated_pair_takes_the_mean_of_its_covariate(command):
    with open("pairs.csv", "a") as file:
        file.write("r00,c0,1,3,0\n")
    y, x = Y.copy(), X.copy()
    y.iloc[0, 0], x.iloc[0, 0] = y.iloc[0, 0] + 1, (x.iloc[0, 0] + 3) / 2
    done = command(f"fit pairs.csv --drop w --covariate x --model negbin {QUICK} --json")
    assert json.loads(done.out)["icl"] == library_fit(y, "negbin", covariates={"x": x}).icl


def test_a_matrix_may_have_a_column_with_its_covariates_name(command):
    done = command(f"fit y.csv --covariate c7=x.csv --model negbin {QUICK} --json")
    assert json.loads(done.out)["icl"] == library_fit(Y, "negbin", covariates={"c7": X}).icl


def test_ids_that_count_from_zero_are_matched_as_names(command):
    Path("y.csv").write_text("source,target,n\n0,0,1\n0,1,5\n1,0,2\n1,2,1\n2,1,3\n2,2,9\n")
    Path("x.csv").write_text("source,target,x\n0,0,2\n2,1,1\n")
    result = json.loads(command(f"fit y.csv --model negbin --covariate x=x.csv {QUICK} --json").out)
    y, x = [[1, 5, 0], [2, 0, 1], [0, 3, 9]], [[2, 0, 0], [0, 0, 0], [0, 1, 0]]
    assert result["icl"] == library_fit(y, "negbin", covariates={"x": x}).icl


@pytest.mark.parametrize("words", ["words.csv", "rated.csv --absent missing"])
def test_levels_order_text(command, words):
    levels = """'yes, "well, maybe",no,unused'"""
    result = json.loads(command(f"fit {words} --levels {levels} {QUICK} --json").out)
    assert result["categories"] == SCALE[::-1]
    assert result["icl"] == library_fit(2 - Y.clip(upper=2), "ordinal").icl


def test_out_holds_the_estimates(command):
    command(f"fit y.csv --model negbin --covariate @x=x.csv {QUICK} --out results")
    assert sorted(contents("results")) == sorted([*FILES, "coefficients.csv"])
    found = coblock.load("results/fit.json").parameters
    for side in ("row", "col"):
        written = pd.read_csv(f"results/{side}_labels.csv")["effect"]
        assert written.tolist() == pytest.approx(found[f"{side}_effects"].tolist())
    assert pd.read_csv("results/coefficients.csv").to_dict("list") == {
        "name": ["'@x"],
        "coefficient": [pytest.approx(found["coefficients"]["@x"])],
        "standard_error": [pytest.approx(found["standard_errors"]["@x"])],
    }
    done = command(f"fit y.csv {QUICK} --out results --json")
    assert "earlier run in results: coefficients.csv" in done.err
    assert json.loads(done.out)["parameters"] == {}


def test_a_covariate_is_never_replaced(command):
    X.to_csv("coefficients.csv")
    done = command("fit y.csv --model negbin --covariate x=coefficients.csv --out .")
    assert "would replace the input" in done.err
    assert command(f"fit coefficients.csv {QUICK} --out .").status == 0
    assert Path("coefficients.csv").read_text() == X.to_csv()


@pytest.mark.filterwarnings("ignore:the chains disagree")
@pytest.mark.parametrize(
    "words",
    [
        f"""fit words.csv --levels 'no,"well, maybe",yes' --covariate x=x.csv {QUICK}""",
        "sample pairs.csv --model negbin --covariate w --covariate x --iterations 30 --burn-in 10",
    ],
)
def test_the_calls_in_the_report_give_the_fit_again(command, words):
    command(f"{words} --seed 1 --threads 1 --out results")
    page = Path("results/report.html").read_text()
    python = unescape(re.search('id="call-python">(.*?)</pre>', page, re.S)[1])
    exec(python, found := {})
    assert found["fit"].icl == coblock.load("results/fit.json").icl


def test_the_report_of_a_fit_names_its_covariates(tmp_path):
    covariates = {"x": X, "<w>": W}
    fit = library_fit(Y, "negbin", covariates=covariates).cut(1, 2)
    fit.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert "in this order: x, &lt;w&gt;." in page
    python = unescape(re.search('id="call-python">(.*?)</pre>', page, re.S)[1])
    exec(python, found := {"y": Y, "covariates": covariates})
    assert found["fit"].icl == fit.icl


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        ("y.csv --covariate x=x.csv --model poisson", "takes no covariates"),
        ("y.csv --covariate x.csv", "needs NAME=FILE"),
        ("y.csv --covariate x=", "needs NAME=FILE"),
        ("y.csv --covariate x=-", "not standard input"),
        ("y.csv --covariate x=nowhere.csv", "nowhere.csv: No such file"),
        ("y.csv --covariate x=x.csv --covariate x=x.csv", "'x' twice"),
        ("y.csv --covariate v=pairs.csv --covariate-drop n", "Pass --covariate-values"),
        ("y.csv --covariate x=words.csv", "covariate 'x'"),
        ("y.csv --covariate c7", "not an edge list"),
        ("y.csv --covariate-sep tab", "need --covariate NAME=FILE"),
        ("pairs.csv --covariate hours", "covariate 'hours': pairs.csv: values: there is no column"),
        ("ties.csv --values n --covariate x", "unknown at the pairs with no line"),
        ("- --covariate x", "plain file"),
        ("words.csv --categorical --model ordinal", "list it with --levels"),
        ("words.csv --model ordinal --levels no,yes", "'well, maybe', which --levels lacks"),
        ("words.csv --levels no,no", "distinct levels"),
        ("words.csv --levels no,yes", "is for --model ordinal"),
        ("y.csv --model ordinal --levels 1,0", "the cells are numbers"),
    ],
)
def test_an_error_is_one_message(command, words, phrase):
    done = command(f"fit --model negbin {words} -q")
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert phrase in done.err
