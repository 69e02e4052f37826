"""Unseen rows or columns, handed to the engine to be lined up with the data of a fit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from coblock._columns import plain_column
from coblock._engine import Record, call
from coblock._input.convert import (
    as_covariates,
    as_matrix,
    as_matrix_or_table,
    as_texts,
    matrix_arguments,
    prepare,
)
from coblock._input.several import as_matrices, described, is_several
from coblock._wording import as_text


def prepare_new_nodes(
    y_new: Any, side: int, data: Record, fitted: list[Any] | None, covariates: Any
) -> Record:
    """A data record whose rows are the new nodes; `fitted` names the nodes opposite them."""
    if "parts" in data:
        return _prepare_new_parts(y_new, data | {"side": side}, fitted, covariates)
    model, absent = data["model"], data["absent"]
    matrix = as_matrix(_two_dimensional(y_new, side), _reading_model(data), absent)
    given = (matrix.col_names, matrix.row_names)[side]
    like = data | {"side": side}
    if fitted is not None and (given is not None or covariates is not None):
        # As text, because that is all that R and some saved names keep.
        like["given_names"] = None if given is None else list(map(as_text, given))
        like["fitted_names"] = list(map(as_text, fitted))
    return prepare(matrix, model, absent, like, as_covariates(_each_as_matrix(covariates, side)))


def _reading_model(data: Record) -> str:
    return data["model"] if isinstance(data["categories"], list) else "auto"


def _prepare_new_parts(
    y_new: Any, like: Record, fitted: list[Any] | None, covariates: Any
) -> Record:
    like["fitted_names"] = as_texts(fitted)
    if not is_several(y_new):
        table = as_matrix_or_table(_two_dimensional(y_new, 0), "mixed", "zero")
        # Those of several matrices have another form, and the engine asks for the matrices by name.
        own = None if like["sources"][0]["name"] else as_covariates(_each_as_matrix(covariates, 0))
        return call("prepare", **matrix_arguments(table, "zero", own), like=like)
    tables = {source["name"] for source in like["sources"] if source["is_table"]}
    parts = {part["name"]: part for part in like["parts"] if part["name"] not in tables}
    models = {name: _reading_model(parts[name]) if name in parts else "mixed" for name in y_new}
    absents = {name: parts[name]["absent"] if name in parts else "zero" for name in y_new}
    given = {name: _two_dimensional(x, 0) for name, x in y_new.items()}
    if isinstance(covariates, Mapping):
        covariates = {name: _each_as_matrix(own, 0) for name, own in covariates.items()}
    matrices = described(as_matrices(given, models, absents), absents, covariates)
    return call("prepare", matrices=matrices, like=like)


def _each_as_matrix(covariates: Any, side: int) -> Any:
    if not isinstance(covariates, Mapping):
        return covariates
    return {name: _two_dimensional(x, side) for name, x in covariates.items()}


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
