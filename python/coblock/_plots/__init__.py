"""The plots of a fit and of a posterior. pyplot is touched only for a figure of their own."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from matplotlib.axes import Axes

from coblock._fit_record import FitRecord
from coblock._plots.markers import draw_markers
from coblock._plots.matrix import draw_blocks, draw_matrix, inches_for_keys, inches_for_names
from coblock._plots.posterior import TRACED, draw_chains, draw_sizes
from coblock._plots.search import draw_runs, draw_trace
from coblock._plots.tree import draw_tree
from coblock._posterior_record import PosteriorRecord

Painters = dict[str, Callable[[Any, Axes], None]]

_WIDTH, _HEIGHT = 7.5, 5.5  # inches
_FEW_PARTS, _HEIGHT_OF_MANY = 6, 7.5  # the names of more parts stand upright


def plot_fit(fit: FitRecord, kind: str, ax: Axes | None) -> Axes:
    painters: Painters = {
        "matrix": draw_matrix,
        "blocks": draw_blocks,
        "tree": draw_tree,
        "trace": draw_trace,
        "runs": draw_runs,
        "residuals": partial(draw_matrix, residuals=True),
        "markers": draw_markers,
    }
    _require_choice(kind, "kind", painters)
    used = _axes(ax, *(_inches(fit, kind) if ax is None else ()))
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


def _inches(fit: FitRecord, kind: str) -> tuple[float, float]:
    """The size of a figure that has room for the names and the keys."""
    named = (fit.col_names, fit.row_names) if kind in ("matrix", "residuals") else (None, None)
    width, height = map(max, (_WIDTH, _HEIGHT), map(inches_for_names, named))
    if kind == "markers":
        return width, _HEIGHT_OF_MANY
    if kind == "tree":
        width = max(width, inches_for_names(range(sum(fit.n_clusters))))
    if kind not in ("matrix", "residuals", "blocks"):
        return width, height
    if len(fit._data.get("parts", ())) > _FEW_PARTS:
        height = max(height, _HEIGHT_OF_MANY)
    return width + inches_for_keys(fit, height), height


def _axes(given: Axes | None, width: float = _WIDTH, height: float = _HEIGHT) -> Axes:
    if isinstance(given, Axes):
        return given
    if given is not None:
        raise TypeError(f"ax must be a matplotlib Axes, not {type(given).__name__}")
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=(width, height), layout="constrained")[1]


def _require_choice(value: Any, name: str, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
