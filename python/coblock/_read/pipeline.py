"""The reader's first step: a format that announces itself, or else a table of text."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import IO, Any

from .._table import Table
from .file import File
from .formats import FORMATS, Format, baskets, foreign, tenx
from .messages import ReadError, Remarks
from .options import TABLE_OPTIONS, Options
from .source import open_bytes
from .tables import read_text


def read_table(path: str | os.PathLike[str] | IO[Any], options: Options) -> tuple[Table, Remarks]:
    name = os.path.expanduser(path) if isinstance(path, (str, os.PathLike)) else None
    if name is not None and os.path.isdir(name):
        remarks = Remarks()
        _refuse_table_options(options, "a 10x folder")
        return _described(tenx.read_folder(name, options, remarks), "a 10x folder", remarks)
    with open_bytes(path) as stream:
        return _read_file(File(stream, name, options))


def _read_file(file: File) -> tuple[Table, Remarks]:
    found = _format_of(file)
    if file.options.sheet is not None and not (found and found.has_sheets):
        raise ReadError("sheet is an option for xlsx workbooks, and this is not one")
    if found is None:
        foreign.refuse_text(file.start)
        return _described(read_text(file, file.options), "", file.remarks)
    if not found.is_table:
        _refuse_table_options(file.options, found.name)
    return _described(found.read(file), found.name, file.remarks)


def _format_of(file: File) -> Format | None:
    foreign.refuse_bytes(file.head)
    if file.options.layout == "baskets":
        return Format("baskets", lambda _: True, baskets.read, is_table=True)
    # Whoever says where the table starts has chosen to read the text as a plain table.
    candidates = (each for each in FORMATS if file.options.skip is None or not each.can_be_skipped)
    return next((each for each in candidates if each.announces(file)), None)


def _refuse_table_options(options: Options, name: str) -> None:
    if options.is_mixed:
        raise ReadError(f"the mixed model reads a table of columns, not {name}")
    for option in TABLE_OPTIONS:
        if getattr(options, option) not in (None, []):
            raise ReadError(f"{option} is not an option for {name}")


def _described(table: Table, name: str, remarks: Remarks) -> tuple[Table, Remarks]:
    n_rows, n_cols = table.shape
    origin = ": ".join(filter(None, [name, remarks.form]))
    remarks.notes[:] = [
        f"Read {n_rows:,} x {n_cols:,} from {origin}.",
        *remarks.notes,
        *table.notes,
    ]
    return replace(table, notes=(*remarks.notes, *remarks.warnings)), remarks
