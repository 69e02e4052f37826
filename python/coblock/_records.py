"""The engine's records in the forms that Python users expect."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from coblock._engine import Record

_COUNTS = {"runs", "prune_after", "iterations", "burn_in", "thin", "chains", "seed"}
_PAIRS = {"max_clusters", "n_clusters"}


def freeze(record: Record) -> Record:
    """Make the record's arrays read-only, so that they can be handed out without a copy."""
    for field in record.values():
        if isinstance(field, np.ndarray):
            field.flags.writeable = False
        elif isinstance(field, dict):
            freeze(field)
        elif isinstance(field, list) and field and isinstance(field[0], dict):
            for item in field:
                freeze(item)
    return record


def as_table(columns: Record) -> pd.DataFrame:
    """A record of columns as a DataFrame of its own, without the columns that are null."""
    present = {name: column for name, column in columns.items() if column is not None}
    return pd.DataFrame({name: _column(cells) for name, cells in present.items()}, copy=True)


def _column(cells: Any) -> pd.Series:
    try:
        return pd.Series(cells)
    except UnicodeEncodeError:  # Arrow's strings cannot hold a name with a lone surrogate.
        return pd.Series(cells, dtype=object)


def whole_numbers(options: Record) -> Record:
    """Resolved options with counts as ints, and pairs as tuples with None for a free side."""

    def present(name: str, value: Any) -> Any:
        if name in _PAIRS and value is not None:
            pair = tuple(int(size) or None for size in value)
            return pair if any(pair) else None
        return int(value) if name in _COUNTS and value is not None else value

    return {name: present(name, value) for name, value in options.items()}
