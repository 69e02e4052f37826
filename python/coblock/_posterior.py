"""The result of the sampler."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from coblock._engine import Record
from coblock._fit import Fit
from coblock._records import as_table, freeze, whole_numbers
from coblock._summary import Summary, counted, summarise

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_PAIRS = 5
TRACED = {"icl": "ICL", "n_row_clusters": "K", "n_col_clusters": "G"}


class Posterior:
    """What `sample` gives: the posterior of the numbers of clusters, and the chains behind it."""

    def __init__(
        self, record: Record, data: Record, row_names: Any = None, col_names: Any = None
    ) -> None:
        self._record = freeze(record)
        #: The best draw at the most probable (K, G), improved by greedy moves at that size.
        self.fit = Fit(record["fit"], data, row_names, col_names)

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

    def plot(self, kind: str = "posterior", ax: Axes | None = None, of: str = "icl") -> Axes:
        """Draw the result on `ax`, or on a new figure, and return the Axes.

        Parameters
        ----------
        kind : {"posterior", "trace"}
            The probability of each (K, G); each chain's draws.
        of : {"icl", "n_row_clusters", "n_col_clusters"}
            What "trace" follows.
        """
        from coblock._plots import plot_posterior

        return plot_posterior(self, kind, ax, of)

    def __repr__(self) -> str:
        return self._summarise().text()

    def _repr_html_(self) -> str:
        return self._summarise()._repr_html_()

    def __reduce__(self) -> tuple[Any, ...]:
        return Posterior, (self._record, self.fit._data, self.fit.row_names, self.fit.col_names)

    def _by_node(self, field: str, nodes: np.ndarray) -> np.ndarray | None:
        flat = self._record.get(field)
        return None if flat is None else flat.reshape(-1, len(nodes))

    def _summarise(self) -> Summary:
        of_fit, options = summarise(self.fit, clusters=False).facts, self.options
        facts = {name: of_fit[name] for name in ("data", "model", "prior")}
        facts["draws"] = (
            f"{len(self._record['trace']['icl']):,} kept from {counted(options['chains'], 'chain')}"
            f" of {counted(options['iterations'], 'iteration')}, seed {self.seed}"
        )
        facts["R-hat"] = ", ".join(f"{n} {self.r_hat[key]:.3f}" for key, n in TRACED.items())
        facts["ESS"] = ", ".join(f"{n} {self.ess[key]:.0f}" for key, n in TRACED.items())
        for (k, g), probability in list(self.n_clusters_posterior.items())[:_MOST_PAIRS]:
            facts[f"P({k} x {g})"] = f"{probability:.3f}"
        title = "Posterior of the numbers of clusters in a latent block model"
        return Summary(title, facts, note=self._record.get("warning") or "")
