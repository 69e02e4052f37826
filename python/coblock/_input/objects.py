"""AnnData, biom's Table and xarray's DataArray. None of these libraries is imported here."""

from __future__ import annotations

import sys
from typing import Any

from coblock._table import Table


def unwrapped(y: Any) -> Any:
    """The object's matrix with its names, as it lies there. All else is returned as it is."""
    if _is_a(y, "anndata", "AnnData"):
        return Table(_cells_of(y), y.obs_names, y.var_names)
    if _is_a(y, "biom", "Table"):
        return Table(y.matrix_data, y.ids("observation"), y.ids("sample"))
    if _is_a(y, "xarray", "DataArray"):
        if y.ndim != 2:
            raise ValueError(f"y must have two dimensions, but has {y.dims}; select with y.sel")
        rows, cols = (y.indexes.get(dimension) for dimension in y.dims)
        return Table(y.to_numpy(), rows, cols)
    return y


def _is_a(y: Any, module: str, name: str) -> bool:
    return isinstance(y, getattr(sys.modules.get(module), name, ()))


def _cells_of(data: Any) -> Any:
    cells = data.X
    if cells is None:
        layers = ", ".join(map(repr, data.layers)) or "none"
        raise ValueError(f"y is an AnnData without X; set X to one of its layers ({layers})")
    # X may lie on disk, or be a Dask array.
    load = getattr(cells, "to_memory", None) or getattr(cells, "compute", None)
    return load() if load else cells
