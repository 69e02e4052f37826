"""Data with no clusters, or with a known number."""

from argparse import Namespace
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

import coblock

from .. import planted
from ..effects import COUNT_CASES
from ..mixed import planted_table

_SEEDS = range(3)
_SHAPES = [(200, 150), (40, 2000), (1000, 12)]
_LARGE = (1500, 1000)


def _counts(k: int, shape: tuple[int, int]) -> Iterable[Any]:
    return (
        planted.overdispersed(k, *case, seed, shape)[0] for case in COUNT_CASES for seed in _SEEDS
    )


def _answers(k: int) -> Iterable[Any]:
    return (planted.graded(k, levels, seed)[0] for levels in (2, 3, 5, 7) for seed in _SEEDS)


def _drawn(*draws: Callable[[np.random.Generator, tuple[int, int]], Any]) -> Iterable[Any]:
    for seed, (draw, shape) in enumerate((draw, shape) for draw in draws for shape in _SHAPES):
        yield draw(np.random.default_rng(seed), shape)


def _table(cases: dict[str, Iterable[Any]], wanted: int) -> pd.DataFrame:
    lines = []
    for name, matrices in cases.items():
        found = [coblock.explore(y, seed=1, progress=False).n_clusters[0] for y in matrices]
        lines.append((name, f"{found.count(wanted)} of {len(found)}", max(found)))
    return pd.DataFrame(lines, columns=["data", f"found {wanted}", "most row clusters"])


def noise(_: Namespace) -> pd.DataFrame:
    rare = [(0.2, 0.05, 1), (0.5, 0.2, 1), (0.5, 0.5, 0), (0.5, 0.5, 1), (0.05, 5, 1)]
    cases = {
        "overdispersed counts, 200 x 150": _counts(1, _SHAPES[0]),
        "the same, 1,500 x 1,000 and mostly 0": (
            planted.overdispersed(1, *case, 0, _LARGE)[0] for case in rare
        ),
        "answers on 2 to 7 levels": _answers(1),
        "real numbers, from normal to Cauchy": _drawn(
            *(lambda rng, shape, d=d: rng.standard_t(d, shape) for d in (1, 3, 8, 1000)),
            lambda rng, shape: rng.lognormal(size=shape),
        ),
        "weights, mostly 0": _drawn(
            lambda rng, shape: rng.lognormal(size=shape) * (rng.random(shape) < 0.1),
            lambda rng, shape: rng.random(shape) * (rng.random(shape) < 0.3),
        ),
        "independent columns of eight kinds": (
            planted_table(*shape, 1, 1, seed)[0]
            for shape in ((30, 8), (300, 8), (300, 80), (5000, 8))
            for seed in _SEEDS
        ),
    }
    return _table(cases, 1)


def planted_numbers(_: Namespace) -> pd.DataFrame:
    tables = (planted_table(500, 24, 4, 0.8, seed)[0] for seed in range(20))
    cases = {"counts": _counts(4, _SHAPES[0]), "answers": _answers(4), "mixed columns": tables}
    return _table(cases, 4)
