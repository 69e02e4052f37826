"""The reordered matrix: the engine's picture, under lines that the script thins level by level."""

from __future__ import annotations

import base64
import io
from typing import Any

import numpy as np
from matplotlib.image import imsave

from coblock._engine import Record
from coblock._fit_record import FitRecord
from coblock._plots.colours import paint
from coblock._report.markup import embedded, text
from coblock._report.side import Side
from coblock._wording import short_names

_MOST_PIXELS = 700  # no more than the page shows, so that the browser drops none
_NAME_ROOM = 11  # pixels that a name needs across its line
_NUMBER_ROOM = 13
_MOST_NAMES = 80
_MOST_LINES = 24  # a side, at first sight
_MOST_BLOCKS = 100_000  # whose means the page holds
_RAMP_STOPS = 9


def matrix_section(fit: FitRecord, sides: tuple[Side, Side]) -> str:
    picture = fit._call("picture", size=_MOST_PIXELS, hierarchy=fit._hierarchy)
    pixels = picture["pixels"].reshape(tuple(map(int, picture["shape"])))
    scale = picture["scale"]
    n_rows = len(fit.row_labels)
    height = max(120, min(18 * n_rows, _MOST_PIXELS))
    if n_rows <= _MOST_NAMES:
        height = max(height, _NAME_ROOM * n_rows)
    ends = [picture[f"{side.key}_breaks"].astype(np.int64) for side in sides]
    levels = _levels(fit)
    start = next(at for at, (k, g, _) in enumerate(levels) if max(k, g) <= _MOST_LINES)
    lines = "".join(_lines(side, ends[side.index], start) for side in sides)
    margins = "".join(
        _numbers(side, ends[side.index], room) + _names(side, picture[f"{side.key}_order"])
        for side, room in zip(sides, (height, _MOST_PIXELS), strict=True)
    )
    k, g, _ = levels[start]
    data = {
        "levels": levels,
        "orders": [side.order.tolist() for side in sides],
        "ends": [(side / side[-1]).tolist() for side in ends],
        **_block_tips(fit, scale),
    }
    return f"""<p>Rows and columns are sorted by cluster, and clusters as in the hierarchy.
<span class="scripted">Point at a block to read it; click for its rows.</span></p>
<p class="level"><input id="level" class="scripted" type="range" min="0" max="{len(levels) - 1}"
 value="{start}" aria-label="Merges applied to the lines">
<output id="level-text">Lines show {k} x {g} clusters</output></p>
<div class="figure{" coarse" * (start > 0)}" style="--height:{height}px">
<div id="picture"><img alt="The reordered matrix" src="{_png(pixels, scale)}">
<svg aria-hidden="true">{lines}</svg><div id="tip" hidden></div></div>
{margins}</div>
<p class="key">{_key(scale)}</p>
{embedded("matrix-data", data)}"""


def _levels(fit: FitRecord) -> list[tuple[int, int, float]]:
    """K, G and the ICL after each number of merges."""
    tree = fit._hierarchy
    steps = zip(tree["n_row_clusters"], tree["n_col_clusters"], tree["icl"], strict=True)
    return [
        (int(k), int(g), round(float(icl), 1)) for k, g, icl in [(*fit.n_clusters, fit.icl), *steps]
    ]


def _png(pixels: np.ndarray, scale: Record) -> str:
    painter = paint(scale)
    colours = painter["cmap"](painter["norm"](np.ma.masked_invalid(pixels)), bytes=True)
    content = io.BytesIO()
    imsave(content, colours, format="png", origin="upper", metadata={"Software": "coblock"})
    return f"data:image/png;base64,{base64.b64encode(content.getvalue()).decode()}"


def _lines(side: Side, ends: np.ndarray, start: int) -> str:
    """A line between each two leaves, with the merge that removes it."""
    last_leaf = np.argsort(side.order)
    along, across = ("y", "x") if side.index == 0 else ("x", "y")
    lines = []
    for step, kept, absorbed in side.merges:
        earlier, last_leaf[kept] = sorted(last_leaf[[kept, absorbed]])
        at = f"{100 * ends[earlier] / ends[-1]:.3f}%"
        merged = ' class="merged"' if step < start else ""
        lines.append(
            f'<line {along}1="{at}" {along}2="{at}" {across}2="100%" data-step="{step}"{merged}/>'
        )
    return "".join(lines)


def _numbers(side: Side, ends: np.ndarray, room: int) -> str:
    """The numbers of the clusters that have room for one."""
    shares = np.diff(ends, prepend=0) / ends[-1]
    links = []
    for cluster, share, end in zip(side.order, shares, ends / ends[-1], strict=True):
        needed = _NUMBER_ROOM if side.index == 0 else 7 * len(str(cluster)) + 1
        if share * room >= needed:
            links.append(
                f'<a href="#{side.key}-{cluster}" style="--at:{100 * (end - share / 2):.2f}%">'
                f"{cluster}</a>"
            )
    return f'<div class="numbers {side.key}">{"".join(links)}</div>'


def _names(side: Side, order: np.ndarray) -> str:
    if side.names is None or len(order) > _MOST_NAMES:
        return ""
    names = (f"<span>{text(name)}</span>" for name in short_names(map(side.name, order)))
    return f'<div class="names {side.key}">{"".join(names)}</div>'


def _block_tips(fit: FitRecord, scale: Record) -> dict[str, Any]:
    """What the pointer shows: the name of a quantity, and its value in each block, row by row."""
    k, g = fit.n_clusters
    names = scale["names"] if fit.model == "categorical" else []
    if k * g > _MOST_BLOCKS or k * g * len(names) > 20 * _MOST_BLOCKS:
        return {}
    if not names:
        picture = fit._call("block_picture")
        values = [float(f"{value:.3g}") for value in picture["values"]]
        return {"quantity": picture["quantity"], "blocks": values}
    shares = fit._call("blocks", level=0.95)["mean"].reshape(k * g, -1)
    texts = [f"{names[block.argmax()]} ({block.max():.2f})" for block in shares]
    return {"quantity": "likeliest", "blocks": texts}


def _key(scale: Record) -> str:
    def swatch(colour: str, label: str) -> str:
        return f'<span><i style="background:{colour}"></i>{text(label)}</span>'

    colours, names = scale["colours"], scale["names"]
    if scale["kind"] == "swatches":
        items = list(map(swatch, colours, names))
    else:
        stops = ",".join(colours[round(at)] for at in np.linspace(0, len(colours) - 1, _RAMP_STOPS))
        items = [
            f'<span class="ramp"><i style="background:linear-gradient(to right,{stops})"></i>'
            f"{''.join(f'<small>{text(name)}</small>' for name in names)}</span>"
        ]
    if scale["missing_label"]:
        items.append(swatch(scale["missing_colour"], scale["missing_label"]))
    return "".join(items) + (f"<span>({text(scale['title'])})</span>" if scale["title"] else "")
