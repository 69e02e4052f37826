"""Fitting, and scoring a given partition."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from coblock._engine import Record, call, resolve_seed
from coblock._executor import run
from coblock._fit import Fit
from coblock._input import as_covariates, as_matrix_or_table, is_several, prepare, prepare_several
from coblock._labels import label_codes

Pair = int | tuple[int | None, int | None]


def fit(
    y: Any,
    model: str | Mapping[str, Any] = "auto",
    prior: Mapping[str, Any] | None = None,
    alpha: float = 1.0,
    beta: float = 1.0,
    search: str = "auto",
    effort: float = 1.0,
    runs: int | None = None,
    max_clusters: Pair | None = None,
    n_clusters: Pair | None = None,
    init: str | tuple[Any, Any] | Fit | None = None,
    absent: str | Mapping[str, str] = "zero",
    prune_threshold: float = 150.0,
    prune_after: int = 5,
    seed: int | None = None,
    threads: int | None = None,
    executor: Any = None,
    progress: bool | None = None,
    *,
    covariates: Mapping[str, Any] | None = None,
    recode: str | Mapping[str, str] = "none",
) -> Fit:
    """Cluster the rows and the columns of `y`, and choose how many clusters each side has.

    Parameters
    ----------
    y : array, SciPy sparse matrix, DataFrame, Table, bipartite graph, or a dict of these
        Never changed, and never made dense. NaN, None and NA are missing cells. The matrices of a
        dict share their row clusters. Their rows are matched by name, and a row that one of them
        lacks is missing there.
    model : str or dict
        "bernoulli", "categorical", "ordinal", "poisson", "dcpoisson", "negbin", "gaussian",
        "ranks" or "mixed". "auto" takes bernoulli for 0 and 1, poisson for other counts, gaussian
        for other numbers, categorical for text or categorical columns, and mixed for a frame with
        columns of several kinds. negbin suits most real counts and ordinal most ratings; both
        give each row and column an effect of its own. mixed gives each column of a table a model
        that suits it. A dict names the models of some columns, or of some matrices of a dict.
    prior : dict, optional
        Hyperparameters; those left out take their default. bernoulli: eta. categorical: zeta.
        poisson and dcpoisson: delta (shape), gamma (rate). gaussian and ranks: xi, kappa, gamma,
        delta. negbin: delta, gamma, and size, which is estimated if left out. ordinal: sd. With
        parts, a dict of these under a part's name is for that part alone.
    alpha, beta : float
        The Dirichlet parameters of the row and the column clusters' proportions.
    search : {"auto", "A0", "A1", "A2", "A3", "coarse"}
        coblock's own search, or one of the four of Wyse, Friel and Latouche. "coarse" is that of
        `explore`: it looks for a few main row clusters, and not for the largest ICL.
    effort : float
        How hard "auto" tries. It measures work, not time, so results stay reproducible.
    runs : int, optional
        Independent runs, of which the best is kept; 10 for A0 to A3.
    max_clusters : (int, int), optional
        The most row and column clusters; for A0 to A3 also the random start.
    n_clusters : (int, int), optional
        Exactly so many clusters. None leaves a side free, and one number stands for both.
    init : "random", "spectral", (row_labels, col_labels) or Fit, optional
        Where the search starts.
    absent : {"zero", "missing"}
        What a cell that a sparse `y` does not store means. For a dict of matrices, also a dict.
    prune_threshold, prune_after : float, int
        After `prune_after` sweeps, a node no longer tries a cluster whose gain lies more than
        `prune_threshold` below its best.
    seed : int, optional
        From 0 to 2**53 - 1. One seed gives the same bits in Python and R, on any number of threads
        or workers. If none is given, one is drawn and recorded in the fit.
    threads : int, optional
        By default the processors that this process may use, within `OMP_NUM_THREADS` and a
        cgroup's CPU quota. With an executor, the threads of each run, by default 1.
    executor : dask.distributed.Client or concurrent.futures.Executor, optional
        Spreads the runs over its workers.
    progress : bool, optional
        By default a long fit shows a bar on a terminal or in a notebook.
    covariates : dict of matrices, optional
        For negbin and ordinal: predictors by name, each with a number for every cell of `y`. The
        clusters then show what these leave unexplained. `Fit.parameters` has their coefficients.
        For a dict of matrices, such a dict under the name of each that has covariates.
    recode : {"none", "log"}
        "log" fits counts or weights as whole steps: 0 stays 0, and any other cell is 1, plus 1 for
        each doubling above the lower quartile. New nodes are recoded alike; blocks, plots and
        `expected` are in steps. For a dict of matrices, also a dict.

    Returns
    -------
    Fit

    Raises
    ------
    ValueError, TypeError
        For bad input; the message names the argument or the cell.

    Examples
    --------
    >>> import numpy as np, coblock
    >>> y = np.kron(np.eye(2), np.ones((4, 3)))
    >>> fit = coblock.fit(y, seed=1)
    >>> fit.row_labels.tolist(), fit.col_labels.tolist()
    ([0, 0, 0, 0, 1, 1, 1, 1], [0, 0, 0, 1, 1, 1])
    """
    data, names = data_and_names(y, model, absent, covariates, recode)
    options = {
        "prior": prior,
        "alpha": alpha,
        "beta": beta,
        "search": search,
        "effort": effort,
        "runs": runs,
        "max_clusters": max_clusters,
        "n_clusters": n_clusters,
        "init": starting_point(init),
        "prune_threshold": prune_threshold,
        "prune_after": prune_after,
        "seed": resolve_seed(seed),
        "threads": threads,
    }
    return Fit(run("fit", data, options, executor, progress), data, *names)


def icl(
    y: Any,
    row_labels: Any,
    col_labels: Any,
    model: str | Mapping[str, Any] = "auto",
    prior: Mapping[str, Any] | None = None,
    alpha: float = 1.0,
    beta: float = 1.0,
    absent: str | Mapping[str, str] = "zero",
    *,
    covariates: Mapping[str, Any] | None = None,
    recode: str | Mapping[str, str] = "none",
) -> float:
    """The exact ICL of any partition: the log probability of `y` and the labels together.

    Labels may be of any type, and are taken by position. The other arguments are those of `fit`.
    Under negbin and ordinal the ICL is at the estimates that belong to these labels.

    Examples
    --------
    >>> import coblock
    >>> round(coblock.icl([[1, 1], [0, 0]], ["a", "b"], [0, 0]), 4)
    -3.989
    """
    data, _ = data_and_names(y, model, absent, covariates, recode)
    labels = _partition(row_labels, col_labels, "")
    return call("icl", data=data, prior=prior, alpha=alpha, beta=beta, **labels)["icl"]


def nmi(a: Any, b: Any) -> float:
    """The mutual information of two labellings over the larger of their entropies, from 0 to 1.

    Examples
    --------
    >>> import coblock
    >>> round(coblock.nmi([0, 0, 1, 1], ["x", "x", "y", "z"]), 3)
    0.667
    """
    return call("nmi", a=label_codes(a, "a"), b=label_codes(b, "b"))["nmi"]


def data_and_names(
    y: Any, model: Any, absent: Any, covariates: Any, recode: Any = "none"
) -> tuple[Record, tuple[Any, Any]]:
    """The data record with the row and column names. Converted cells are freed on return."""
    check_texts(y, model=model, absent=absent, recode=recode)
    if is_several(y):
        return prepare_several(y, model, absent, covariates, recode)
    matrix = as_matrix_or_table(y, model, absent)
    data = prepare(matrix, model, absent, None, as_covariates(covariates), recode)
    if "parts" not in data:
        # New nodes take the user's `absent`, not the one that this frame's fill value stands for.
        data["absent"] = absent
    return data, (matrix.row_names, matrix.col_names)


def check_texts(y: Any, **options: Any) -> None:
    for name, choice in options.items():
        by_name = isinstance(choice, Mapping) and (name == "model" or is_several(y))
        if not isinstance(choice, str) and not by_name:
            raise TypeError(f"{name} must be a string, not {type(choice).__name__}")


def starting_point(init: Any) -> Any:
    if init is None or isinstance(init, str):
        return init
    if isinstance(init, Fit):
        init = (init.row_labels, init.col_labels)
    if not isinstance(init, tuple | list) or len(init) != 2:
        raise TypeError("init must be 'random', 'spectral', (row_labels, col_labels) or a Fit")
    return _partition(init[0], init[1], "init's ")


def _partition(row_labels: Any, col_labels: Any, owner: str) -> Record:
    given = {"row_labels": row_labels, "col_labels": col_labels}
    return {name: label_codes(labels, owner + name) for name, labels in given.items()}
