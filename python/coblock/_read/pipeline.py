"""The reader's steps in order: bytes, text, fields, grid, layout, values."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import IO, Any

from .._table import Table
from .assemble import assemble
from .decoding import decode
from .edge_list import read_edge_list, split_edge_list
from .fields import split_fields
from .grid import Grid
from .layout import is_edge_list
from .market import find_banner, read_market
from .matrix import read_matrix
from .messages import ReadError, Remarks, quote
from .mixed import ADVICE, looks_mixed
from .options import Options
from .separator import EXCEL_HINT, SEPARATORS, find_separator
from .source import first_bytes, open_bytes
from .values import TooManyCategoriesError
from .workbook import read_workbook

_NOT_FOR_MARKET = ("header", "row_names", "drop", "drop_rows", "rows", "cols", "values", "sep")


def read_table(path: str | os.PathLike[str] | IO[Any], options: Options, remarks: Remarks) -> Table:
    sep = None
    with open_bytes(path) as stream:
        if first_bytes(stream, 4) == b"PK\x03\x04":
            records, types, sheet = read_workbook(stream, options.sheet, options.skip or 0, remarks)
            grid = assemble([records], len(records.lines), sep, options, remarks, types)
            form = f"on sheet {quote(sheet)}"
        else:
            if options.sheet is not None:
                raise ReadError("sheet is an option for xlsx workbooks, and this is a text file")
            text = decode(stream, options.encoding, remarks)
            start = next(text.blocks(), "")
            if banner := find_banner(start):
                _refuse_table_options(options)
                table = read_market(text, banner, options, remarks)
                return _described(table, "a Matrix Market file", remarks)
            _refuse_markup(start)
            skip = max(options.skip or 0, bool(EXCEL_HINT.match(start)))
            sep = options.sep or find_separator(start, skip)
            blocks = split_fields(text.blocks(), sep, skip)
            grid = assemble(blocks, text.n_lines, sep, options, remarks)
            form = f"separated by {SEPARATORS.get(sep, repr(sep))}"
    form += ", with a header" if grid.names else ", with no header"
    grid = _drop(grid, options, remarks)
    with _advising_mixed(grid, options):
        if options.layout == "matrix" or (options.layout == "auto" and not is_edge_list(grid)):
            form = f"{'a table of mixed columns' if options.is_mixed else 'a matrix'}, {form}"
            return _described(read_matrix(grid, sep, options, remarks), form, remarks)
        columns = split_edge_list(grid, options, remarks)
    form = f"an edge list of {grid.height:,} {grid.unit}s, {form}"
    del grid
    return _described(read_edge_list(columns, sep, options, remarks), form, remarks)


@contextmanager
def _advising_mixed(grid: Grid, options: Options) -> Iterator[None]:
    """A mixed table fails at many steps, each of which knows only its own remedy."""
    try:
        yield
    except ReadError as error:
        may_help = not options.is_mixed and options.layout != "edges" and grid.width > 1
        if may_help and (isinstance(error, TooManyCategoriesError) or looks_mixed(grid)):
            raise ReadError(f"{error}. {ADVICE}") from None
        raise


def _refuse_table_options(options: Options) -> None:
    if options.is_mixed:
        raise ReadError("the mixed model reads a table of columns, not a Matrix Market file")
    for name in _NOT_FOR_MARKET:
        if getattr(options, name) not in (None, []):
            raise ReadError(f"{name} is not an option for a Matrix Market file")


def _refuse_markup(start: str) -> None:
    opening = "".join(start[:200].split()).lower()
    if opening.startswith(("<!doctype", "<html", "<?xml")):
        raise ReadError("the file is a web page or XML, not a table; a download may have failed")
    if opening.startswith(('{"', '[{"', "[[")):
        raise ReadError("the file is JSON, not a table; coblock.load reads a saved fit")


def _drop(grid: Grid, options: Options, remarks: Remarks) -> Grid:
    columns: list[Any] = []
    for column in options.drop:
        is_list = isinstance(column, str) and column not in (grid.names or [])
        columns += column.split(",") if is_list else [column]
    unwanted = sorted({grid.find(column, "drop") for column in columns})
    if not unwanted:
        return grid
    if len(unwanted) == grid.width:
        raise ReadError("drop leaves no columns")
    remarks.notes.append(f"Dropped {', '.join(map(grid.label, unwanted))}.")
    return grid.without_columns(unwanted)


def _described(table: Table, form: str, remarks: Remarks) -> Table:
    n_rows, n_cols = table.shape
    remarks.notes[:] = [f"Read {n_rows:,} x {n_cols:,} from {form}.", *remarks.notes, *table.notes]
    return replace(table, notes=(*remarks.notes, *remarks.warnings))
