"""Several matrices by name, which share their rows."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import scipy.sparse as sp

from coblock._engine import Record, call
from coblock._input.convert import (
    as_covariates,
    as_matrix_or_table,
    as_texts,
    is_count,
    matrix_arguments,
    warn_of_doubts,
)
from coblock._input.matrix import Matrix

Names = list[Any] | None


def is_several(y: Any) -> bool:
    return isinstance(y, Mapping) and not sp.issparse(y)  # SciPy's dok_array is a dict


def prepare_several(
    y: Mapping[str, Any], model: Any, absent: Any, covariates: Any, recode: Any = None
) -> tuple[Record, tuple[Names, Names]]:
    """The data record, with the names of the shared rows and of all the columns."""
    models, absents = by_name(model, "model", y, "auto"), by_name(absent, "absent", y, "zero")
    matrices = as_matrices(y, dict.fromkeys(y, "auto") if model == "mixed" else models, absents)
    for name, matrix in matrices.items():
        warn_of_doubts(matrix, models[name], name)
    data = call(
        "prepare", matrices=described(matrices, absents, covariates), model=model, recode=recode
    )
    for part in data["parts"]:
        # New nodes take the user's `absent`, not the one that a frame's fill value stands for.
        part["absent"] = absents.get(part["name"], part["absent"])
    origins = data.pop("row_origins")
    return data, (_row_names(list(matrices.values()), origins), _col_names(matrices))


def by_name(option: Any, name: str, y: Mapping[str, Any], default: Any) -> dict[str, Any]:
    """An option for each matrix, from one for all or a dict for some."""
    if not isinstance(option, Mapping):
        return dict.fromkeys(y, option)
    for key in option:
        if key not in y:
            raise ValueError(f"{name} names {key!r}, but y has only {', '.join(map(repr, y))}")
    return {key: option.get(key, default) for key in y}


def as_matrices(y: Mapping[str, Any], models: Record, absents: Record) -> dict[str, Matrix]:
    matrices = {}
    for name, x in y.items():
        if not isinstance(name, str):
            raise TypeError(f"the names of the matrices must be strings, not {name!r}")
        try:
            matrices[name] = as_matrix_or_table(x, models[name], absents[name])
        except (TypeError, ValueError) as error:
            is_column = "dimension" in str(error)
            hint = "; for a dict of columns use pd.DataFrame(y)" if is_column else ""
            raise type(error)(f"in {name!r}: {error}{hint}") from None
    return matrices


def described(matrices: dict[str, Matrix], absents: Record, covariates: Any) -> list[Record]:
    """The `matrices` of the engine's `prepare`."""
    if covariates is not None and not isinstance(covariates, Mapping):
        raise TypeError("covariates must be a dict that has, for some matrices, a dict of theirs")
    own = by_name(covariates or {}, "covariates", matrices, None)
    rows = [matrix.row_names for matrix in matrices.values()]
    # 0, 1, 2, ... are names only beside other numbers, such as those of a frame's subset.
    numbered = any(names and isinstance(names[0], int) and not is_count(names) for names in rows)
    records = []
    for name, matrix in matrices.items():
        record = matrix_arguments(matrix, absents[name], as_covariates(own[name]))
        if numbered:
            record["row_names"] = as_texts(matrix.row_names)
        records.append(record | {"name": name, "col_names": as_texts(matrix.col_names)})
    return records


def _row_names(matrices: list[Matrix], origins: Any) -> Names:
    if all(matrix.row_names is None for matrix in matrices):
        return None
    in_turn = [name for m in matrices for name in m.row_names or range(m.values.shape[0])]
    return [in_turn[origin] for origin in origins]


def _col_names(matrices: dict[str, Matrix]) -> list[Any]:
    return [
        col
        for name, matrix in matrices.items()
        for col in matrix.col_names or (f"{name}.{j + 1}" for j in range(matrix.values.shape[1]))
    ]
