"""A matrix with its names, as a library or a binary file gives it, checked."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..._table import Table
from ..messages import ReadError, Remarks
from ..names import told_apart


def named_table(cells: Any, rows: Iterable[Any], cols: Iterable[Any], remarks: Remarks) -> Table:
    names = [
        [n.decode() if isinstance(n, bytes) else str(n) for n in side] for side in (rows, cols)
    ]
    shape = tuple(map(len, names))
    if shape != cells.shape or not all(shape):
        raise ReadError(
            f"the matrix has the shape {cells.shape}, with {shape[0]:,} row names and "
            f"{shape[1]:,} column names"
        )
    if cells.dtype.kind not in "biuf":
        raise ReadError(f"the matrix holds {cells.dtype}, not real numbers")
    if sp.issparse(cells):
        if cells.format != "coo":
            cells.check_format(full_check=True)  # SciPy trusts its indices from here on
        cells = sp.csr_array(cells)
    cells = cells.astype(np.float64)
    if np.isinf(cells.data if sp.issparse(cells) else cells).any():
        raise ReadError("the matrix holds a number that is not finite")
    return Table(cells, told_apart(names[0], remarks), told_apart(names[1], remarks))
