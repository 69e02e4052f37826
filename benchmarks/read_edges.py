"""Time and peak memory of coblock.read on long edge lists. Each is read by a new process.

python -m benchmarks.read_edges [--lines N]
"""

from __future__ import annotations

import argparse
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from .process import in_new_process

_CHUNK = 500_000
# The file's header and the pattern of its lines.
_FORMS = {
    "numbers, tabs, no header": ("", "{0}\t{1}\t{2}\n"),
    "numbers and a time stamp, '::'": ("", "{0}::{1}::{2}::{3}\n"),
    "names, commas": ("user,item,rating\n", "user_{0},item_{1},{2}\n"),
    "quoted names, decimal commas": ('"user";"item";"rating"\n', '"user {0}";"item {1}";{2},5\n'),
}


def write(path: Path, header: str, pattern: str, n_lines: int) -> None:
    rng = np.random.default_rng(1)
    low, high = (1, 1, 1, 10**9), (n_lines // 10 + 2, n_lines // 100 + 2, 6, 15 * 10**8)
    with path.open("w") as file:
        file.write(header)
        for start in range(0, n_lines, _CHUNK):
            edges = rng.integers(low, high, (min(_CHUNK, n_lines - start), 4))
            file.writelines(map(pattern.format, *edges.T.tolist()))


def measure(path: Path) -> str:
    import coblock

    wall, cpu = time.perf_counter(), time.process_time()
    table = coblock.read(path, quiet=True)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    shape = "{:,} x {:,}".format(*table.shape)
    return f"{shape} | {wall:.1f} s | {cpu:.1f} s | {peak / 1e9:.2f} GB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--lines", type=int, default=10_000_000)
    n_lines = parser.parse_args().lines
    print("| edge list | file | nodes | wall time | CPU time | peak memory |\n" + "|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.txt"
        for name, form in _FORMS.items():
            in_new_process(write, path, *form, n_lines)
            size = f"{path.stat().st_size / 1e6:.0f} MB"
            print(f"| {name} | {size} | {in_new_process(measure, path)} |", flush=True)


if __name__ == "__main__":
    main()
