"""The rows or the columns of a fit, as the page's sections need them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from coblock._fit_record import FitRecord
from coblock._wording import counted, short_names

_TYPICAL = 4
_TYPICAL_LETTERS = 38


@dataclass(frozen=True)
class Side:
    index: int  # 0 for rows
    key: str  # in the page's ids
    noun: str
    names: list[Any] | None
    members: list[np.ndarray]  # for each cluster, the most typical first
    probability: np.ndarray  # of each node's own cluster
    order: np.ndarray  # the clusters as the tree's leaves
    merges: list[tuple[int, int, int]]  # step, kept, absorbed
    parts: dict[int, str]  # of each cluster, where the columns have parts

    @classmethod
    def of(cls, fit: FitRecord, index: int) -> Side:
        key, tree = ("row", "col")[index], fit._hierarchy
        found = fit._summary[f"{key}s"]
        steps = np.flatnonzero(tree["side"] == index).tolist()
        return cls(
            index=index,
            key=key,
            noun=("row", "column")[index],
            names=(fit.row_names, fit.col_names)[index],
            members=np.split(found["members"], np.cumsum(found["sizes"], dtype=np.int64)[:-1]),
            probability=found["probability"],
            order=tree[f"{key}_order"],
            merges=[(at, int(tree["kept"][at]), int(tree["absorbed"][at])) for at in steps],
            parts=_parts_of_clusters(fit) if index else {},
        )

    def name(self, node: int) -> str:
        return f"{self.noun} {node}" if self.names is None else str(self.names[node])

    def size(self, cluster: int) -> str:
        return counted(len(self.members[cluster]), self.noun)

    def outline(self, cluster: int) -> str:
        """The size, and the part unless that is only the name of the one column."""
        part, members = self.parts.get(cluster), self.members[cluster]
        is_plain = part is None or (len(members) == 1 and part == self.name(members[0]))
        return self.size(cluster) + ("" if is_plain else f" ({short_names([part])[0]})")

    def typical(self, cluster: int) -> str:
        members = self.members[cluster]
        names = short_names(map(self.name, members[:_TYPICAL]))
        while len(", ".join(names)) > _TYPICAL_LETTERS:
            names.pop()
        return ", ".join(names + ["..."] * (len(members) > len(names)))


def _parts_of_clusters(fit: FitRecord) -> dict[int, str]:
    return {
        cluster: part["name"]
        for part in fit._data.get("parts", [])
        for cluster in np.unique(fit.col_labels[part["columns"]]).tolist()
    }
