"""Rerun the experiments of Wyse, Friel and Latouche, and write their tables and figures.

Run the same command again to go on after an interruption; delete OUT to measure afresh.
"""

import argparse
import sys
from pathlib import Path

from .. import datasets
from . import movielens, study, votes
from .journal import Journal

_PARTS = ("votes", "movielens", "study")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.paper", description=__doc__)
    add = parser.add_argument
    add("--quick", action="store_true", help="a smaller study and shorter chains: about a minute")
    add("--out", type=Path, default=Path("build/paper"), help="for results (default: %(default)s)")
    add("--only", nargs="+", choices=_PARTS, default=_PARTS, help="the experiments to run")
    add("--data", type=Path, metavar="DIR", help="holds MovieLens as u.data or movielens-100k.tsv")
    add("--url", default=datasets.MOVIELENS_URL, help="downloaded without --data (%(default)s)")
    return parser


def _run(options: argparse.Namespace) -> None:
    size = study.QUICK if options.quick else study.FULL
    # The data comes first, so that its absence shows before an hour's work and not after.
    if "movielens" in options.only:
        if options.data is None:
            options.data = options.out / "data"
            datasets.download_movielens(options.data, options.url)
        ratings = datasets.movielens(options.data)
    journal = Journal(options.out)
    if "votes" in options.only:
        votes.run_searches(journal)
        votes.run_sampler(journal, size.iterations)
    if "movielens" in options.only:
        movielens.run(journal, ratings)
    if "study" in options.only:
        study.run(journal, size)


def main(arguments: list[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        _run(options)
    except datasets.DataUnavailable as error:
        print(f"error: {error}\nTo go without it, add --only votes study", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("interrupted: the same command goes on from here", file=sys.stderr)
        return 130
    print(f"The tables and figures are in {options.out}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
