"""The command line of a benchmark that makes several tables."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from . import datasets
from .paper.output import write_table

Tables = dict[str, tuple[str, Callable[[argparse.Namespace], pd.DataFrame]]]  # title and maker


def parser_for(name: str, description: str | None, tables: Tables) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"python -m benchmarks.{name}", description=description)
    add = parser.add_argument
    add("--data", type=Path, default=Path("data"), metavar="DIR", help="holds the real data sets")
    add("--out", type=Path, default=Path("build") / name, help="default: %(default)s")
    add("--only", nargs="+", choices=tables, default=tables, help="the tables to make")
    return parser


def make_tables(tables: Tables, options: argparse.Namespace) -> int:
    """Gives the exit status."""
    options.out.mkdir(parents=True, exist_ok=True)
    status = 0
    for name in options.only:
        title, measure = tables[name]
        try:
            write_table(measure(options), options.out, name, title)
        except datasets.DataUnavailable as error:
            print(f"The table '{name}' is left out: {error}", file=sys.stderr)
            status = 1
    return status
