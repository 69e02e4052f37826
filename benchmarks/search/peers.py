"""The peers that are installed, with their defaults, beside coblock. Each has its own process."""

import shutil
import subprocess
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse as sp

import coblock

from .. import datasets, planted
from .measure import both_nmi, labels_of, size_text, timed_fit
from .peer_fit import PEERS

_HERE = Path(__file__).parent


def _succeeds(*command: str) -> bool:
    found = shutil.which(command[0])
    return bool(found) and subprocess.run(command, capture_output=True).returncode == 0


def _installed() -> dict[str, list[Any]]:
    commands: dict[str, list[Any]] = {}
    for peer, (module, _) in PEERS.items():
        # graph-tool is not on PyPI; the system's Python may have it.
        for python in ("/usr/bin/python3", sys.executable):
            if _succeeds(python, "-c", f"import {module}"):
                commands[peer] = [python, _HERE / "peer_fit.py", peer]
    if _succeeds("Rscript", "-e", "library(greed)"):
        commands["greed"] = ["Rscript", _HERE / "peer_fit.R"]
    for peer in sorted({*PEERS, "greed"} - set(commands)):
        print(f"{peer} is not installed.", file=sys.stderr)
    return commands


def _run(command: list[Any], y: Any, clusters: Any, options: Namespace) -> tuple[Any, float] | str:
    """The labels and the seconds of the peer's own call, or why there are none."""
    folder = options.out.resolve()
    matrix, result = folder / "peer.mtx", folder / "peer.txt"
    scipy.io.mmwrite(matrix, sp.coo_array(np.asarray(y) if isinstance(y, pd.DataFrame) else y))
    try:
        subprocess.run(
            [*command, matrix, result, *map(str, clusters)],
            timeout=options.patience,
            cwd=folder,
            capture_output=True,
            check=True,
            text=True,
        )
    except subprocess.TimeoutExpired:
        return f"stopped at {options.patience:g} s"
    except subprocess.CalledProcessError as error:
        print(error.stderr, file=sys.stderr)
        return "failed"
    seconds, rows, cols = (
        np.array(line.split(), float) for line in result.read_text().splitlines()
    )
    return (rows.astype(int), cols.astype(int)), seconds[0]


def _cases(options: Namespace) -> Iterator[tuple[str, Any, str, Any, list[str]]]:
    """greed has no Bernoulli co-clustering, and sparsebm no model of counts."""
    binary, counts = list(PEERS), ["greed"]
    yield "votes", coblock.datasets.house_votes().y, "bernoulli", None, binary
    y, *known = planted.sparse(10_000, 5_000, 20, 20, 0.4, 0)
    yield "sparse 10,000 x 5,000", y, "bernoulli", known, binary
    yield "memmott1999", datasets.memmott1999(options.data), "dcpoisson", None, counts
    yield "MovieLens", datasets.movielens(options.data), "dcpoisson", None, counts


def table(options: Namespace) -> pd.DataFrame:
    commands, rows = _installed(), []
    for name, y, model, known, peers in _cases(options):
        fit, seconds = timed_fit(y, model=model, seed=0, threads=options.threads)
        results: dict[str, Any] = {"coblock": (labels_of(fit), seconds)}
        for peer in peers:
            if peer in commands:
                results[peer] = _run(commands[peer], y, fit.n_clusters, options)
        for who, result in results.items():
            if isinstance(result, str):
                rows.append((name, who, result, "", "", ""))
                continue
            labels, seconds = result
            icl, nmi = (
                coblock.icl(y, *labels, model=model),
                both_nmi(labels, known) if known else "",
            )
            rows.append((name, who, icl, nmi, size_text([len(set(x)) for x in labels]), seconds))
    return pd.DataFrame(rows, columns=["data", "who", "icl", "nmi", "clusters", "seconds"])
