"""Co-clustering with the latent block model and the exact ICL.

>>> import coblock
>>> fit = coblock.fit(coblock.datasets.house_votes().y, seed=1)
>>> fit.model
'bernoulli'
"""

import importlib
import importlib.metadata
from typing import TYPE_CHECKING, Any

from coblock._explore import explore
from coblock._fit import Fit
from coblock._load import load
from coblock._posterior import Posterior
from coblock._sample import sample
from coblock._search import fit, icl, nmi
from coblock._simulate import simulate
from coblock._table import Table

if TYPE_CHECKING:
    from coblock import datasets as datasets
    from coblock import r as r
    from coblock._edges import from_edges
    from coblock._read import read

__version__ = importlib.metadata.version("coblock")
__all__ = [
    "Fit",
    "Posterior",
    "Table",
    "datasets",
    "explore",
    "fit",
    "from_edges",
    "icl",
    "load",
    "nmi",
    "read",
    "sample",
    "simulate",
]

# Loaded on first use, because they need an extra or are slow to import.
_SUBMODULES = ("datasets", "r", "sklearn")
_FUNCTIONS = {"from_edges": "_edges", "read": "_read"}


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return importlib.import_module(f"coblock.{name}")
    if name in _FUNCTIONS:
        return getattr(importlib.import_module(f"coblock.{_FUNCTIONS[name]}"), name)
    raise AttributeError(f"module 'coblock' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*__all__, "__version__", "r"} | ({"sklearn"} if _has_sklearn() else set()))


def _has_sklearn() -> bool:
    # help() and completion fetch every listed name, which must not fail for want of an extra.
    from importlib.util import find_spec

    return find_spec("sklearn") is not None
