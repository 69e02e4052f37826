"""The reordered matrix: the engine's picture, under lines that the script thins level by level."""

from __future__ import annotations

import base64
import io

import numpy as np
from matplotlib.image import imsave

from coblock._engine import Record
from coblock._fit_record import FitRecord
from coblock._plots.colours import paint
from coblock._plots.panels import Panel, panels_of
from coblock._report.blocks import Profile, block_tips
from coblock._report.markup import embedded, text
from coblock._report.side import Side
from coblock._wording import short_names

_MOST_PIXELS = 700  # no more than the page shows, so that the browser drops none
_NAME_ROOM = 11  # pixels that a name needs across its line
_NUMBER_ROOM = 13
_MOST_NAMES = 80
_MOST_LINES = 24  # a side, at first sight
_LETTER = 8  # pixels, in the name of a part
_RAMP_STOPS = 9


def matrix_panels(fit: FitRecord) -> list[Panel]:
    return panels_of(fit, fit._call("picture", size=_MOST_PIXELS, hierarchy=fit._hierarchy))


def matrix_section(
    fit: FitRecord, sides: tuple[Side, Side], panels: list[Panel], profiles: list[Profile]
) -> str:
    n_rows, rows = len(fit.row_labels), panels[0].picture
    height = max(120, min(18 * n_rows, _MOST_PIXELS))
    if n_rows <= _MOST_NAMES:
        height = max(height, _NAME_ROOM * n_rows)
    row_ends, whole = rows["row_breaks"] / n_rows, panels[-1].edges[-1]
    starts = np.append(0, row_ends[:-1]), np.concatenate([p.edges[:-1] for p in panels]) / whole
    ends = row_ends, np.concatenate([p.edges[1:] for p in panels]) / whole
    levels = _levels(fit)
    start = next(
        at for at, (k, g, _) in enumerate(levels) if max(k, g - len(panels) + 1) <= _MOST_LINES
    )
    lines = "".join(_lines(side, ends[side.index], start) for side in sides)
    margins = "".join(
        _numbers(side, starts[side.index], ends[side.index], room)
        for side, room in zip(sides, (height, _MOST_PIXELS), strict=True)
    )
    margins += _row_names(sides[0], rows["row_order"]) + _col_names(sides[1], panels)
    images = "".join(_image(panel, whole) for panel in panels)
    k, g, _ = levels[start]
    data = {
        "levels": levels,
        "orders": [side.order.tolist() for side in sides],
        "ends": [side.tolist() for side in ends],
        **block_tips(profiles, sides[1]),
    }
    return f"""<p>Rows and columns are sorted by cluster, and clusters as in the hierarchy.
<span class="scripted">Point at a block to read it; click for its rows.</span></p>
<p class="level"><input id="level" class="scripted" type="range" min="0" max="{len(levels) - 1}"
 value="{start}" aria-label="Merges applied to the lines">
<output id="level-text">Lines show {k} x {g} clusters</output></p>
<div class="figure{" coarse" * (start > 0)}" style="--height:{height}px">
{_part_names(panels)}<div id="picture">{images}
<svg aria-hidden="true">{lines}</svg><div id="tip" hidden></div></div>
{margins}</div>
<div class="keys">{"".join(map(_key, panels))}</div>
{embedded("matrix-data", data)}"""


def _levels(fit: FitRecord) -> list[tuple[int, int, float]]:
    """K, G and the ICL after each number of merges."""
    tree = fit._hierarchy
    steps = zip(tree["n_row_clusters"], tree["n_col_clusters"], tree["icl"], strict=True)
    return [
        (int(k), int(g), round(float(icl), 1)) for k, g, icl in [(*fit.n_clusters, fit.icl), *steps]
    ]


def _image(panel: Panel, whole: float) -> str:
    subject = "matrix" if panel.name is None else f"part {panel.name}"
    place = f"left:{100 * panel.left / whole:.3f}%;width:{100 * panel.width / whole:.3f}%"
    content = _png(panel.pixels, panel.picture["scale"])
    return f'<img alt="The reordered {text(subject)}" style="{place}" src="{content}">'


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
        at = f"{100 * ends[earlier]:.3f}%"
        merged = ' class="merged"' if step < start else ""
        lines.append(
            f'<line {along}1="{at}" {along}2="{at}" {across}2="100%" data-step="{step}"{merged}/>'
        )
    return "".join(lines)


def _numbers(side: Side, starts: np.ndarray, ends: np.ndarray, room: int) -> str:
    """The numbers of the clusters that have room for one."""
    links = []
    for cluster, share, end in zip(side.order, ends - starts, ends, strict=True):
        needed = _NUMBER_ROOM if side.index == 0 else 7 * len(str(cluster)) + 1
        if share * room >= needed:
            links.append(
                f'<a href="#{side.key}-{cluster}" style="--at:{100 * (end - share / 2):.2f}%">'
                f"{cluster}</a>"
            )
    return f'<div class="numbers {side.key}">{"".join(links)}</div>'


def _names(side: Side, order: np.ndarray, share: float = 1.0) -> str:
    """`share` is how much of the side these nodes take."""
    if side.names is None or len(order) > _MOST_NAMES * share + 1e-9:
        return ""
    return "".join(f"<span>{text(name)}</span>" for name in short_names(map(side.name, order)))


def _row_names(side: Side, order: np.ndarray) -> str:
    return f'<div class="names row">{_names(side, order)}</div>'


def _col_names(side: Side, panels: list[Panel]) -> str:
    whole = panels[-1].edges[-1]
    names = [_names(side, panel.picture["col_order"], panel.width / whole) for panel in panels]
    return _strip("below", panels, [("names col", own) for own in names])


def _part_names(panels: list[Panel]) -> str:
    items = []
    for panel in panels:
        if panel.name is None:
            return ""
        is_level = _LETTER * len(panel.name) <= _MOST_PIXELS * panel.width / panels[-1].edges[-1]
        items.append(("part" if is_level else "part upright", f"<span>{text(panel.name)}</span>"))
    return _strip("above", panels, items)


def _strip(place: str, panels: list[Panel], items: list[tuple[str, str]]) -> str:
    """A box as wide as each panel, with the class and the content of its item."""
    whole = panels[-1].edges[-1]
    boxes = (
        f'<div class="{kind}" style="width:{100 * panel.width / whole:.3f}%">{content}</div>'
        for panel, (kind, content) in zip(panels, items, strict=True)
    )
    return f'<div class="strip {place}">{"".join(boxes)}</div>'


def _key(panel: Panel) -> str:
    def swatch(colour: str, label: str) -> str:
        return f'<span><i style="background:{colour}"></i>{text(label)}</span>'

    scale = panel.picture["scale"]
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
    if scale["title"]:
        items.append(f"<span>({text(scale['title'])})</span>")
    name = "" if panel.name is None else f"<strong>{text(panel.name)}</strong>"
    return f'<p class="key">{name}{"".join(items)}</p>'
