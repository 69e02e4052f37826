"""What a posterior holds. Summaries, plots and the report read it; `Posterior` builds on it."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from coblock._engine import Record
from coblock._fit_record import FitRecord
from coblock._records import as_table, freeze, whole_numbers


class PosteriorRecord:
    """The result of the engine's `sample`, with its fit."""

    def __init__(self, record: Record, fit: FitRecord) -> None:
        self._record = freeze(record)
        self.fit = fit

    @property
    def n_clusters_posterior(self) -> dict[tuple[int, int], float]:
        """The probability of each (K, G) of occupied clusters, the most probable first."""
        found = self._record["posterior"]
        pairs = zip(found["n_row_clusters"], found["n_col_clusters"], strict=True)
        return {
            (int(k), int(g)): float(probability)
            for (k, g), probability in zip(pairs, found["probability"], strict=True)
        }

    @property
    def trace(self) -> pd.DataFrame:
        """`chain`, `iteration`, `icl`, `n_row_clusters` and `n_col_clusters` of the kept draws."""
        return as_table(self._record["trace"])

    @property
    def acceptance(self) -> dict[str, float]:
        """The share of the proposals that were accepted, for each kind of move."""
        return dict(self._record["acceptance"])

    @property
    def r_hat(self) -> dict[str, float]:
        """R-hat of the ICL, K and G: near 1 when the chains agree."""
        return dict(self._record["r_hat"])

    @property
    def ess(self) -> dict[str, float]:
        """The effective sample size of the ICL, K and G."""
        return dict(self._record["ess"])

    @property
    def seed(self) -> int:
        """The seed that reproduces these chains."""
        return self.fit.seed

    @property
    def options(self) -> dict[str, Any]:
        """The options of the sampler, as resolved."""
        return whole_numbers(self._record["options"])

    @property
    def row_labels(self) -> np.ndarray | None:
        """Draws x rows, in the order of `trace`; None without `keep_labels`."""
        return self._by_node("row_labels", self.fit.row_labels)

    @property
    def col_labels(self) -> np.ndarray | None:
        """Draws x columns, in the order of `trace`; None without `keep_labels`."""
        return self._by_node("col_labels", self.fit.col_labels)

    @property
    def row_co_membership(self) -> np.ndarray | None:
        """The probability that two rows share a cluster; None without `co_membership`."""
        return self._by_node("row_co_membership", self.fit.row_labels)

    @property
    def col_co_membership(self) -> np.ndarray | None:
        """The probability that two columns share a cluster; None without `co_membership`."""
        return self._by_node("col_co_membership", self.fit.col_labels)

    def _by_node(self, field: str, nodes: np.ndarray) -> np.ndarray | None:
        flat = self._record.get(field)
        return None if flat is None else flat.reshape(-1, len(nodes))
