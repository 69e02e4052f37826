"""A timed fit, and how it compares with known labels."""

import time
from collections.abc import Sequence
from typing import Any

import coblock

PAPER_PRIOR = {"delta": 1, "gamma": 1}


def timed_fit(y: Any, **options: Any) -> tuple[coblock.Fit, float]:
    """The seconds are the wall time of the whole call, conversion of `y` included."""
    start = time.perf_counter()
    fit = coblock.fit(y, progress=False, **options)
    return fit, time.perf_counter() - start


def both_nmi(found: Sequence[Any], known: Sequence[Any]) -> float:
    """Rows plus columns: at most 2."""
    return sum(coblock.nmi(a, b) for a, b in zip(found, known, strict=True))


def labels_of(fit: coblock.Fit) -> tuple[Any, Any]:
    return fit.row_labels, fit.col_labels


def size_text(counts: Sequence[int]) -> str:
    return " x ".join(f"{count:,}" for count in counts)
