"""Opening a saved fit."""

from __future__ import annotations

import os

from coblock._fit import Fit
from coblock._saved import read_fit


def load(path: str | os.PathLike[str]) -> Fit:
    """Read a fit that `Fit.save` or R's `lbm_save` wrote. Loading runs no code from the file.

    Raises
    ------
    ValueError
        If the file is truncated, damaged, not a saved fit, or in a newer format.

    Examples
    --------
    >>> import coblock
    >>> fit = coblock.fit(coblock.datasets.house_votes().y, seed=1)
    >>> fit.save("votes.json")
    >>> coblock.load("votes.json").icl == fit.icl
    True
    """
    return Fit(*read_fit(path))
