"""The plots of a fit and of a posterior. pyplot is touched only for a figure of their own."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from matplotlib.axes import Axes

from coblock._fit_record import FitRecord
from coblock._plots.matrix import draw_blocks, draw_matrix, inches_for_names
from coblock._plots.posterior import TRACED, draw_chains, draw_sizes
from coblock._plots.search import draw_runs, draw_trace
from coblock._plots.tree import draw_tree
from coblock._posterior_record import PosteriorRecord

Painters = dict[str, Callable[[Any, Axes], None]]

_FIGURE_INCHES = (7.5, 5.5)


def plot_fit(fit: FitRecord, kind: str, ax: Axes | None) -> Axes:
    painters: Painters = {
        "matrix": draw_matrix,
        "blocks": draw_blocks,
        "tree": draw_tree,
        "trace": draw_trace,
        "runs": draw_runs,
        "residuals": partial(draw_matrix, residuals=True),
    }
    _require_choice(kind, "kind", painters)
    named = (fit.col_names, fit.row_names) if kind in ("matrix", "residuals") else (None, None)
    used = _axes(ax, *map(inches_for_names, named))
    try:
        painters[kind](fit, used)
    except ValueError:
        # The engine refuses a kind that the model lacks, which should leave no empty figure.
        if ax is None:
            import matplotlib.pyplot as plt

            plt.close()
        raise
    return used


def plot_posterior(posterior: PosteriorRecord, kind: str, ax: Axes | None, of: str) -> Axes:
    _require_choice(of, "of", TRACED)
    painters: Painters = {"posterior": draw_sizes, "trace": partial(draw_chains, of=of)}
    _require_choice(kind, "kind", painters)
    ax = _axes(ax)
    painters[kind](posterior, ax)
    return ax


def _axes(given: Axes | None, least_width: float = 0, least_height: float = 0) -> Axes:
    if isinstance(given, Axes):
        return given
    if given is not None:
        raise TypeError(f"ax must be a matplotlib Axes, not {type(given).__name__}")
    import matplotlib.pyplot as plt

    inches = max(_FIGURE_INCHES[0], least_width), max(_FIGURE_INCHES[1], least_height)
    return plt.subplots(figsize=inches, layout="constrained")[1]


def _require_choice(value: Any, name: str, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
