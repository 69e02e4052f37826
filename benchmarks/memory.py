"""Peak memory of a fit per tie, node and block (docs/machines.md). Linux only.

Each figure is the slope between two fits, in processes of their own, that differ in one size.
usage: python -m benchmarks.memory [--threads 2]
"""

import argparse
import ctypes
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

import coblock

from .process import in_new_process


@dataclass(frozen=True)
class Case:
    model: str = "bernoulli"
    nodes: int = 10_000  # half of them rows
    ties: int = 1_000_000
    clusters: int = 4  # on each side


def _status_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def with_peak(work: Callable[[], Any]) -> tuple[Any, int]:
    """The result, and the most bytes that were resident above those at the start."""
    ctypes.CDLL(None).malloc_trim(0)  # Freed memory that is still resident would be reused unseen.
    Path("/proc/self/clear_refs").write_text("5")  # forget earlier peaks
    before = _status_bytes("VmRSS")
    return work(), _status_bytes("VmHWM") - before


def peak_above_input(case: Case, threads: int) -> int:
    side = case.nodes // 2
    means = 1 + 12 * np.eye(4)
    means *= case.ties / side**2 / means.mean()
    y = coblock.simulate((side, side), model=case.model, means=means, sparse=True, seed=1).y
    fixed = None if case.clusters == 4 else case.clusters
    return with_peak(lambda: coblock.fit(y, case.model, n_clusters=fixed, seed=1, threads=threads))[
        1
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--threads", type=int, default=2)
    threads = parser.parse_args().threads

    def peak(case: Case) -> int:
        return in_new_process(peak_above_input, case, threads)

    print("| model | bytes per tie | per node | per block | a larger fit: predicted, measured |")
    print("|---|---|---|---|---|")
    for model in ("bernoulli", "poisson"):
        small = Case(model)
        base = peak(small)
        per_tie = (peak(replace(small, ties=4_000_000)) - base) / 3_000_000
        per_node = (peak(replace(small, nodes=110_000)) - base) / 100_000
        coarse = Case(model, nodes=2_000, ties=20_000, clusters=100)
        per_block = (peak(replace(coarse, clusters=400)) - peak(coarse)) / (400**2 - 100**2)
        large = Case(model, nodes=300_000, ties=6_000_000)
        predicted = per_tie * large.ties + per_node * large.nodes
        check = f"{predicted / 1e6:.0f} MB, {peak(large) / 1e6:.0f} MB"
        print(f"| {model} | {per_tie:.0f} | {per_node:.0f} | {per_block:.0f} | {check} |")


if __name__ == "__main__":
    main()
