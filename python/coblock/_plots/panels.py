"""Where the engine's pictures stand side by side. A fit of one matrix has one panel."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from coblock._engine import Record
from coblock._fit_record import FitRecord

# Beside a wide matrix, each of a part's first few columns keeps this share of all the columns.
_LEAST_COLUMN = 1 / 40
_WIDENED_COLUMNS = 6
_GAP, _ALL_GAPS = 0.015, 0.15  # shares of the width


@dataclass(frozen=True)
class Panel:
    name: str | None  # None for a fit of one matrix
    picture: Record
    data: Record
    clusters: np.ndarray  # its column clusters, from left to right
    edges: np.ndarray  # of these clusters; with one panel, the unit is a column

    @property
    def left(self) -> float:
        return float(self.edges[0])

    @property
    def width(self) -> float:
        return float(self.edges[-1] - self.edges[0])

    @property
    def pixels(self) -> np.ndarray:
        return self.picture["pixels"].reshape(tuple(map(int, self.picture["shape"])))


def part_records(fit: FitRecord) -> list[Record]:
    return fit._data.get("parts", [fit._data])


def clusters_by_part(fit: FitRecord) -> list[np.ndarray]:
    """Each part's column clusters, in the order of its tree."""
    order = fit._hierarchy["col_order"]
    parts = fit._data.get("parts", [])
    return np.split(order, [fit.col_labels[part["columns"]].min() for part in parts[1:]])


def panels_of(fit: FitRecord, picture: Record) -> list[Panel]:
    """`picture` is what the engine's `picture` or `block_picture` gave."""
    parts = part_records(fit)
    sizes = np.bincount(fit.col_labels[fit.col_labels >= 0])
    counts = np.array([part["shape"][1] for part in parts])
    widths = np.maximum(counts, np.minimum(counts, _WIDENED_COLUMNS) * _LEAST_COLUMN * counts.sum())
    gap = widths.sum() * min(_GAP, _ALL_GAPS / len(parts))
    panels, left = [], 0.0
    for own, data, clusters, stretch in zip(
        picture.get("panels", [picture]), parts, clusters_by_part(fit), widths / counts, strict=True
    ):
        edges = left + stretch * np.append(0, np.cumsum(sizes[clusters]))
        panels.append(Panel(own.get("name"), own, data, clusters, edges))
        left = edges[-1] + gap
    return panels
