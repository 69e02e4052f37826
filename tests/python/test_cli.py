import csv
import inspect
import io
import json
import os
import re
import shlex
import signal
import subprocess
import sys
import types
from html import unescape
from importlib import resources
from pathlib import Path

import pandas as pd
import pytest

import coblock
from coblock._cli import main

VOTES = str(resources.files("coblock.datasets") / "house-votes-84.csv")
SMALL = "name,a,b,c,d\nu,1,1,0,0\nv,1,1,0,\nw,0,0,1,1\nx,0,0,1,1\n"
FILES = ["blocks.csv", "col_labels.csv", "fit.json", "report.html", "row_labels.csv"]
SHORT_CHAINS = "--iterations 2000 --burn-in 100 --chains 1 --seed 1"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("small.csv").write_text(SMALL)

    def run(words):
        try:
            status = main(shlex.split(words))
        except SystemExit as stop:
            status = stop.code
        return types.SimpleNamespace(status=status, **capsys.readouterr()._asdict())

    return run


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_results_go_to_standard_output_and_notes_to_standard_error(run):
    done = run("fit small.csv --seed 5")
    assert done.status == 0
    assert done.out.strip() == coblock.fit(coblock.read("small.csv"), seed=5).summary().text()
    assert "1 empty cell as missing; --empty zero makes" in done.err
    assert sorted(os.listdir()) == ["small.csv"]


def test_quiet_keeps_warnings(run):
    assert run("fit small.csv -q").err == ""
    Path("totals.csv").write_text(SMALL + "Grand total,2,2,2,2\n")
    assert re.fullmatch("warning: .* --drop-rows 'Grand total'.\n", run("fit totals.csv -q").err)
    assert run("fit totals.csv -q --drop-rows 'Grand total'").err == ""


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("", {}),
        ("--n-clusters 2 auto --effort 0.5", {"n_clusters": (2, None), "effort": 0.5}),
        ("--n_clusters=2x3 --model categorical", {"n_clusters": (2, 3), "model": "categorical"}),
        (
            "--search A3 --runs 2 --max-clusters 4,3 --prune-after 1 --prune-threshold inf",
            {"search": "A3", "runs": 2, "max_clusters": (4, 3), "prune_after": 1},
        ),
        (
            "--model poisson --prior delta=2,gamma=3 --alpha 0.5 --beta 2 --threads 1",
            {"model": "poisson", "prior": {"delta": 2, "gamma": 3}, "alpha": 0.5, "beta": 2},
        ),
    ],
)
def test_json_is_the_fit_of_the_library(run, votes, words, options):
    done = run(f"fit {shlex.quote(VOTES)} --drop party --empty zero --seed 3 --json {words}")
    result, fit = json.loads(done.out), coblock.fit(votes.y, seed=3, **options)
    for field in ("icl", "model", "prior", "seed", "row_names", "col_names"):
        assert result[field] == getattr(fit, field)
    for field in ("n_clusters", "row_labels", "col_labels"):
        assert result[field] == list(getattr(fit, field))


@pytest.mark.parametrize("command", ["fit", "sample"])
def test_help_has_every_option_of_the_functions(run, command):
    functions = coblock.read, getattr(coblock, command)
    names = {name for function in functions for name in inspect.signature(function).parameters}
    shown = run(f"{command} --help").out
    for name in names - {"y", "path", "keep_labels", "co_membership"}:
        assert f"--{name.replace('_', '-')}" in shown


def test_out_holds_the_fit_and_its_tables(run):
    result = json.loads(run("fit small.csv --out new/results --json").out)
    assert sorted(contents("new/results")) == FILES
    fit = coblock.load("new/results/fit.json")
    assert fit.icl == result["icl"]
    tables = {"row_labels": fit.row_table(), "col_labels": fit.col_table(), "blocks": fit.blocks()}
    for name, table in tables.items():
        written = pd.read_csv(f"new/results/{name}.csv")
        pd.testing.assert_frame_equal(written, table, check_dtype=False)
    assert json.loads(run("fit small.csv --init new/results/fit.json --json").out)["icl"] >= fit.icl


@pytest.mark.parametrize("words", ["fit", "sample --iterations 900 --burn-in 100 --chains 1"])
def test_the_calls_in_the_report_give_the_fit_again(run, words):
    run(f"{words} small.csv --empty zero --drop d --out results")
    first = contents("results")
    calls = dict(re.findall('id="call-(\\w+)">(.*?)</pre>', first["report.html"].decode(), re.S))
    exec(unescape(calls["python"]), found := {})
    assert found["fit"].icl == coblock.load("results/fit.json").icl
    assert found["fit"].seed == coblock.load("results/fit.json").seed
    run(unescape(calls["command"]).removeprefix("coblock"))
    assert contents("results")["fit.json"] == first["fit.json"]


def test_names_stay_text_in_the_tables(run):
    kept = ["<script>", "$x^2$", 'a,"b"', "北京", "two\nlines", "-5"]
    formulas = ["=SUM(A1)", "+1+1", "-2+3", "@cmd"]
    pd.DataFrame(1, kept + formulas, list("abcd")).to_csv("names.csv")
    assert run("fit names.csv --out results").status == 0
    with open("results/row_labels.csv", encoding="utf-8-sig", newline="") as file:
        names = [line["name"] for line in csv.DictReader(file)]
    assert names == kept + [f"'{name}" for name in formulas]


def interrupt(*_):
    raise KeyboardInterrupt


def terminate(*_):
    signal.raise_signal(signal.SIGTERM)


def fill_the_disk(*_):
    raise OSError(28, "No space left on device", "a draft")


@pytest.mark.parametrize(
    ("failure", "status"), [(interrupt, 130), (terminate, 130), (fill_the_disk, 2)]
)
def test_a_failure_at_the_last_file_leaves_earlier_output_whole(run, monkeypatch, failure, status):
    run("fit small.csv --out results --seed 1")
    before = contents("results")
    monkeypatch.setattr("coblock._cli.folder.write_report", failure)
    done = run("fit small.csv --out results --seed 2 --drop a -q")
    assert (done.status, done.out, done.err.count("\n")) == (status, "", 1)
    assert contents("results") == before


def test_an_interrupt_cannot_split_the_new_files_from_each_other(run, monkeypatch):
    replace = os.replace

    def interrupted_replace(source, target):
        if Path(target).parent.name == "results":
            signal.raise_signal(signal.SIGINT)
        replace(source, target)

    monkeypatch.setattr(os, "replace", interrupted_replace)
    run("fit small.csv --out results")
    assert sorted(contents("results")) == FILES


def test_the_input_is_never_replaced(run):
    Path("blocks.csv").write_text(SMALL)
    assert "would replace the input" in run("fit blocks.csv --out .").err
    assert Path("blocks.csv").read_text() == SMALL


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        ("fit nowhere.csv --out results", "nowhere.csv: No such file"),
        ("fit .", "."),
        ("fit small.csv --out small.csv/results", "--out needs a folder"),
        ("fit small.csv --model normal --out results", "gaussian"),
        ("fit small.csv --prior eta", "NAME=NUMBER"),
        ("fit small.csv --prior etta=1", "etta"),
        ("fit small.csv --n-clusters 2", "--n-clusters"),
        ("fit small.csv --n-clusters 9 2", "n_clusters"),
        ("fit small.csv --seed -1", "seed"),
        ("fit small.csv --init best", "--init must be"),
        ("fit small.csv --drop e", "no column 'e'"),
        ("fit small.csv --colour red", "see 'coblock fit --help'"),
        ("fit square.csv", "--layout edges or --layout matrix"),
        ("fit stray.csv", "--na-values=-"),
        ("cluster small.csv", "crosscheck"),
    ],
)
def test_an_error_is_one_message(run, words, phrase):
    Path("square.csv").write_text("1,2,3\n4,5,6\n7,8,9\n")
    Path("stray.csv").write_text(SMALL.replace(",\n", ",-\n"))
    done = run(words + " -q")
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert done.err.startswith("coblock: error: ")
    assert phrase in done.err
    assert not Path("results").exists()


def test_sample(run):
    result = json.loads(run(f"sample small.csv {SHORT_CHAINS} --json --out results").out)
    table = coblock.read("small.csv", quiet=True)
    posterior = coblock.sample(table, iterations=2000, burn_in=100, chains=1, seed=1)
    expected = [[*pair, chance] for pair, chance in posterior.n_clusters_posterior.items()]
    assert [list(line.values()) for line in result["n_clusters_posterior"]] == expected
    assert sorted(contents("results")) == sorted([*FILES, "posterior.csv", "trace.csv"])
    assert run(f"sample small.csv {SHORT_CHAINS}").out.strip() == repr(posterior)
    assert "earlier run in results: posterior.csv" in run("fit small.csv --out results").err


@pytest.mark.parametrize(("alpha_in_r", "status"), [(1.0, 0), (2.0, 1)])
def test_crosscheck_says_by_its_status_whether_the_languages_agree(
    run, monkeypatch, alpha_in_r, status
):
    def fit_in_r(**arguments):
        return coblock.fit(**arguments, alpha=alpha_in_r)

    methods = sys.modules[coblock.r.crosscheck.__module__]._METHODS
    monkeypatch.setitem(methods, "fit", (coblock.fit, fit_in_r))
    assert run("crosscheck small.csv").status == status
    assert json.loads(run("crosscheck small.csv --json").out)["identical"] == (status == 0)


def test_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SMALL.encode("utf-16"))))
    assert json.loads(run("fit - --json").out)["shape"] == [4, 4]


def test_version(run):
    assert run("--version").out == f"coblock {coblock.__version__}\n"


def test_a_process_whose_terminal_cannot_show_the_names():
    done = subprocess.run(
        [sys.executable, "-m", "coblock", "fit", "-"],
        input=SMALL.replace("u,", "北京,").encode(),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        check=True,
    )
    assert rb"\u5317\u4eac" in done.stdout
