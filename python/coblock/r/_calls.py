"""`fit` and `sample`, run by the R package's public functions."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable
from typing import Any

from coblock import _sample, _search
from coblock._engine import Record, _plain, resolve_seed
from coblock._fit import Fit
from coblock._input import as_covariates, as_matrix
from coblock._posterior import Posterior
from coblock.r._matrices import described
from coblock.r._results import from_r
from coblock.r._session import call_public, helper, session
from coblock.r._values import to_r_value


def fit(y: Any, *args: Any, **options: Any) -> Fit:
    """`coblock.fit`, run by R's `lbm_fit`. It takes the same arguments and gives the same bits.

    A sparse `y` stays sparse. R cannot use a Python `executor`.

    Raises
    ------
    ValueError, TypeError
        For bad input, with R's message.
    SetupError
        If R, rpy2 or the R package is missing or does not fit.
    """
    return _run_in_r(_search.fit, y, args, options)


def sample(y: Any, *args: Any, **options: Any) -> Posterior:
    """`coblock.sample`, run by R's `lbm_sample`; otherwise as `coblock.r.fit`."""
    return _run_in_r(_sample.sample, y, args, options)


def _run_in_r(twin: Callable[..., Any], y: Any, args: tuple[Any, ...], options: Record) -> Any:
    # Only what the user gave is passed on, so that R's own defaults apply.
    given = dict(inspect.signature(twin).bind(y, *args, **options).arguments)
    del given["y"]
    if given.pop("executor", None) is not None:
        raise TypeError("R cannot use a Python executor; it follows the future::plan() set in R")
    model, absent = given.get("model", "auto"), given.get("absent", "zero")
    matrix = as_matrix(y, model, absent)
    covariates = as_covariates(given.pop("covariates", None))
    cells, covariate_cells = described(matrix, covariates, model, absent)
    if matrix.factors and model == "auto":
        given["model"] = "categorical"
    if matrix.absent_is_missing and absent == "zero":
        given["absent"] = "missing"
    if given.get("progress") is None:
        given["progress"] = sys.stderr is not None and sys.stderr.isatty()
    given["init"] = _search.starting_point(given.get("init"))
    given["seed"] = resolve_seed(given.get("seed"))
    plain = {name: _plain(value, name, 0) for name, value in given.items()}
    with session() as r:
        build = helper("as_user_matrix")
        if covariates:
            plain["covariates"] = {n: build(to_r_value(r, x)) for n, x in covariate_cells.items()}
        arguments = to_r_value(r, {"y": build(to_r_value(r, cells))} | plain)
        result = from_r(call_public(r, f"lbm_{twin.__name__}", arguments))
    # R's dimnames are text, where Python's names may be numbers, dates or tuples.
    labels = result if isinstance(result, Fit) else result.fit
    labels.row_names, labels.col_names = matrix.row_names, matrix.col_names
    # New nodes take the user's `absent`, not the one that this frame's fill value stands for.
    labels._data["absent"] = absent
    return result
