"""The formats that announce themselves. They are tried in order, before any guessing."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..._table import Table
from ..file import File
from . import (
    bag_of_words,
    biom,
    cluto,
    gct,
    geo,
    h5ad,
    hdf5,
    konect,
    market,
    pajek,
    parquet,
    svmlight,
    tenx,
    ucinet,
    workbook,
)


@dataclass(frozen=True)
class Format:
    name: str  # for notes and messages
    announces: Callable[[File], bool]
    read: Callable[[File], Table]
    is_table: bool = False  # of columns, to which options such as `drop` apply
    can_be_skipped: bool = False  # with `skip`, its text is read as a plain table
    has_sheets: bool = False


# The binary ones come first, since the others decode the file as text.
FORMATS = (
    Format("a workbook", workbook.announces, workbook.read, is_table=True, has_sheets=True),
    Format("a Parquet file", parquet.announces, parquet.read, is_table=True),
    Format("a BIOM file", biom.announces_hdf5, biom.read_hdf5),
    Format("an h5ad file", h5ad.announces, h5ad.read),
    Format("a 10x HDF5 file", hdf5.announces, tenx.read_hdf5),
    Format("a BIOM file", biom.announces_json, biom.read_json),
    Format("a Matrix Market file", market.announces, market.read),
    Format("a KONECT network", konect.announces, konect.read, is_table=True, can_be_skipped=True),
    Format("a GEO series matrix", geo.announces, geo.read, is_table=True, can_be_skipped=True),
    Format("a GCT file", gct.announces, gct.read, is_table=True, can_be_skipped=True),
    Format("a Pajek network", pajek.announces, pajek.read, can_be_skipped=True),
    Format("a UCINET DL file", ucinet.announces, ucinet.read, can_be_skipped=True),
    Format("a UCI bag of words", bag_of_words.announces, bag_of_words.read, can_be_skipped=True),
    Format("a CLUTO matrix", cluto.announces, cluto.read, can_be_skipped=True),
    Format("an svmlight file", svmlight.announces, svmlight.read, can_be_skipped=True),
)
