"""BIOM 1 (JSON) and 2 (HDF5): observations as rows and samples as columns.

Not through biom-format, which uses the shape and the indices that a file states unchecked.
"""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..._table import Table
from ..file import File
from ..messages import ReadError, Remarks, quote
from . import hdf5
from .named import named_table

_KEYS = re.compile(r'Biological Observation Matrix|biom-format\.org|"matrix_(element_)?type"')


def announces_hdf5(file: File) -> bool:
    return hdf5.has_members(file, "observation", "sample")


def read_hdf5(file: File) -> Table:
    return hdf5.with_root(file, _from_hdf5)


def _from_hdf5(root: Any, remarks: Remarks) -> Table:
    sides = root["observation"], root["sample"]
    hdf5.check_members(root, "observation", "sample")
    rows, cols = (side["ids"][()] for side in sides)
    cells = sp.csr_array(hdf5.compressed(sides[0]["matrix"]), (len(rows), len(cols)))
    return named_table(cells, rows, cols, remarks)


def announces_json(file: File) -> bool:
    is_object = file.start.lstrip().startswith("{")
    return is_object and any(map(_KEYS.search, file.text.blocks()))


def read_json(file: File) -> Table:
    try:
        content = json.loads("".join(file.text.blocks()))
        rows, cols = ([node["id"] for node in content[side]] for side in ("rows", "columns"))
        cells = np.array(content["data"], np.float64)
        if content["matrix_type"] == "sparse":
            *at, values = cells.reshape(len(cells), 3).T
            if not all((side == np.floor(side)).all() and (abs(side) < 2**31).all() for side in at):
                raise ValueError("an index is not a whole number")
            places = tuple(side.astype(np.int64) for side in at)
            cells = sp.coo_array((values, places), (len(rows), len(cols)))
    except KeyError as error:
        raise ReadError(f"the BIOM file lacks the field {error}") from None
    except (ValueError, TypeError, OverflowError, RecursionError) as error:
        raise ReadError(f"the BIOM file is damaged or cut short ({quote(str(error))})") from None
    return named_table(cells, rows, cols, file.remarks)
