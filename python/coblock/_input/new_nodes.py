"""Unseen rows or columns, lined up with the data of a fit."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coblock._engine import Record
from coblock._input.convert import as_matrix, prepare
from coblock._input.matrix import Matrix
from coblock._input.sparse import triplets


def prepare_new_nodes(y_new: Any, side: int, data: Record, fitted: list[Any] | None) -> Record:
    """A data record whose rows are the new nodes; `fitted` names the nodes opposite them."""
    noun = ("column", "row")[side]
    size = int(data["shape"][1 - side])
    has_text = isinstance(data["categories"], list)
    model, absent = data["model"], data["absent"]
    matrix = as_matrix(_two_dimensional(y_new, side), model if has_text else "auto", absent)
    given = (matrix.col_names, matrix.row_names)[side]
    width = matrix.values.shape[1 - side]

    positions = _match(given, fitted, noun)
    if positions is None and width != size:
        raise ValueError(f"y_new has {width} {noun}s, but the fit has {size}")
    if positions is None and side == 0:
        return prepare(matrix, model, absent, like=data)
    if positions is None:
        positions = np.arange(size)
    elif width < size and not sp.issparse(matrix.values) and absent != "missing":
        lacking = [(fitted or [])[i] for i in np.setdiff1d(np.arange(size), positions)]
        raise ValueError(
            f"y_new lacks {noun}s of the fit: {_some(lacking)}; add them, as NaN where they were "
            "not observed"
        )
    # First as the user laid it out, so that a message points at the right cell.
    prepare(matrix, model, absent, like=data)
    return prepare(_lined_up(matrix, side, positions, size), model, absent, like=data)


def _two_dimensional(y_new: Any, side: int) -> Any:
    """One node may come as a vector."""
    if isinstance(y_new, pd.Series):
        return y_new.to_frame() if side else y_new.to_frame().T
    if getattr(y_new, "ndim", None) == 1 and hasattr(y_new, "reshape"):
        return y_new.reshape((-1, 1) if side else (1, -1))
    if isinstance(y_new, list | tuple) and y_new and not pd.api.types.is_list_like(y_new[0]):
        return [[cell] for cell in y_new] if side else [y_new]
    return y_new


def _match(given: list[Any] | None, fitted: list[Any] | None, noun: str) -> np.ndarray | None:
    """Where each given name stands in the fit, or None to go by position."""
    if given is None or fitted is None:
        return None
    # As text, because that is all that R and some saved names keep.
    new, old = (pd.Index([str(name) for name in names], dtype=object) for names in (given, fitted))
    if new.equals(old):
        return None
    for names, owner in ((new, "y_new"), (old, "the fit")):
        if names.has_duplicates:
            raise ValueError(
                f"{noun}s cannot be matched by name, because {owner} repeats "
                f"{_some(list(names[names.duplicated()].unique()))}; pass an array to match them "
                "by position"
            )
    positions = old.get_indexer(new)
    if (positions < 0).any():
        unknown = [given[i] for i in np.flatnonzero(positions < 0)]
        raise ValueError(f"y_new has unknown {noun}s, which the fit has not seen: {_some(unknown)}")
    return positions


def _lined_up(matrix: Matrix, side: int, positions: np.ndarray, size: int) -> Matrix:
    shape = (matrix.values.shape[side], size)
    if sp.issparse(matrix.values):
        *at, cells = triplets(matrix.values)
        values = sp.coo_array((cells, (at[side], positions[at[1 - side]])), shape)
    else:
        values = np.full(shape, np.nan)
        values[:, positions] = matrix.values.T if side else matrix.values
    return replace(matrix, values=values, row_names=None, col_names=None)


def _some(names: list[Any]) -> str:
    rest = f" and {len(names) - 5:,} more" if len(names) > 5 else ""
    return ", ".join(map(repr, names[:5])) + rest
