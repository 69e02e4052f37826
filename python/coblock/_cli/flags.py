"""The command's options, group by group. The functions behind them check the values."""

from __future__ import annotations

import csv
import os
import re
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from collections.abc import Callable
from dataclasses import fields
from typing import Any

from coblock._read.options import Options

# --model says how a file is fitted, and so how it is read.
READING = tuple(field.name for field in fields(Options) if field.name != "model")
PAIRS = ("--max-clusters", "--n-clusters")

Place = tuple[str | None, str | None]  # a covariate's file and column; no file means the input


def _side(text: str) -> int | None:
    if text.lower() in ("auto", "none", "na", ""):
        return None
    try:
        return int(text)
    except ValueError:
        raise ArgumentTypeError(f"needs two whole numbers, or auto, not {text!r}") from None


def _hyperparameters(text: str) -> tuple[str | None, dict[str, float]]:
    """The part that they are for, or None for all, and their values."""
    part, colon, values = text.rpartition(":")
    pairs = [item.partition("=") for item in values.split(",")]
    try:
        return part if colon else None, {name.strip(): float(value) for name, _, value in pairs}
    except ValueError:
        raise ArgumentTypeError(f"needs NAME=NUMBER, as in delta=1,gamma=1, not {text!r}") from None


def _choice(text: str) -> tuple[str | None, str]:
    """What the choice is for, or None for all, and the choice."""
    name, equals, choice = text.rpartition("=")
    if equals and not (name and choice):
        raise ArgumentTypeError(f"needs a value, or NAME=VALUE, not {text!r}")
    return name or None, choice


def _covariate(text: str) -> tuple[str, Place]:
    name, equals, path = text.partition("=")
    if not name or (not path and (equals or os.path.isfile(name))):
        raise ArgumentTypeError(f"needs NAME=FILE or a column of the input, not {text!r}")
    if path == "-":
        raise ArgumentTypeError("needs a file, not standard input")
    file, _, column = path.rpartition(":")
    exists = [os.path.exists(os.path.expanduser(candidate)) for candidate in (path, file)]
    return name, (file, column) if exists == [False, True] else (path or None, None)


def _levels(text: str) -> list[str]:
    levels = [level.strip() for level in next(csv.reader([text], skipinitialspace=True))]
    if len(levels) < 2 or "" in levels or len(set(levels)) < len(levels):
        raise ArgumentTypeError(f"needs distinct levels, as in low,mid,high, not {text!r}")
    return levels


_PAIR: dict[str, Any] = {"nargs": 2, "type": _side, "metavar": ("K", "G")}


def add_output(parser: ArgumentParser, writes: bool) -> None:
    add = parser.add_argument_group("output").add_argument
    if writes:
        add(
            "--out",
            "-o",
            metavar="DIR",
            help="write row_labels.csv, col_labels.csv, blocks.csv, fit.json and report.html here",
        )
    add("--json", action="store_true", help="print the result as JSON")
    add("--quiet", "-q", action="store_true", help="no notes and no progress bar; warnings stay")
    add(
        "--progress",
        action=BooleanOptionalAction,
        help="show a progress bar (default: for long work on a terminal)",
    )


def add_model(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("model").add_argument
    add(
        "--model",
        action="append",
        type=_choice,
        metavar="[NAME=]MODEL",
        help="bernoulli, categorical, poisson, dcpoisson (counts, apart from each node's "
        "activity), negbin (overdispersed counts), ordinal (ratings), gaussian, ranks, or mixed "
        "(a table with columns of several kinds); default: auto, from the values. NAME is a "
        "column of one file, or one of several files, or NAME:COLUMN; may be repeated",
    )
    add(
        "--covariate",
        "--covariates",
        action="append",
        type=_covariate,
        dest="covariates",
        metavar="NAME=FILE",
        help="for negbin and ordinal, a predictor with a number for each cell; may be repeated. "
        "NAME=FILE:COLUMN takes a column of an edge list, and NAME alone that column of the input. "
        "With several files, put the name of one and a colon in front",
    )
    add(
        "--levels",
        type=_levels,
        metavar="LOW,...,HIGH",
        help="the order of text cells; implies --model ordinal",
    )
    add(
        "--absent",
        action="append",
        type=_choice,
        metavar="[NAME=]zero|missing",
        help="what a pair that an edge list leaves out means (default: zero; for ratings, missing "
        "is usual); NAME is one of several files",
    )
    add("--recode", metavar="none|log", help="log fits counts or weights as a few whole steps")
    add(
        "--prior",
        action="append",
        type=_hyperparameters,
        metavar="[PART:]NAME=VALUE,...",
        help="hyperparameters, as in delta=1,gamma=1, for all parts or for one",
    )
    add("--alpha", type=float, help="Dirichlet parameter of the row clusters (default: 1)")
    add("--beta", type=float, help="Dirichlet parameter of the column clusters (default: 1)")


def add_search(parser: ArgumentParser, of_choice: bool) -> None:
    add = parser.add_argument_group("search").add_argument
    add("--n-clusters", **_PAIR, help="exactly K row and G column clusters; auto frees a side")
    add("--max-clusters", **_PAIR, help="at most K row and G column clusters")
    add("--effort", type=float, help="how hard the search tries (default: 1)")
    add("--runs", type=int, metavar="N", help="independent runs, of which the best is kept")
    add("--init", metavar="START", help="random, spectral, or the path of a saved fit")
    if not of_choice:
        return
    add("--search", help="auto (default), coarse, or A0 to A3 of Wyse, Friel and Latouche")
    add(
        "--prune-threshold",
        type=float,
        metavar="GAP",
        help="drop a node's clusters that lie this far below its best (default: 150)",
    )
    add("--prune-after", type=int, metavar="N", help="sweeps before pruning starts (default: 5)")


def add_sampler(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("sampler").add_argument
    add("--iterations", type=int, metavar="N", help="per chain, with burn-in (default: 25000)")
    add("--burn-in", type=int, metavar="N", help="first iterations, not kept (default: 5000)")
    add("--thin", type=int, metavar="N", help="keep one draw in N (default: 1)")
    add("--chains", type=int, metavar="N", help="independent chains (default: 2)")
    add("--max-clusters", **_PAIR, help="where the priors on the numbers of clusters end")
    add(
        "--init",
        metavar="START",
        help="random, or the path of a saved fit (default: the search's optimum)",
    )


def add_running(parser: ArgumentParser, spreads: bool) -> None:
    add = parser.add_argument_group("running").add_argument
    add("--seed", type=int, metavar="N", help="default: drawn, and printed with the result")
    add("--threads", type=int, metavar="N", help="default: the processors available")
    if spreads:
        add("--executor", metavar="ADDRESS", help="spread the work over this Dask scheduler")


def add_reading(parser: ArgumentParser) -> None:
    _reading_options(
        parser.add_argument_group(
            "reading the file",
            "These are worked out from the content unless given.\n"
            "A COLUMN is a name, or a number counting from 1.\n"
            "For a covariate's own file, write --covariate-sep, --no-covariate-header and so on.",
        ).add_argument
    )

    def add_for_covariates(flag: str, **settings: Any) -> None:
        name = settings.get("dest", flag[2:].replace("-", "_"))
        flag = re.sub("^--(no-)?", r"\g<0>covariate-", flag)
        settings.update(dest=f"covariate_{name}", help=SUPPRESS)
        parser.add_argument(flag, **settings)

    _reading_options(add_for_covariates)


def _reading_options(add: Callable[..., Any]) -> None:
    add(
        "--layout",
        metavar="matrix|edges|baskets",
        help="a matrix, one tie to a line, or one row's items",
    )
    add("--header", action=BooleanOptionalAction, help="whether the first line names the columns")
    add("--drop", action="append", metavar="COLUMN,...", help="columns to leave out")
    add("--drop-rows", action="append", metavar="NAME", help="a matrix's row to leave out")
    add("--row-names", metavar="COLUMN", help="a matrix's column of row names")
    add("--no-row-names", action="store_false", dest="row_names", help="every column is data")
    add("--rows", metavar="COLUMN", help="an edge list's row ids")
    add("--cols", metavar="COLUMN", help="an edge list's column ids")
    add("--values", metavar="COLUMN", help="an edge list's values")
    add("--no-values", action="store_false", dest="values", help="read the ties alone")
    add(
        "--repeats",
        metavar="RULE",
        help="what a repeated pair becomes: sum, mean, max, min, once or error (default: sum with "
        "values, once without)",
    )
    add(
        "--na-values",
        action="extend",
        type=lambda text: text.split(","),
        metavar="TEXT,...",
        help="marks of a missing cell, besides NA, NaN, N/A, NULL and ?",
    )
    add("--empty", metavar="missing|zero", help="what an empty cell means (default: missing)")
    add("--categorical", action="store_true", help="read a mix of words and numbers as categories")
    add("--sep", metavar="TEXT", help="the separator; tab and space are understood")
    add("--decimal", metavar=".|,", help="the decimal mark")
    add("--encoding", metavar="NAME", help="if not UTF-8, UTF-16, UTF-32 or Windows-1252")
    add("--skip", type=int, metavar="N", help="the exact number of lines above the table")
    add("--sheet", metavar="NAME", help="a workbook's sheet, by name or by number from 1")
