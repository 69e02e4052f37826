"""The plots of a fit and of a posterior. pyplot is touched only to open a new figure."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from typing import TYPE_CHECKING, Any

from matplotlib.axes import Axes

from coblock._plots.matrix import draw_blocks, draw_matrix
from coblock._plots.posterior import draw_chains, draw_sizes
from coblock._plots.search import draw_runs, draw_trace
from coblock._plots.tree import draw_tree
from coblock._posterior import TRACED

if TYPE_CHECKING:
    from coblock._fit import Fit
    from coblock._posterior import Posterior

Painters = dict[str, Callable[[Any, Axes], None]]

_FIGURE_INCHES = (7.5, 5.5)


def plot_fit(fit: Fit, kind: str, ax: Axes | None) -> Axes:
    painters: Painters = {
        "matrix": draw_matrix,
        "blocks": draw_blocks,
        "tree": draw_tree,
        "trace": draw_trace,
        "runs": draw_runs,
    }
    return _draw(fit, painters, kind, ax)


def plot_posterior(posterior: Posterior, kind: str, ax: Axes | None, of: str) -> Axes:
    _require_choice(of, "of", TRACED)
    painters: Painters = {"posterior": draw_sizes, "trace": partial(draw_chains, of=of)}
    return _draw(posterior, painters, kind, ax)


def _draw(result: Any, painters: Painters, kind: str, ax: Axes | None) -> Axes:
    _require_choice(kind, "kind", painters)
    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(figsize=_FIGURE_INCHES, layout="constrained")
    elif not isinstance(ax, Axes):
        raise TypeError(f"ax must be a matplotlib Axes, not {type(ax).__name__}")
    painters[kind](result, ax)
    return ax


def _require_choice(value: Any, name: str, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
