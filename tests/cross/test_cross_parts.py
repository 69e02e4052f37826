"""Tables of mixed columns and lists of matrices give the same bits and words in both languages."""

import datetime as dt
import html
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from cross_cases import assert_same_table, matrix

import coblock
from coblock.r._crosscheck import compare

RNG = np.random.default_rng(0)
GROUP = RNG.integers(3, size=60)
NOISY = np.where(RNG.random(60) < 0.2, RNG.integers(3, size=60), GROUP)
SIZE = np.exp(RNG.normal(GROUP))
SCALE = ["low", "mid", "high"]
TABLE = pd.DataFrame(
    {
        "size": np.where(np.arange(60) == 4, np.nan, SIZE),
        "kind": np.array(["b", "é", "a"])[GROUP],
        "first": NOISY == 0,
        "level": pd.Categorical.from_codes(NOISY, SCALE, ordered=True),
        "stars": pd.Categorical(10 * GROUP),
        "day": pd.date_range("2020-01-01", periods=60),
        "weight": SIZE + NOISY,
    }
)
R_TABLE = """
scale <- c("low", "mid", "high")
table <- data.frame(
  size = replace(size, 5, NA), kind = c("b", "\\u00e9", "a")[group + 1], first = noisy == 0,
  level = ordered(scale[noisy + 1], scale), stars = factor(10 * group),
  day = as.Date("2020-01-01") + 0:59, weight = size + noisy
)
fit <- lbm_fit(table, seed = 1)
"""
NAMES = [f"plant {i}" for i in range(60)]
BEES = pd.DataFrame(matrix("bernoulli", shape=(60, 9)), NAMES)
COUNTS = matrix("poisson", shape=(60, 8))
FLIES = pd.DataFrame(COUNTS, NAMES).iloc[:9:-1]
ODD_COLUMNS = {
    "digits": pd.Categorical(NOISY.astype(str), ["2", "0", "1", "7"], ordered=True),
    "falling": pd.Categorical(NOISY / 3, [2 / 3, 1 / 3, 0], ordered=True),
    "bins": pd.cut(SIZE, 3),
    "nullable": pd.array([None, *NOISY[1:]], "Int64"),
    "hash": 2**60 + 1 + GROUP,
    "empty": pd.Categorical([None] * 60),
    "clock": [dt.time(hour) for hour in GROUP],
    "wait": pd.to_timedelta(GROUP, "s"),
    "root": 1j * SIZE,
    "lists": [[g] for g in GROUP],
}
CASES = {
    "table": (TABLE, {}),
    "odd columns": (pd.DataFrame(ODD_COLUMNS, NAMES), {"model": "mixed"}),
    "text beside numeric categories": (TABLE[["kind", "stars"]], {}),
    "by column": (TABLE, {"model": {"weight": "gaussian", "level": "ordinal"}, "effort": 0.1}),
    "numbered columns": (pd.DataFrame(COUNTS), {"model": {0: "poisson"}}),
    "absent": (TABLE, {"absent": "missing"}),
    "array": (COUNTS, {"model": "mixed"}),
    "ranks": (matrix("gaussian", 0.1), {"model": "ranks"}),
    "many categories": (pd.DataFrame({j: [f"{j} {g}" for g in NOISY] for j in range(90)}), {}),
    "many numbers": (pd.DataFrame(NOISY[:, None] + 3 * np.arange(90)).astype("category"), {}),
    "lacking rows": ({"bees": BEES, "flies": FLIES}, {"prior": {"bees": {"eta": 2}}}),
    "subset": ({"traits": TABLE, "counts": pd.DataFrame(COUNTS).iloc[2::3]}, {}),
    "factors": ({"a": pd.DataFrame(COUNTS).astype("category"), "b": COUNTS}, {"model": "mixed"}),
    "by name": (
        {"bees": sp.csr_array(BEES.to_numpy()), "flies": COUNTS, "traits": TABLE},
        {
            "model": {"flies": "negbin", "traits": {"size": "gaussian"}},
            "absent": {"bees": "missing"},
            "covariates": {"flies": {"overlap": RNG.random(COUNTS.shape)}},
            "effort": 0.1,
        },
    ),
}


@pytest.fixture(scope="module")
def with_table(in_r):
    def evaluate(code, **options):
        return in_r(R_TABLE + code, size=SIZE, group=GROUP, noisy=NOISY, **options)

    return evaluate


@pytest.mark.parametrize("case", CASES)
def test_the_bridge_gives_the_same_fit(case):
    y, options = CASES[case]
    report = coblock.r.crosscheck(y, seed=1, **options)
    assert report.differences == []
    assert str(report.r.summary()) == str(report.python.summary())
    assert compare(report.python, coblock.r.from_r(coblock.r.to_r(report.python))) == []


@pytest.mark.parametrize("case", ["table", "lacking rows", "by name"])
def test_saved_files_go_both_ways(in_r, case, tmp_path):
    y, options = CASES[case]
    fit = coblock.fit(y, seed=1, **options)
    there, back = tmp_path / "there.json", tmp_path / "back.json"
    fit.save(there)
    code = "fit <- lbm_load(there); lbm_save(fit, back); sapply(fit$parts, `[[`, 'icl')"
    icls = in_r(code, there=str(there), back=str(back))
    assert icls.tolist() == [part.icl for part in fit.parts.values()]
    assert compare(fit, coblock.load(back)) == []


def test_a_frame_made_in_r(with_table):
    fit = coblock.fit(TABLE, seed=1)
    assert compare(fit, coblock.r.from_r(with_table("fit", raw=True))) == []
    found = with_table("predict(fit, table[1:9, 7:1], probabilities = TRUE)")
    assert found.tolist() == fit.predict_rows(TABLE[:9], probabilities=True).tolist()
    cells = [cell.item() for cell in with_table("lbm_expected(fit, 5, 1:5)")]
    assert cells == fit.expected(4, range(5)).tolist()
    blocks = fit.blocks().fillna("none").astype({"category": str})
    blocks["category"] = blocks["category"].str.removesuffix(".0")
    found = with_table("blocks <- lbm_blocks(fit); replace(blocks, is.na(blocks), 'none')")
    assert_same_table(found, blocks, ("row_cluster", "col_cluster"))


def test_a_list_made_in_r(with_table):
    fit = coblock.fit({"traits": TABLE, "counts": pd.DataFrame(COUNTS).iloc[2::3]}, seed=1)
    code = "lbm_fit(list(traits = table, counts = data.frame(y)[3 * 1:20, ]), seed = 1)"
    assert compare(fit, coblock.r.from_r(with_table(code, raw=True, y=COUNTS))) == []


@pytest.mark.parametrize(
    ("y", "options"),
    [
        ("table", {"model": {"weight": "gaussian"}, "n_clusters": (2, None)}),
        (
            "list(traits = table, `the flies` = data.frame(counts)[3 * 1:20, ])",
            {"model": {"the flies": "negbin"}, "prior": {"traits: numbers": {"kappa": 1 / 3}}},
        ),
    ],
)
def test_the_reports_call_in_r_gives_the_fit_again(with_table, tmp_path, y, options):
    several = {"traits": TABLE, "the flies": pd.DataFrame(COUNTS).iloc[2::3]}
    fit = coblock.fit(TABLE if y == "table" else several, effort=0.1, seed=1, **options)
    fit.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    call = html.unescape(re.search('<pre id="call-r">(.*?)</pre>', page, re.S)[1])
    again = with_table(f"y <- {y}\n{call}\nfit", raw=True, counts=COUNTS)
    assert [line for line in compare(fit, coblock.r.from_r(again)) if "reason" not in line] == []


@pytest.mark.parametrize("files", [["traits.csv"], ["traits.csv", "flies.csv"]])
def test_the_command_compares_the_languages(tmp_path, files):
    TABLE.set_axis(NAMES).to_csv(tmp_path / "traits.csv")
    FLIES.add_prefix("fly ").to_csv(tmp_path / "flies.csv")
    words = [sys.executable, "-m", "coblock", "crosscheck", *files, "--model", "mixed"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "are identical" in done.stdout) == (0, True), done.stdout + done.stderr


EYE = np.eye(3)
TWO = {"a": EYE, "b": 2 * EYE}
REFUSALS = {
    "lbm_fit(table, list(age = 'gaussian'))": lambda: coblock.fit(TABLE, {"age": "gaussian"}),
    "lbm_fit(table, c(day = 'gaussian'))": lambda: coblock.fit(TABLE, {"day": "gaussian"}),
    "lbm_fit(table, c(kind = 'poisson'))": lambda: coblock.fit(TABLE, {"kind": "poisson"}),
    "lbm_fit(table['day'])": lambda: coblock.fit(TABLE[["day"]]),
    "lbm_fit(table, search = 'A3')": lambda: coblock.fit(TABLE, search="A3"),
    "lbm_sample(table)": lambda: coblock.sample(TABLE),
    "predict(fit, table[-1])": lambda: coblock.fit(TABLE).predict_rows(TABLE.iloc[:, 1:]),
    "predict(fit, table, covariates = list(x = diag(3)))": lambda: coblock.fit(TABLE).predict_rows(
        TABLE, covariates={"x": EYE}
    ),
    "lbm_fit(two, 'bernoulli')": lambda: coblock.fit(TWO, "bernoulli"),
    "lbm_fit(two, c(c = 'poisson'))": lambda: coblock.fit(TWO, {"c": "poisson"}),
    "lbm_fit(two, absent = c(c = 'zero'))": lambda: coblock.fit(TWO, absent={"c": "zero"}),
    "lbm_fit(two, prior = list(c = list(eta = 1)))": lambda: coblock.fit(
        TWO, prior={"c": {"eta": 1}}
    ),
    "lbm_fit(list(a = diag(3), b = diag(2)))": lambda: coblock.fit({"a": EYE, "b": np.eye(2)}),
    "predict(lbm_fit(two), diag(3))": lambda: coblock.fit(TWO).predict_rows(EYE),
}


@pytest.mark.parametrize("r_call", REFUSALS)
def test_same_message(with_table, r_call):
    with pytest.raises(ValueError) as refusal:
        REFUSALS[r_call]()
    code = f"tryCatch({r_call}, coblock_error = conditionMessage)"
    found = with_table(f"two <- list(a = diag(3), b = 2 * diag(3)); {code}")
    assert found.tolist() == [str(refusal.value)]
