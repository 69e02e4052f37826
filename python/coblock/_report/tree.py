"""The merge hierarchy: a tree for each side, with one line of text for each cluster."""

from __future__ import annotations

import math

import numpy as np

from coblock._fit_record import FitRecord
from coblock._report.markup import text
from coblock._report.side import Side

_LINE = 18  # pixels from leaf to leaf
_AXIS = 24
_ROOT, _LEAVES = 16, 190  # where the branches start and end


def tree_section(fit: FitRecord, sides: tuple[Side, Side]) -> str:
    trees = "".join(
        f'<div><h3>{side.noun.capitalize()} clusters</h3><div class="scroll" tabindex="0">'
        f"{_tree(fit, side)}</div></div>"
        for side in sides
    )
    end = "one block in each part" if sides[1].parts else "one block"
    return (
        f"<p>The least costly merges, from this fit down to {end}. The axis is the ICL lost by "
        "then, on a log scale: clusters that join far to the right are much alike.</p>"
        f'<div class="pair">{trees}</div>'
    )


def _tree(fit: FitRecord, side: Side) -> str:
    merges = fit._hierarchy
    highest = float(merges["height"].max(initial=1))

    def x(height: float) -> float:
        return _LEAVES - (_LEAVES - _ROOT) * math.log1p(max(height, 0)) / math.log1p(highest)

    bottom = _AXIS + _LINE * len(side.order)
    parts = [
        f'<path class="tick" d="M{x(tick):.1f} {_AXIS - 6}V{bottom}"/>'
        f'<text class="tick" x="{x(tick):.1f}" y="12">{label}</text>'
        for tick, label in _ticks(highest)
    ]
    leaves = _AXIS + _LINE * (np.argsort(side.order) + 0.5)
    tops = [(float(_LEAVES), float(y)) for y in leaves]
    for step, kept, absorbed in side.merges:
        (x1, y1), (x2, y2), joint = tops[kept], tops[absorbed], x(merges["height"][step])
        parts.append(
            f'<path d="M{x1:.1f} {y1:.1f}H{joint:.1f}V{y2:.1f}H{x2:.1f}"><title>Leaves '
            f"{merges['n_row_clusters'][step]:.0f} x {merges['n_col_clusters'][step]:.0f} "
            f"clusters, ICL {merges['icl'][step]:.1f}</title></path>"
        )
        tops[kept] = (joint, (y1 + y2) / 2)
    parts += [
        f'<a href="#{side.key}-{cluster}"><text x="{_LEAVES + 5}" y="{leaves[cluster] + 4:.0f}">'
        f'<tspan class="number">{cluster}</tspan> '
        f'<tspan class="size" dx="5">{text(side.outline(cluster))}:</tspan> '
        f"{text(side.typical(cluster))}</text></a>"
        for cluster in side.order
    ]
    return f'<svg class="tree" height="{bottom + 4}">{"".join(parts)}</svg>'


def _ticks(highest: float) -> list[tuple[float, str]]:
    """At most five powers of ten."""
    last = int(math.log10(highest))
    powers = range(last, 0, -max(1, math.ceil(last / 5)))
    return [(0, "0"), *((10.0**p, f"{10**p:,}" if p < 4 else f"1e{p}") for p in powers)]
