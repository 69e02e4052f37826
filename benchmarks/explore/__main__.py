"""Measure `explore`: known classes beside the usual pipelines, noise, and planted clusters.

Needs scikit-learn and igraph. Keep the machine otherwise idle.
"""

import sys

from ..tables import make_tables, parser_for
from . import classes, made_up

_TABLES = {
    "classes": ("Known classes (AMI)", classes.table),
    "large": ("20 Newsgroups (AMI)", classes.large),
    "noise": ("Nothing to find", made_up.noise),
    "planted": ("Planted clusters", made_up.planted_numbers),
}

if __name__ == "__main__":
    parser = parser_for("explore", __doc__, _TABLES)
    parser.add_argument("--seeds", type=int, default=3, help="for each real data set (%(default)s)")
    sys.exit(make_tables(_TABLES, parser.parse_args()))
