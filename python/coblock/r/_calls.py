"""`fit` and `sample`, run by the R package's public functions."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable
from typing import Any

import scipy.sparse as sp

from coblock import _explore, _sample, _search
from coblock._engine import Record, _plain, resolve_seed
from coblock._fit import Fit
from coblock._input import Matrix, as_covariates, as_matrix_or_table, is_several, several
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


def explore(y: Any, *args: Any, **options: Any) -> Fit:
    """`coblock.explore`, run by R's `lbm_explore`; otherwise as `coblock.r.fit`."""
    return _run_in_r(_explore.explore, y, args, options)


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
    if twin is _explore.explore:
        # R can hold the cells in the way that the chosen options read them, and then chooses anew.
        wishes = {name: given.get(name, "auto") for name in ("model", "recode", "absent")}
        chosen = _explore.choose(y, wishes, given.get("covariates"))
        model, absent = chosen["model"], chosen["absent"]
    covariates = given.pop("covariates", None)
    if is_several(y):
        cells, covariate_cells, settings = _several(y, model, absent, covariates)
    else:
        matrix = as_matrix_or_table(y, model, absent)
        cells, covariate_cells = described(matrix, as_covariates(covariates), model, absent)
        settings = _settings(matrix, model, absent)
        if matrix.factors and model == "auto" and sp.issparse(matrix.values):
            settings["model"] = "categorical"  # R's sparse matrices hold no factors
    if twin is not _explore.explore:
        given |= settings
    elif not is_several(y) and (matrix.absent_is_missing or getattr(y, "absent", "") == "missing"):
        given.setdefault("absent", "missing")
    if given.get("progress") is None:
        given["progress"] = sys.stderr is not None and sys.stderr.isatty()
    given["init"] = _search.starting_point(given.get("init"))
    given["seed"] = resolve_seed(given.get("seed"))
    plain = {name: _plain(value, name, 0) for name, value in given.items()}
    with session() as r:

        def build(x: Record, depth: int) -> Any:
            if depth == 0:
                return helper("as_user_matrix")(to_r_value(r, x))
            return {name: build(item, depth - 1) for name, item in x.items()}

        depth = int(is_several(y))
        if covariate_cells:
            plain["covariates"] = build(covariate_cells, depth + 1)
        arguments = to_r_value(r, {"y": build(cells, depth)} | plain)
        result = from_r(call_public(r, f"lbm_{twin.__name__}", arguments))
    # R's dimnames are text, where Python's names may be numbers, dates or tuples. New nodes take
    # the user's `absent`, not the one that a frame's fill value stands for.
    labels = result if isinstance(result, Fit) else result.fit
    if is_several(y):
        data, names = several.prepare_several(y, model, absent, covariates)
        for part, own in zip(labels._data["parts"], data["parts"], strict=True):
            part["absent"] = own["absent"]
    else:
        names = matrix.row_names, matrix.col_names
        if "parts" not in labels._data:
            labels._data["absent"] = absent
    labels.row_names, labels.col_names = names
    return result


def _settings(matrix: Matrix, model: Any, absent: Any) -> Record:
    """The options that make R read the matrix as Python does, where the user's would not."""
    settings = {}
    if model == "auto" and matrix.columns is not None:
        settings["model"] = "mixed"  # R reads factors of numbers beside text as text
    if matrix.absent_is_missing and absent == "zero":
        settings["absent"] = "missing"
    return settings


def _several(y: Any, model: Any, absent: Any, covariates: Any) -> tuple[Record, Record, Record]:
    """By name, the cells of the matrices and of their covariates; and `model` and `absent`."""
    models = several.by_name("auto" if model == "mixed" else model, "model", y, "auto")
    absents = several.by_name(absent, "absent", y, "zero")
    matrices = several.as_matrices(y, models, absents)
    cells, covariate_cells = {}, {}
    for record in several.described(matrices, absents, covariates):
        name = record["name"]
        matrix, options = matrices[name], (models[name], absents[name])
        own = as_covariates((covariates or {}).get(name))
        cells[name], covariate_cells[name] = described(matrix, own, *options)
        cells[name] |= {field: record[field] for field in ("row_names", "col_names")}
        settings = _settings(matrix, *options)
        models[name] = settings.get("model", models[name])
        absents[name] = settings.get("absent", absents[name])
    return cells, covariate_cells, {"model": models, "absent": absents}
