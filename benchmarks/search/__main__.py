"""Measure the searches' quality, speed and memory, and print the tables of docs/performance.md.

Each table is also written to OUT. Keep the machine otherwise idle.
"""

import argparse
import sys
from pathlib import Path

from .. import datasets
from ..paper.output import write_table
from . import corpora, peers, quality, scaling, textbook, webs

_TABLES = {
    "real": ("Real data", quality.real_data),
    "corpora": ("Hundreds of clusters", corpora.table),
    "webs": ("Small webs", webs.table),
    "study": ("The paper's planted matrices", quality.study),
    "planted": ("Other planted data", quality.planted_data),
    "textbook": ("A3 against a textbook A0, one thread", textbook.table),
    "threads": ("One thread against two", scaling.threads),
    "size": ("Growth with the network", scaling.size),
    "peers": ("Peers", peers.table),
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.search", description=__doc__)
    add = parser.add_argument
    add("--data", type=Path, default=Path("data"), metavar="DIR", help="holds the real data sets")
    add("--out", type=Path, default=Path("build/search"), help="default: %(default)s")
    add("--only", nargs="+", choices=_TABLES, default=_TABLES, help="the tables to make")
    add("--threads", type=int, default=2, help="default: %(default)s")
    add("--patience", type=float, default=300, help="seconds a peer may take (%(default)s)")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    status = 0
    for name in options.only:
        title, measure = _TABLES[name]
        try:
            write_table(measure(options), options.out, name, title)
        except datasets.DataUnavailable as error:
            print(f"The table '{name}' is left out: {error}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
