"""Runs one call in both languages and compares the results bit for bit."""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from coblock._engine import resolve_seed
from coblock._fit import Fit
from coblock._sample import sample
from coblock._search import fit
from coblock.r import _calls

_METHODS: dict[str, Any] = {
    "fit": (fit, _calls.fit),
    "sample": (sample, _calls.sample),
}


@dataclass(frozen=True, eq=False, repr=False)
class Crosscheck:
    """What `crosscheck` gives. It is true when the results are `identical`.

    Attributes
    ----------
    python, r : Fit or Posterior
        Each language's result.
    differences : list of str
        One line for each field that differs.
    """

    python: Any
    r: Any
    differences: list[str]

    @property
    def identical(self) -> bool:
        """Whether every label and every bit of every number agree."""
        return not self.differences

    @property
    def seed(self) -> int:
        """The seed that both languages used."""
        return self.python.seed

    def __bool__(self) -> bool:
        return self.identical

    def __repr__(self) -> str:
        if not self.identical:
            return "\n  ".join([f"Python and R differ (seed {self.seed}):", *self.differences])
        found = _fit_of(self.python)
        return (
            f"Python and R are identical: {found.n_clusters[0]} x {found.n_clusters[1]} clusters, "
            f"ICL {found.icl!r}, seed {self.seed}"
        )


def crosscheck(y: Any, *args: Any, method: str | None = None, **options: Any) -> Crosscheck:
    """Run the same call in Python and in R, with one seed, and compare all that they give.

    Parameters
    ----------
    y, *args, **options
        As for `coblock.fit` or `coblock.sample`. An `executor` serves the Python side.
    method : {"fit", "sample"}, optional
        By default "sample" if an option belongs to it alone, such as `iterations`, else "fit".

    Returns
    -------
    An object with `identical`, `differences`, `seed` and the two results, `python` and `r`.
    """
    if method is None:
        of_fit, of_sample = (inspect.signature(f).parameters for f, _ in _METHODS.values())
        method = "sample" if any(o in of_sample and o not in of_fit for o in options) else "fit"
    if method not in _METHODS:
        raise ValueError(f"method must be 'fit' or 'sample', not {method!r}")
    in_python, in_r = _METHODS[method]
    given = dict(inspect.signature(in_python).bind(y, *args, **options).arguments)
    given["seed"] = resolve_seed(given.get("seed"))
    # R first, so that a missing R is reported before a long fit and not after it.
    from_r = in_r(**given | {"executor": None})
    from_python = in_python(**given)
    return Crosscheck(from_python, from_r, compare(from_python, from_r))


def compare(python: Any, r: Any) -> list[str]:
    """The fields in which two fits, or two posteriors, differ."""
    a, b = (_fit_of(result)._data | {"model_reason": None} for result in (python, r))
    return [*_differences(python._record, r._record, ""), *_differences(a, b, "data.")]


def _fit_of(result: Any) -> Fit:
    return result if isinstance(result, Fit) else result.fit


def _differences(python: dict[str, Any], r: dict[str, Any], prefix: str) -> Iterator[str]:
    for name in python | r:
        a, b = python.get(name), r.get(name)
        if isinstance(a, dict) and isinstance(b, dict):
            yield from _differences(a, b, f"{prefix}{name}.")
        elif _holds_records(a) and _holds_records(b):
            yield from _differences(_numbered(a), _numbered(b), f"{prefix}{name}.")
        elif isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
            if len(a) != len(b):
                yield f"{prefix}{name}: {len(a):,} items in Python, {len(b):,} in R"
            elif (unequal := np.flatnonzero(_bits(a) != _bits(b))).size:
                at = unequal[0]
                yield (
                    f"{prefix}{name}: {unequal.size:,} of {len(a):,} differ, first at index {at}: "
                    f"{a[at].item()!r} in Python, {b[at].item()!r} in R"
                )
        elif repr(a) != repr(b):  # a float's repr holds all its bits, and equates NaNs
            yield f"{prefix}{name}: {a!r:.60} in Python, {b!r:.60} in R"


def _holds_records(field: Any) -> bool:
    return isinstance(field, list) and any(isinstance(item, dict) for item in field)


def _numbered(records: Any) -> dict[str, Any]:
    return {str(at): record for at, record in enumerate(records)}


def _bits(numbers: np.ndarray) -> np.ndarray:
    """Every NaN is one missing value, whatever its payload."""
    return np.where(np.isnan(numbers), np.nan, numbers).view(np.int64)
