"""What each block holds, in the user's units: as a table, and for the pointer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from coblock._engine import Record
from coblock._fit_record import FitRecord
from coblock._plots.panels import Panel, part_records
from coblock._report.markup import text
from coblock._report.side import Side
from coblock._wording import counted, short_names

_MOST_BLOCKS = 100_000  # whose values the page holds
_MOST_LINES = 20 * _MOST_BLOCKS  # of the engine's table, which has one for each category
_MOST_ACROSS, _MOST_DOWN = 30, 300  # in the page's table
_COLUMNS_IN_TIP = 6


@dataclass(frozen=True)
class Profile:
    """The values of a column cluster, or of one of its columns, in each row cluster."""

    cluster: int
    quantity: str
    values: list[Any]
    column: int | None = None


def block_profiles(fit: FitRecord, panels: list[Panel]) -> list[Profile]:
    """In the order of the column clusters; none if there are too many. `panels` show the cells."""
    k, g = fit.n_clusters
    if k * g > _MOST_BLOCKS or k * sum(map(_lines_per_row_cluster, panels)) > _MOST_LINES:
        return []
    pictures = fit._call("block_picture")
    needs_table = any(part["model"] in ("categorical", "ranks") for part in part_records(fit))
    table = fit._call("blocks", level=0.95) if needs_table else {}
    profiles = []
    for panel, picture in zip(panels, pictures.get("panels", [pictures]), strict=True):
        clusters = sorted(panel.clusters.tolist())
        if panel.data["model"] == "ranks":
            profiles += _typical(table, clusters, k)
        elif panel.data["model"] == "categorical":
            profiles += _likeliest(table, clusters, k, panel.picture["scale"]["names"])
        else:
            for cluster, values in zip(clusters, picture["values"].reshape(k, -1).T, strict=True):
                profiles.append(Profile(cluster, picture["quantity"], _rounded(values)))
    return profiles


def block_tips(profiles: list[Profile], cols: Side) -> dict[str, Any]:
    """For the pointer: each column cluster's quantity, and each block's value, row by row."""
    by_cluster: dict[int, list[Profile]] = {}
    for profile in profiles:
        by_cluster.setdefault(profile.cluster, []).append(profile)
    values = [_tip_values(own, cols) for own in by_cluster.values()]
    return {
        "quantities": [own[0].quantity for own in by_cluster.values()],
        "blocks": [value for row in zip(*values, strict=True) for value in row],
    }


def blocks_section(profiles: list[Profile], sides: tuple[Side, Side]) -> str:
    rows, cols = sides
    across = range(min(len(rows.members), _MOST_ACROSS))
    heads = "".join(
        f'<th class="amount"><a href="#row-{k}">{k}</a><small>{rows.size(k)}</small></th>'
        for k in across
    )
    lines = [f"<tr><th>column cluster</th><th>value</th>{heads}</tr>"]
    for profile in profiles[:_MOST_DOWN]:
        g, column = profile.cluster, profile.column
        about = cols.typical(g) if column is None else short_names([cols.name(column)])[0]
        cells = "".join(
            f'<td class="amount">{text(_shown(profile.values[k]))}</td>' for k in across
        )
        lines.append(
            f'<tr><th><a href="#col-{g}">{g}</a> {text(about)}</th>'
            f"<td>{text(profile.quantity)}</td>{cells}</tr>"
        )
    said = "Each row cluster's value in each column cluster. A category has its probability."
    if not profiles or len(profiles) > _MOST_DOWN or len(rows.members) > _MOST_ACROSS:
        shown = f"{counted(len(across), 'row cluster')} and {counted(len(lines) - 1, 'line')}"
        said = f"{said} These are the first {shown}." if profiles else "There are too many to list."
        said += " All are in blocks.csv and fit.blocks()."
    table = f'<div class="scroll"><table class="blocks">{"".join(lines)}</table></div>'
    return f"<p>{said}</p>{table if profiles else ''}"


def _lines_per_row_cluster(panel: Panel) -> int:
    if panel.data["model"] == "ranks":
        return int(panel.data["shape"][1])
    width = len(panel.data["categories"]) if panel.data["model"] == "categorical" else 1
    return len(panel.clusters) * width


def _of_clusters(table: Record, field: str, clusters: list[int], k: int) -> np.ndarray:
    """Row clusters x the lines of one part."""
    return table[field][np.isin(table["col_cluster"], clusters)].reshape(k, -1)


def _typical(table: Record, clusters: list[int], k: int) -> list[Profile]:
    owners, columns, means = (
        _of_clusters(table, field, clusters, k) for field in ("col_cluster", "column", "mean")
    )
    return [
        Profile(int(cluster), "typical", _rounded(values, _digits(values)), int(column))
        for cluster, column, values in zip(owners[0], columns[0], means.T, strict=True)
    ]


def _likeliest(table: Record, clusters: list[int], k: int, names: list[str]) -> list[Profile]:
    def shown(shares: np.ndarray, observed: np.ndarray) -> str:
        return f"{names[shares.argmax()]} ({shares.max():.2f})" if observed[0] else "unobserved"

    shares, observed = (
        _of_clusters(table, field, clusters, k).reshape(k, len(clusters), -1)
        for field in ("mean", "n_observed")
    )
    return [
        Profile(cluster, "likeliest", list(map(shown, shares[:, g], observed[:, g])))
        for g, cluster in enumerate(clusters)
    ]


def _digits(values: np.ndarray) -> int:
    """Enough to tell apart values that lie far from 0, such as years."""
    spread = float(np.ptp(values))
    further = int(np.log10(np.abs(values).max() / spread)) if spread > 0 else 1
    return int(np.clip(3 + further, 3, 12))


def _rounded(values: np.ndarray, digits: int = 3) -> list[float]:
    return [float(f"{value:.{digits}g}") for value in values]


def _shown(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:,.12g}"


def _tip_values(own: list[Profile], cols: Side) -> list[Any]:
    columns = [profile.column for profile in own[:_COLUMNS_IN_TIP] if profile.column is not None]
    if not columns:
        return own[0].values
    names, rest = short_names(map(cols.name, columns)), ["..."] * (len(own) > len(columns))
    return [
        "; ".join([f"{name} {_shown(x)}" for name, x in zip(names, row, strict=True)] + rest)
        for row in zip(*(profile.values for profile in own[: len(names)]), strict=True)
    ]
