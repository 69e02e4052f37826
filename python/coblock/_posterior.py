"""The result of the sampler."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from coblock._engine import Record
from coblock._fit import Fit
from coblock._posterior_record import PosteriorRecord
from coblock._summary import summarise_posterior

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Posterior(PosteriorRecord):
    """What `sample` gives: the posterior of the numbers of clusters, and the chains behind it."""

    #: The best draw at the most probable (K, G), improved by greedy moves at that size.
    fit: Fit

    def __init__(
        self, record: Record, data: Record, row_names: Any = None, col_names: Any = None
    ) -> None:
        super().__init__(record, Fit(record["fit"], data, row_names, col_names))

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
        return summarise_posterior(self).text()

    def _repr_html_(self) -> str:
        return summarise_posterior(self)._repr_html_()

    def __reduce__(self) -> tuple[Any, ...]:
        return Posterior, (self._record, self.fit._data, self.fit.row_names, self.fit.col_names)
