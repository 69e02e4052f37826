"""Measure the searches' quality, speed and memory, and print the tables of docs/performance.md.

Each table is also written to OUT. Keep the machine otherwise idle.
"""

import sys

from ..tables import make_tables, parser_for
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
    parser = parser_for("search", __doc__, _TABLES)
    add = parser.add_argument
    add("--threads", type=int, default=2, help="default: %(default)s")
    add("--patience", type=float, default=300, help="seconds a peer may take (%(default)s)")
    return make_tables(_TABLES, parser.parse_args())


if __name__ == "__main__":
    sys.exit(main())
