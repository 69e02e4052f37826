"""Fits and posteriors from one language to the other."""

from __future__ import annotations

from numbers import Integral
from typing import Any

import numpy as np

from coblock._engine import call, fits_int32
from coblock._fit import Fit
from coblock._posterior import Posterior
from coblock.r._session import helper, session
from coblock.r._values import from_r_value, to_r_value


def to_r(fit: Fit | Posterior) -> Any:
    """A Fit as an R `lbm_fit`, or a Posterior as an `lbm_posterior`, with the same bits.

    Labels count from 1 there. The result is an `rpy2.robjects.ListVector`.
    """
    if not isinstance(fit, Fit | Posterior):
        raise TypeError(f"to_r takes a Fit or a Posterior, not {type(fit).__name__}")
    kind, labels = ("lbm_fit", fit) if isinstance(fit, Fit) else ("lbm_posterior", fit.fit)
    names = [_names_to_r(labels.row_names), _names_to_r(labels.col_names)]
    with session() as r:
        from rpy2.robjects import ListVector

        parts = to_r_value(r, [kind, fit._record, labels._data, *names])
        return ListVector(helper("put_together")(parts))


def from_r(obj: Any) -> Any:
    """An R `lbm_fit` as a Fit, or an `lbm_posterior` as a Posterior, with the same bits."""
    with session() as r:
        parts = from_r_value(r, helper("take_apart")(obj)) if isinstance(obj, r.Sexp) else None
        if parts is None:
            found = f"R's {obj.rclass[0]}" if isinstance(obj, r.Sexp) else type(obj).__name__
            raise TypeError(f"from_r takes an R lbm_fit or lbm_posterior, not {found}")
    kind, record, data, *names = parts
    is_fit = kind == "lbm_fit"
    call("check_fit", data=data, fit=record if is_fit else record["fit"])
    return (Fit if is_fit else Posterior)(record, data, *map(_names_from_r, names))


def _names_to_r(names: list[Any] | None) -> Any:
    """Whole numbers stay numbers, as in a saved fit; all other names become text."""
    if names is None:
        return None
    if all(isinstance(n, Integral) and type(n) is not bool and abs(int(n)) < 2**53 for n in names):
        numbers = np.array(names, np.float64)
        return numbers.astype(np.int32) if fits_int32(numbers) else numbers
    return list(map(str, names))


def _names_from_r(names: Any) -> list[Any] | None:
    return names.astype(np.int64).tolist() if isinstance(names, np.ndarray) else names
