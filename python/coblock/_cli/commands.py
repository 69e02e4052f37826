"""What each command does. Each returns its exit status."""

from __future__ import annotations

import json
import math
import os
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import coblock
from coblock._cli import console, folder
from coblock._cli.arguments import Request
from coblock._read import read_with_remarks
from coblock._read.options import Options
from coblock._report import Source


def fit(request: Request) -> int:
    table = _read(request)
    with _arguments(request) as arguments:
        result = coblock.fit(table, **arguments)
    _write(request, table, result, None)
    _show(request, console.as_flags(result.summary().text()), _fit_fields(result), table)
    return 0


def sample(request: Request) -> int:
    table = _read(request)
    with _arguments(request) as arguments:
        posterior = coblock.sample(table, **arguments)
    _write(request, table, posterior.fit, posterior)
    fields = {
        "n_clusters_posterior": folder.posterior_table(posterior).to_dict("records"),
        "acceptance": _finite(posterior.acceptance),
        "r_hat": _finite(posterior.r_hat),
        "ess": _finite(posterior.ess),
        "seed": posterior.seed,
        "options": posterior.options,
        "fit": _fit_fields(posterior.fit),
    }
    _show(request, repr(posterior), fields, table)
    return 0


def crosscheck(request: Request) -> int:
    table = _read(request)
    with _arguments(request) as arguments:
        report = coblock.r.crosscheck(table, **arguments)
    fields = {"identical": report.identical, "differences": report.differences, "seed": report.seed}
    _show(request, str(report), fields, table)
    return 0 if report.identical else 1


def _read(request: Request) -> coblock.Table:
    if request.out is not None:
        folder.check(request.out, request.file)  # now, rather than after a long search
    source = sys.stdin.buffer if request.file == "-" else request.file
    table, remarks = read_with_remarks(source, Options(**request.reading))
    for note in [] if request.quiet else remarks.notes:
        console.say(note)
    for warning in remarks.warnings:
        console.warn(warning)
    return table


@contextmanager
def _arguments(request: Request) -> Iterator[dict[str, Any]]:
    """The arguments, with the objects that a path or an address stands for."""
    arguments: dict[str, Any] = ({"progress": False} if request.quiet else {}) | request.fitting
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
    request: Request, table: coblock.Table, fit: coblock.Fit, posterior: coblock.Posterior | None
) -> None:
    if request.out is None:
        return
    seed = [] if "seed" in request.fitting else ["--seed", str(fit.seed)]
    source = Source(
        name="standard input" if request.file == "-" else os.path.basename(request.file),
        command=shlex.join(["coblock", request.command, *seed, *request.words[1:]]),
        path=request.file,
        reading=request.reading,
        notes=[console.as_flags(note) for note in table.notes],
    )
    written, stale = folder.write(request.out, fit, posterior, source)
    if not request.quiet:
        console.say(f"Wrote {', '.join(written)} to {request.out}.")
    if stale:
        console.warn(f"Left from an earlier run in {request.out}: {', '.join(stale)}.")


def _show(request: Request, text: str, fields: dict[str, Any], table: coblock.Table) -> None:
    notes = [console.as_flags(note) for note in table.notes]
    print(json.dumps(fields | {"notes": notes}, allow_nan=False) if request.json else text)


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
    }


def _finite(fields: dict[str, Any]) -> dict[str, Any]:
    """JSON has no NaN and no infinity."""
    return {
        name: None if isinstance(value, float) and not math.isfinite(value) else value
        for name, value in fields.items()
    }
