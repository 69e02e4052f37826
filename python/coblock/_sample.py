"""The collapsed sampler."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

from coblock._engine import resolve_seed
from coblock._executor import run
from coblock._fit import Fit
from coblock._posterior import Posterior
from coblock._search import Pair, data_and_names, starting_point


def sample(
    y: Any,
    model: str = "auto",
    prior: Mapping[str, float] | None = None,
    alpha: float = 1.0,
    beta: float = 1.0,
    iterations: int = 25_000,
    burn_in: int = 5_000,
    thin: int = 1,
    chains: int = 2,
    max_clusters: Pair | None = None,
    init: str | tuple[Any, Any] | Fit | None = None,
    absent: str = "zero",
    keep_labels: bool = False,
    co_membership: bool = False,
    seed: int | None = None,
    threads: int | None = None,
    executor: Any = None,
    progress: bool | None = None,
    *,
    covariates: Mapping[str, Any] | None = None,
    recode: str = "none",
) -> Posterior:
    """Sample the posterior of the labels and of the numbers of clusters.

    This is the collapsed sampler of Wyse and Friel (2012), with truncated Poisson(1) priors on K
    and G. Arguments not listed here are those of `fit`. Under negbin and ordinal the chains run at
    the estimates that belong to `init`'s labels, or else to the optimum that `fit` finds.

    Parameters
    ----------
    iterations : int
        The length of each chain, burn-in included.
    burn_in : int
        The first iterations, which are not kept.
    thin : int
        Keep one draw in so many.
    chains : int
        Independent chains, run on threads or on the executor's workers.
    max_clusters : (int, int), optional
        Where the priors on K and G are truncated.
    init : "random", (row_labels, col_labels) or Fit, optional
        By default the chains start from the optimum that `fit` finds.
    keep_labels : bool
        Keep every draw's labels, which takes memory for draws x nodes.
    co_membership : bool
        Estimate how often each two nodes share a cluster, which takes memory for nodes x nodes.

    Returns
    -------
    Posterior

    Warns
    -----
    RuntimeWarning
        When the chains disagree.

    Examples
    --------
    >>> import coblock
    >>> planted = coblock.simulate((40, 30), means=[[0.9, 0.1], [0.1, 0.9]], seed=1)
    >>> posterior = coblock.sample(planted.y, iterations=3000, burn_in=500, seed=1)
    >>> max(posterior.n_clusters_posterior, key=posterior.n_clusters_posterior.get)
    (2, 2)
    """
    data, names = data_and_names(y, model, absent, covariates, recode)
    options = {
        "iterations": iterations,
        "burn_in": burn_in,
        "thin": thin,
        "chains": chains,
        "max_clusters": max_clusters,
        "keep_labels": keep_labels,
        "co_membership": co_membership,
        "init": starting_point(init),
        "prior": prior,
        "alpha": alpha,
        "beta": beta,
        "seed": resolve_seed(seed),
        "threads": threads,
    }
    record = run("sample", data, options, executor, progress)
    if record.get("warning"):
        warnings.warn(record["warning"], RuntimeWarning, stacklevel=2)
    return Posterior(record, data, *names)
