"""What a fit holds. Summaries, plots, the report and saving read it, and `Fit` builds on it."""

from __future__ import annotations

import copy
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from coblock._engine import Record, call
from coblock._progress import progress_bar
from coblock._records import as_table, freeze, whole_numbers
from coblock._wording import as_text


class FitRecord:
    """The engine's `fit` and `data` records, the nodes' names, and the answers worth keeping."""

    def __init__(
        self, record: Record, data: Record, row_names: Any = None, col_names: Any = None
    ) -> None:
        self._record = freeze(record)
        self._data = freeze(data)
        #: The names of the input's rows and columns, or None.
        self.row_names: list[Any] | None = None if row_names is None else list(row_names)
        self.col_names: list[Any] | None = None if col_names is None else list(col_names)

    @property
    def row_labels(self) -> np.ndarray:
        """The cluster of each row (read-only)."""
        return self._record["row_labels"]

    @property
    def col_labels(self) -> np.ndarray:
        """The cluster of each column (read-only); -1 for one that the mixed model leaves out."""
        return self._record["col_labels"]

    @property
    def n_clusters(self) -> tuple[int, int]:
        """The numbers of row and of column clusters, (K, G)."""
        k, g = self._record["n_clusters"]
        return int(k), int(g)

    @property
    def icl(self) -> float:
        """The exact integrated complete likelihood: the log probability of data and labels."""
        return float(self._record["icl"])

    @property
    def model(self) -> str:
        """The link model, as resolved."""
        return self._data["model"]

    @property
    def prior(self) -> dict[str, Any]:
        """Every hyperparameter of the model, defaults included; with parts, by part."""
        return copy.deepcopy(self._record["prior"])

    @property
    def parameters(self) -> dict[str, Any]:
        """The estimates of negbin and ordinal; empty for the other models.

        `row_effects` and `col_effects` are arrays. negbin has `size`, and ordinal the array
        `log_weights`. `coefficients` and their `standard_errors` are dicts by covariate. With
        parts, all this stands under the name of each part that has estimates.
        """
        return self._call("parameters") if self._record.keys() & {"estimates", "parts"} else {}

    @property
    def alpha(self) -> float:
        """The Dirichlet parameter of the row clusters' proportions."""
        return float(self._record["alpha"])

    @property
    def beta(self) -> float:
        """The Dirichlet parameter of the column clusters' proportions."""
        return float(self._record["beta"])

    @property
    def seed(self) -> int:
        """The seed that reproduces this fit."""
        return int(self._record["seed"])

    @property
    def run_icls(self) -> np.ndarray:
        """The ICL at which each independent run ended."""
        return self._record["run_icls"]

    @property
    def trace(self) -> pd.DataFrame:
        """The ICL and the numbers of clusters, step by step, in the best run."""
        return as_table(self._record["trace"])

    @property
    def options(self) -> dict[str, Any]:
        """The options of the search, as resolved."""
        return whole_numbers(self._record["options"])

    @property
    def categories(self) -> list[Any] | None:
        """The categories in their order, for the categorical and ordinal models."""
        found = self._data.get("categories")
        if found is None:
            return None
        return found.tolist() if isinstance(found, np.ndarray) else list(found)

    @property
    def stability(self) -> float | None:
        """For one of `levels`: how well it comes back without a third of the rows.

        It is the mean adjusted Rand index of three trials: 1 if they all give the same clusters,
        and near 0 if they are no more alike than by chance. None for any other fit.
        """
        return self._record.get("explored", {}).get("stability")

    @property
    def version(self) -> str:
        """The version of coblock that made this fit."""
        return self._record["version"]

    def _call(self, command: str, **arguments: Any) -> Record:
        return call(command, data=self._data, fit=self._record, **arguments)

    def _names(self) -> Record:
        """For the commands that put names into words."""
        names = {"row_names": self.row_names, "col_names": self.col_names}
        return {side: own and list(map(as_text, own)) for side, own in names.items()}

    @cached_property
    def _levels(self) -> list[Record]:
        with progress_bar(None, "coblock levels") as monitor:
            return call("levels", monitor, data=self._data, fit=self._record)["fits"]

    @cached_property
    def _hierarchy(self) -> Record:
        return freeze(self._call("hierarchy"))

    @cached_property
    def _summary(self) -> Record:
        return freeze(self._call("summary"))
