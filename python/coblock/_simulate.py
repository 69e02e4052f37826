"""Matrices with planted clusters."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp

from coblock._engine import call, resolve_seed


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """What `simulate` gives: the matrix `y`, and the labels and parameters that made it."""

    y: Any
    row_labels: np.ndarray
    col_labels: np.ndarray
    means: np.ndarray
    model: str
    seed: int
    parameters: dict[str, Any]

    def __repr__(self) -> str:
        (n, m), (k, g) = self.y.shape, self.means.shape[:2]
        return f"Simulated {self.model} matrix: {n:,} x {m:,}, {k} x {g} clusters, seed {self.seed}"


def simulate(
    shape: tuple[int, int],
    n_clusters: tuple[int, int] | None = None,
    model: str = "bernoulli",
    means: Any = None,
    sd: float = 1.0,
    row_weights: Any = None,
    col_weights: Any = None,
    missing: float = 0.0,
    sparse: bool = False,
    seed: int | None = None,
    *,
    size: float | None = None,
    levels: int | None = None,
    effect_sd: float | None = None,
) -> Simulation:
    """Draw a matrix from a latent block model.

    Parameters
    ----------
    shape : (int, int)
        The numbers of rows and columns.
    n_clusters : (int, int), optional
        K and G; not needed with `means`.
    model : {"bernoulli", "categorical", "poisson", "dcpoisson", "gaussian", "negbin", "ordinal"}
    means : array, optional
        K x G block means, or K x G x C probabilities of the categories. For negbin, the mean
        counts where the effects are 0; for ordinal, the blocks' shifts. By default they tell
        every two clusters apart.
    sd : float
        The standard deviation within a gaussian block.
    row_weights, col_weights : array, optional
        The clusters' relative sizes; equal by default.
    missing : float
        The share of the cells that are NaN.
    sparse : bool
        Whether `y` is a SciPy CSR array rather than a NumPy array.
    seed : int, optional
        One seed gives the same matrix in Python and in R.
    size : float, optional
        For negbin: a cell of mean m has the variance m + m^2 / size. 2 by default.
    levels : int, optional
        For ordinal: the cells are 0 to levels - 1, and binomial. 5 by default.
    effect_sd : float, optional
        For negbin and ordinal: the standard deviation of the normal row and column effects.
        0.5 by default.

    Returns
    -------
    An object with `y`, `row_labels`, `col_labels`, `means`, `model`, `seed` and `parameters`.
    The last has the true `row_effects`, `col_effects`, and `size` or `log_weights`; it is empty
    for a model without effects.

    Examples
    --------
    >>> import coblock
    >>> planted = coblock.simulate((80, 50), model="poisson", means=[[1, 6], [6, 1]], seed=7)
    >>> fit = coblock.fit(planted.y, seed=1)
    >>> round(coblock.nmi(fit.row_labels, planted.row_labels), 6)
    1.0
    """
    if not isinstance(sparse, bool | np.bool_):
        raise TypeError(f"sparse must be True or False, not {sparse!r}")
    seed = resolve_seed(seed)
    try:
        table = None if means is None else np.asarray(means, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"means must be a K x G array of numbers ({error})") from None
    drawn = call(
        "simulate",
        shape=shape,
        n_clusters=n_clusters,
        model=model,
        means=None if table is None else table.ravel(),
        means_shape=None if table is None else table.shape,
        sd=sd,
        row_weights=row_weights,
        col_weights=col_weights,
        missing=missing,
        seed=seed,
        size=size,
        levels=levels,
        effect_sd=effect_sd,
    )
    values = np.ones(len(drawn["indices"])) if drawn["values"] is None else drawn["values"]
    y = sp.csr_array((values, drawn["indices"], drawn["indptr"]), tuple(map(int, drawn["shape"])))
    return Simulation(
        y if sparse else y.toarray(),
        drawn["row_labels"],
        drawn["col_labels"],
        drawn["means"].reshape(tuple(map(int, drawn["means_shape"]))),
        model,
        int(seed),
        drawn["parameters"],
    )
