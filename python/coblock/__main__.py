"""`python -m coblock` is the `coblock` command."""

import sys

from coblock._cli import main

if __name__ == "__main__":
    sys.exit(main())
