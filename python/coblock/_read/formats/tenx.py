"""Cell Ranger's output, as a folder or as HDF5: features as rows and barcodes as columns."""

from __future__ import annotations

import os
import re
from collections import Counter
from typing import Any

import scipy.sparse as sp

from ..._table import Table
from ..file import File, lines_of
from ..messages import ReadError, Remarks, quote, quote_some
from ..options import Options
from ..source import open_bytes
from . import hdf5, market
from .named import named_table

_MATRIX = re.compile(r"(?!\.)(.*)matrix\.mtx(\.gz)?")  # GEO puts the sample's name in front


def read_folder(folder: str, options: Options, remarks: Remarks) -> Table:
    files = sorted(os.listdir(folder))
    if len(files) == 1 and os.path.isdir(inner := os.path.join(folder, files[0])):
        folder, files = inner, sorted(os.listdir(inner))  # version 2 has one for each genome
    matrices = {found[1]: found[0] for found in map(_MATRIX.fullmatch, files) if found}
    if not matrices:
        raise ReadError("this is a folder, and not one of 10x, which holds matrix.mtx; name a file")
    if len(matrices) > 1:
        raise ReadError(
            f"the folder has several matrices ({quote_some(list(matrices.values()))}); "
            "give each a folder of its own"
        )
    ((prefix, name),) = matrices.items()

    def listed(*kinds: str) -> list[list[str]]:
        names = [f"{prefix}{kind}.tsv{end}" for kind in kinds for end in ("", ".gz")]
        if not (present := [name for name in names if name in files]):
            raise ReadError(f"the 10x folder lacks {quote(names[0])}")
        lines = lines_of(os.path.join(folder, present[0]), options, remarks)
        return [line.split("\t") for line in lines]

    features, barcodes = listed("features", "genes"), listed("barcodes")
    try:
        with open_bytes(os.path.join(folder, name)) as stream:
            file = File(stream, None, options, remarks)
            cells = market.read(file, (len(features), len(barcodes))).values
    except ReadError as error:
        raise ReadError(f"in {quote(name)}, {error}") from None
    _note_kinds([fields[2] for fields in features if len(fields) > 2], remarks)
    return named_table(cells, (f[0] for f in features), (b[0] for b in barcodes), remarks)


def read_hdf5(file: File) -> Table:
    return hdf5.with_root(file, _from_hdf5)


def _from_hdf5(root: Any, remarks: Remarks) -> Table:
    hdf5.check_members(root, *list(root)[:1])
    group: Any = root[next(iter(root))] if len(root) == 1 else None
    if not (hasattr(group, "keys") and "barcodes" in group):
        raise ReadError(
            "the file is HDF5, but not h5ad, BIOM or one matrix of 10x; "
            "load it with h5py, pandas or xarray and pass the matrix"
        )
    rows = group["genes" if "genes" in group else "features/id"][()]
    cols = group["barcodes"][()]
    if "features/feature_type" in group:
        _note_kinds(list(group["features/feature_type"].asstr()[()]), remarks)
    cells = sp.csc_array(hdf5.compressed(group), (len(rows), len(cols)))
    return named_table(cells, rows, cols, remarks)


def _note_kinds(kinds: list[str], remarks: Remarks) -> None:
    if len(counts := Counter(kinds)) > 1:
        remarks.notes.append(f"The rows are features of several kinds: {quote_some(list(counts))}.")
