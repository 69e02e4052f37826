"""What each command does. Each returns its exit status."""

from __future__ import annotations

import json
import math
import os
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

import coblock
from coblock._cli import console, folder, inputs
from coblock._cli.arguments import Request
from coblock._cli.inputs import Inputs
from coblock._report import Source


def fit(request: Request) -> int:
    given = _read(request)
    with _arguments(request, given) as arguments:
        result = getattr(coblock, request.command)(given.y, **arguments)
    _write(request, given, result, None)
    _show(request, console.as_flags(result.summary().text()), _fit_fields(result), given)
    return 0


explore = fit


def sample(request: Request) -> int:
    given = _read(request)
    with _arguments(request, given) as arguments:
        posterior = coblock.sample(given.y, **arguments)
    _write(request, given, posterior.fit, posterior)
    fields = {
        "n_clusters_posterior": folder.posterior_table(posterior).to_dict("records"),
        "acceptance": _finite(posterior.acceptance),
        "r_hat": _finite(posterior.r_hat),
        "ess": _finite(posterior.ess),
        "seed": posterior.seed,
        "options": posterior.options,
        "fit": _fit_fields(posterior.fit),
    }
    _show(request, repr(posterior), fields, given)
    return 0


def crosscheck(request: Request) -> int:
    given = _read(request)
    with _arguments(request, given) as arguments:
        report = coblock.r.crosscheck(given.y, **arguments)
    fields = {"identical": report.identical, "differences": report.differences, "seed": report.seed}
    _show(request, str(report), fields, given)
    return 0 if report.identical else 1


def _read(request: Request) -> Inputs:
    if request.out is not None:  # now, rather than after a long search
        models = {model for file in request.files.values() for model in file.models}
        folder.check(request.out, inputs.paths(request), models, request.command == "explore")
    return inputs.read(request)


@contextmanager
def _arguments(request: Request, given: Inputs) -> Iterator[dict[str, Any]]:
    """The arguments, with the objects that a path or an address stands for."""
    arguments: dict[str, Any] = ({"progress": False} if request.quiet else {}) | request.fitting
    arguments |= given.arguments
    if (start := arguments.get("init", "auto")) not in ("auto", "random", "spectral"):
        if not os.path.exists(start):
            raise ValueError(f"--init must be random, spectral or a saved fit, not {start!r}")
        arguments["init"] = coblock.load(start)
    if "executor" not in arguments:
        yield arguments
        return
    try:
        from dask.distributed import Client
    except ImportError:
        raise ImportError("--executor needs Dask: pip install 'coblock[dask]'") from None
    with Client(arguments["executor"]) as client:
        yield arguments | {"executor": client}


def _write(
    request: Request, given: Inputs, fit: coblock.Fit, posterior: coblock.Posterior | None
) -> None:
    if request.out is None:
        return
    seed = [] if "seed" in request.fitting else ["--seed", str(fit.seed)]
    paths = [file.path for file in request.files.values()]
    source = Source(
        name="standard input" if paths == ["-"] else ", ".join(map(os.path.basename, paths)),
        command=shlex.join(["coblock", request.command, *seed, *request.words[1:]]),
        files=given.files,
        notes=given.notes,
    )
    written, stale = folder.write(request.out, fit, posterior, source, request.command == "explore")
    if not request.quiet:
        console.say(f"Wrote {', '.join(written)} to {request.out}.")
    if stale:
        console.warn(f"Left from an earlier run in {request.out}: {', '.join(stale)}.")


def _show(request: Request, text: str, fields: dict[str, Any], given: Inputs) -> None:
    print(json.dumps(fields | {"notes": given.notes}, allow_nan=False) if request.json else text)


def _fit_fields(fit: coblock.Fit) -> dict[str, Any]:
    return {
        "version": fit.version,
        "shape": [len(fit.row_labels), len(fit.col_labels)],
        "model": fit.model,
        "n_clusters": fit.n_clusters,
        "icl": fit.icl,
        "seed": fit.seed,
        "prior": fit.prior,
        "alpha": fit.alpha,
        "beta": fit.beta,
        "options": _finite(fit.options),
        "run_icls": fit.run_icls.tolist(),
        "categories": fit.categories,
        "row_names": fit.row_names,
        "col_names": fit.col_names,
        "row_labels": fit.row_labels.tolist(),
        "col_labels": fit.col_labels.tolist(),
        "recode": fit._data.get("recode", "none"),
        "choices": fit._record.get("explored", {}).get("choices", []),
        "parameters": _finite(fit.parameters),
        "parts": {
            part["name"]: {
                "model": part["model"],
                "columns": part["columns"].tolist(),
                "categories": _finite(part["categories"]),
            }
            for part in fit._data.get("parts", [])
        },
    }


def _finite(value: Any) -> Any:
    """JSON has no NaN and no infinity."""
    if isinstance(value, dict):
        return {name: _finite(item) for name, item in value.items()}
    if isinstance(value, np.ndarray):
        return list(map(_finite, value.tolist()))
    return None if isinstance(value, float) and not math.isfinite(value) else value
