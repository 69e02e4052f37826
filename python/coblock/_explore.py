"""One call that chooses the recoding, the model and the number of clusters."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from coblock._engine import Record, call, resolve_seed
from coblock._executor import run
from coblock._fit import Fit
from coblock._input import as_covariates, as_matrix_or_table, is_several, several
from coblock._input.convert import matrix_arguments
from coblock._search import Pair, check_texts, data_and_names, starting_point
from coblock._table import Table

_UNLESS_CHOSEN = {"model": "auto", "recode": "none", "absent": "zero"}


def explore(
    y: Any,
    n_clusters: Pair | None = None,
    seed: int | None = None,
    *,
    model: str | Mapping[str, Any] = "auto",
    recode: str | Mapping[str, str] = "auto",
    absent: str | Mapping[str, str] = "auto",
    covariates: Mapping[str, Any] | None = None,
    prior: Mapping[str, Any] | None = None,
    alpha: float = 1.0,
    beta: float = 1.0,
    effort: float = 1.0,
    runs: int | None = None,
    max_clusters: Pair | None = None,
    init: str | tuple[Any, Any] | Fit | None = None,
    threads: int | None = None,
    executor: Any = None,
    progress: bool | None = None,
) -> Fit:
    """Find the few row clusters that matter in real data, with the column clusters that show them.

    It chooses a recoding and a model that suit the values, finds fine clusters, and groups them.
    `Fit.summary` and `Fit.markers` say what sets each cluster apart, `Fit.recipe` what was chosen
    and why, and `Fit.levels` has coarser and finer partitions. Where there is nothing to find, the
    result has one row cluster. Parameters not listed here are those of `fit`.

    Parameters
    ----------
    y : anything that `fit` takes
        Also weights such as tf-idf. Put what you most want clustered in the rows.
    n_clusters : (int, int), optional
        Exactly so many clusters: (5, None) fixes only the rows.
    model, recode, absent : str or dict
        "auto" leaves the choice to explore. With a model named, nothing is recoded unless you ask.

    Returns
    -------
    Fit

    Examples
    --------
    >>> import coblock
    >>> votes = coblock.datasets.house_votes().y
    >>> fit = coblock.explore(votes, seed=1)
    >>> fit.n_clusters[0]
    3
    >>> coblock.fit(votes, **fit.recipe.arguments).icl == fit.icl
    True
    """
    wishes = {"model": model, "recode": recode, "absent": absent}
    options = {
        "search": "coarse",
        "prior": prior,
        "alpha": alpha,
        "beta": beta,
        "effort": effort,
        "runs": runs,
        "max_clusters": max_clusters,
        "n_clusters": n_clusters,
        "init": starting_point(init),
        "seed": resolve_seed(seed),
        "threads": threads,
    }

    def fit_as(chosen: Record) -> Fit:
        data, names = data_and_names(
            y, chosen["model"], chosen["absent"], covariates, chosen["recode"]
        )
        arguments = options | {"choices": chosen["choices"]}
        return Fit(run("fit", data, arguments, executor, progress), data, *names)

    first = choose(y, wishes, covariates)
    fit = fit_as(first)
    if not first["provisional"] or n_clusters is not None or fit.n_clusters[0] == 1:
        return fit
    second = _for_one(y, wishes, covariates, tried=fit._record)
    return fit if second["provisional"] else fit_as(second)


def choose(y: Any, wishes: Record, covariates: Any) -> Record:
    """The options that take the place of "auto", and the `choices` that explain them."""
    check_texts(y, **wishes)
    return (_for_several if is_several(y) else _for_one)(y, wishes, covariates)


def _for_one(y: Any, wishes: Record, covariates: Any, **more: Any) -> Record:
    if wishes["absent"] == "auto" and getattr(y, "absent", None) == "missing":
        wishes, more = wishes | {"absent": "missing"}, more | {"is_rated": True}
    given = {key: _UNLESS_CHOSEN[key] if own == "auto" else own for key, own in wishes.items()}
    given |= {"choices": [], "provisional": False}
    if wishes["model"] != "auto":
        return given
    try:
        matrix = as_matrix_or_table(y, "auto", given["absent"])
        cells = matrix_arguments(matrix, given["absent"], as_covariates(covariates))
    except (TypeError, ValueError):
        return given  # The fit will refuse it, and say which matrix it is.
    return given | call("choose", **cells, **more, wishes=wishes | {"ordered": _is_one_scale(y)})


def _for_several(y: Any, wishes: Record, covariates: Any) -> Record:
    if wishes["model"] == "mixed":  # which says no more than that they are several
        wishes = wishes | {"model": "auto"}
    by_name = {key: several.by_name(own, key, y, "auto") for key, own in wishes.items()}
    choices = []
    for name, x in y.items():
        own = covariates.get(name) if isinstance(covariates, Mapping) else None
        chosen = _for_one(x, {key: by_name[key][name] for key in wishes}, own, name=str(name))
        choices += chosen["choices"]
        for key in wishes:
            by_name[key][name] = chosen[key]
    return by_name | {"choices": choices, "provisional": False}


def _is_one_scale(y: Any) -> bool:
    """Whether all cells are ordered categories with the same levels."""
    if isinstance(y, Table) and y.levels is not None:
        kinds = [getattr(y.levels, "dtype", None)]
    else:
        frame = y.values if isinstance(y, Table) else y
        kinds = list(frame.dtypes) if isinstance(frame, pd.DataFrame) else [None]
    return all(isinstance(x, pd.CategoricalDtype) and x.ordered and x == kinds[0] for x in kinds)
