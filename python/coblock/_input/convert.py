"""Tells the kinds of input apart, and hands the result to the engine."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coblock._columns import plain_column
from coblock._engine import Record, call
from coblock._input.by_column import by_column
from coblock._input.cells import InexactNumberError, as_numbers, from_array, require_two_dimensions
from coblock._input.frames import from_frame, warn_at_caller
from coblock._input.graphs import from_graph
from coblock._input.matrix import Matrix, place
from coblock._input.objects import unwrapped
from coblock._input.sparse import sparse_arguments
from coblock._table import Table
from coblock._wording import as_text

_OUTER_ROWS = 5  # at each end, whose names the engine looks at for totals


def as_matrix(y: Any, model: Any = "auto", absent: Any = "zero") -> Matrix:
    """Any valid `y` as numbers with names, sharing its memory where that is possible."""
    y = unwrapped(y)
    if isinstance(y, Table):
        return _with_table_fields(as_matrix(y.values, model, absent), y, model)
    if is_frame(y):
        return from_frame(as_pandas(y), model, absent)
    if sp.issparse(y):
        require_two_dimensions(y.shape)
        return Matrix(y)
    return from_graph(y) or from_array(y, mixed_is_text=model == "categorical")


def as_matrix_or_table(y: Any, model: Any, absent: Any) -> Matrix:
    """The same, but column by column where the model is mixed, or is left open and has to be."""
    y = unwrapped(y)
    if isinstance(y, Table):
        return _with_table_fields(as_matrix_or_table(y.values, model, absent), y, model)
    is_mixed = isinstance(model, Mapping) or model == "mixed"
    if not (is_mixed and is_frame(y)):
        try:
            return as_matrix(y, model, absent)
        except InexactNumberError:
            if model != "auto" or not is_frame(y) or _holds_only_numbers(as_pandas(y)):
                raise
        except (TypeError, ValueError):
            if is_mixed and isinstance(y, list | np.ndarray) and np.array(y, object).ndim == 2:
                return replace(by_column(pd.DataFrame(y), absent), row_names=None, col_names=None)
            if model != "auto" or not is_frame(y):
                raise
    return by_column(as_pandas(y), absent)


def as_pandas(frame: Any) -> pd.DataFrame:
    return frame if isinstance(frame, pd.DataFrame) else frame.to_pandas()


def _holds_only_numbers(frame: pd.DataFrame) -> bool:
    kinds = {pd.api.types.infer_dtype(column, skipna=True) for _, column in frame.items()}
    return kinds <= {"integer", "floating", "mixed-integer-float", "decimal", "boolean", "empty"}


def is_frame(y: Any) -> bool:
    """Whether `y` is a table of pandas, polars, Arrow or coblock."""
    return isinstance(y, pd.DataFrame) or (
        type(y).__name__ in ("DataFrame", "Table", "RecordBatch") and hasattr(y, "to_pandas")
    )


def prepare(
    matrix: Matrix,
    model: Any,
    absent: Any,
    like: Record | None = None,
    covariates: dict[str, Matrix] | None = None,
    recode: Any = None,
) -> Record:
    """The canonical data record, which shares no memory with the matrix."""
    if like is None:
        warn_of_doubts(matrix, model)
    settings = {"model": model, "like": like, "recode": recode}
    if not covariates and matrix.columns is None and model != "mixed" and isinstance(model, str):
        # Here names serve only the message, and a million take longer than the cells.
        try:
            data = call("prepare", **_cells(matrix, absent), **settings)
        except ValueError:
            if matrix.row_names is None and matrix.col_names is None:
                raise
        else:
            if "parts" not in data:
                return data
    arguments = matrix_arguments(matrix, absent, covariates)
    return call("prepare", **arguments, **settings)


def warn_of_doubts(matrix: Matrix, model: Any, name: str | None = None) -> None:
    """Gives a frame the checks that `read` gives a file."""
    is_frame = matrix.is_frame or matrix.columns is not None
    if not is_frame or matrix.is_checked or sp.issparse(matrix.values) or not matrix.values.size:
        return
    rows = matrix.row_names or []
    found = call(
        "doubt",
        **_cells(matrix, "zero"),
        row_names=None
        if is_count(rows)
        else as_texts(rows[:_OUTER_ROWS] + rows[_OUTER_ROWS:][-_OUTER_ROWS:]),
        col_names=_texts(matrix.col_names),
        name=name and as_text(name),
        is_mixed=isinstance(model, Mapping) or model == "mixed",
        threads=1,
    )
    if found["warning"]:
        warn_at_caller(found["warning"])


def matrix_arguments(matrix: Matrix, absent: Any, covariates: dict[str, Matrix] | None) -> Record:
    """What the engine's `prepare` needs to know of one matrix."""
    matrix, covariates = with_ids_as_names(matrix, covariates or {})
    described = [_cells(x, "zero") | _names(x) | {"name": name} for name, x in covariates.items()]
    arguments = _cells(matrix, absent) | _names(matrix) | {"covariates": described}
    if matrix.columns is not None:  # A model may name a column that is called 0.
        arguments["col_names"] = as_texts(matrix.col_names)
    return arguments


def as_covariates(covariates: Any) -> dict[str, Matrix]:
    if covariates is None:
        return {}
    if not isinstance(covariates, Mapping):
        raise TypeError(
            f"covariates must be a dict of matrices by name, not {type(covariates).__name__}"
        )
    matrices = {}
    for name, x in covariates.items():
        if not isinstance(name, str):
            raise TypeError(f"the names of covariates must be strings, not {name!r}")
        if not name:
            raise ValueError("the name of a covariate cannot be empty")
        try:
            matrices[name] = as_matrix(x)
        except (TypeError, ValueError) as error:
            message = re.sub(r"\by\b", "it", str(error)).partition(", or pass model=")[0]
            raise type(error)(f"covariate {name!r} is not a valid matrix: {message}") from None
    return matrices


def with_ids_as_names(y: Matrix, covariates: dict[str, Matrix]) -> tuple[Matrix, dict[str, Matrix]]:
    """0, 1, 2, ... are no names, unless a covariate has y's in part, reordered or with more."""
    covariates = dict(covariates)
    for field in ("row_names", "col_names"):
        ids = getattr(y, field)
        for name, x in covariates.items():
            given = getattr(x, field)
            if ids is None or given is None or given == ids:
                continue
            if (is_count(ids) or is_count(given)) and (
                set(given) <= set(ids) or set(ids) <= set(given)
            ):
                y, covariates[name] = _with_text(y, field), _with_text(x, field)
    return y, covariates


def _with_text(matrix: Matrix, field: str) -> Matrix:
    changes: Record = {field: list(map(str, getattr(matrix, field)))}
    return replace(matrix, **changes)


def _cells(matrix: Matrix, absent: Any) -> Record:
    if matrix.columns is not None:
        return {"shape": matrix.values.shape, "columns": matrix.columns, "absent": absent}
    return {
        **(sparse_arguments if sp.issparse(matrix.values) else _dense_arguments)(matrix.values),
        "shape": matrix.values.shape,
        "levels": matrix.levels,
        "factors": matrix.factors,
        "orders": matrix.orders,
        "is_frame": matrix.is_frame,
        "absent": "missing" if matrix.absent_is_missing and absent == "zero" else absent,
    }


def _names(matrix: Matrix) -> Record:
    return {"row_names": _texts(matrix.row_names), "col_names": _texts(matrix.col_names)}


def _with_table_fields(matrix: Matrix, table: Table, model: Any) -> Matrix:
    matrix = replace(matrix, is_checked=True)
    for field, size in zip(("row_names", "col_names"), matrix.values.shape, strict=True):
        names = plain_column(getattr(table, field))
        if names is None:
            continue
        if len(names) != size:
            raise ValueError(f"the table has {len(names)} {field} where its values need {size}")
        changes: Record = {field: names.tolist() if hasattr(names, "tolist") else list(names)}
        matrix = replace(matrix, **changes)
    if table.levels is None:
        return matrix
    dtype = getattr(table.levels, "dtype", None)
    if model == "ordinal" and isinstance(dtype, pd.CategoricalDtype) and dtype.ordered:
        matrix = replace(matrix, orders=(tuple(dtype.categories),))
    return replace(matrix, levels=list(table.levels))


def _dense_arguments(array: Any) -> Record:
    by_column = array.flags.f_contiguous and not array.flags.c_contiguous

    def locate(cell: int) -> str:
        major, minor = divmod(cell, array.shape[0 if by_column else 1])
        return place(minor, major) if by_column else place(major, minor)

    values = as_numbers(array.ravel("F" if by_column else "C"), locate)
    return {"layout": "columns" if by_column else "rows", "values": values}


def as_texts(names: list[Any] | None) -> list[str] | None:
    return None if names is None else [as_text(name) for name in names]


def _texts(names: list[Any] | None) -> list[str] | None:
    return None if names is None or is_count(names) else as_texts(names)


def is_count(names: list[Any]) -> bool:
    return names == list(range(len(names)))
