"""AnnData's files: X, with observations as rows and variables as columns."""

from __future__ import annotations

from typing import Any

from ..._table import Table
from ..file import File
from ..messages import ReadError, Remarks, quote_some
from . import hdf5
from .named import named_table


def announces(file: File) -> bool:
    return hdf5.has_members(file, "obs", "var")


def read(file: File) -> Table:
    hdf5.library("anndata", "anndata")
    return hdf5.with_root(file, _from_hdf5)


def _from_hdf5(root: Any, remarks: Remarks) -> Table:
    from anndata.io import read_elem

    others = [f"layers/{name}" for name in root.get("layers", [])] + ["raw"] * ("raw" in root)
    way_in = f"{quote_some(others)}, load it with anndata.read_h5ad and pass that matrix"
    if "X" not in root:
        raise ReadError("the h5ad file has no matrix X" + f". For {way_in}" * bool(others))
    hdf5.check_members(root, "X", "obs", "var")
    if others:
        remarks.notes.append(f"The cells are those of X. For {way_in}.")
    # Before anndata 0.7 these were arrays of records, whose first field has the names.
    rows, cols = (
        side[side.dtype.names[0]] if hasattr(side, "dtype") else read_elem(side).index
        for side in (root["obs"], root["var"])
    )
    claimed = tuple(map(int, root["X"].attrs.get("shape", (len(rows), len(cols)))))
    if claimed != (len(rows), len(cols)):
        raise ReadError(f"X claims the shape {claimed}, but the names make {len(rows), len(cols)}")
    return named_table(read_elem(root["X"]), rows, cols, remarks)
