"""Unseen rows or columns, handed to the engine to be lined up with the data of a fit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from coblock._columns import plain_column
from coblock._engine import Record
from coblock._input.convert import as_covariates, as_matrix, prepare
from coblock._wording import as_text


def prepare_new_nodes(
    y_new: Any, side: int, data: Record, fitted: list[Any] | None, covariates: Any
) -> Record:
    """A data record whose rows are the new nodes; `fitted` names the nodes opposite them."""
    has_text = isinstance(data["categories"], list)
    model, absent = data["model"], data["absent"]
    matrix = as_matrix(_two_dimensional(y_new, side), model if has_text else "auto", absent)
    given = (matrix.col_names, matrix.row_names)[side]
    like = data | {"side": side}
    if fitted is not None and (given is not None or covariates is not None):
        # As text, because that is all that R and some saved names keep.
        like["given_names"] = None if given is None else list(map(as_text, given))
        like["fitted_names"] = list(map(as_text, fitted))
    if isinstance(covariates, Mapping):
        covariates = {name: _two_dimensional(x, side) for name, x in covariates.items()}
    return prepare(matrix, model, absent, like, as_covariates(covariates))


def _two_dimensional(y_new: Any, side: int) -> Any:
    """One node may come as a vector."""
    if isinstance(y_new, pd.Series):
        column = pd.Series(plain_column(y_new), y_new.index).to_frame()
        return column if side else column.T
    y_new = plain_column(y_new)
    if getattr(y_new, "ndim", None) == 1 and hasattr(y_new, "reshape"):
        return y_new.reshape((-1, 1) if side else (1, -1))
    if isinstance(y_new, list | tuple) and y_new and not pd.api.types.is_list_like(y_new[0]):
        return [[cell] for cell in y_new] if side else [y_new]
    return y_new
