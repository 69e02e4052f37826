"""From lines of fields to a table: the grid, its layout, its values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from .._table import Table
from . import survey, words
from .annotation import without_annotation
from .assemble import assemble
from .edge_list import read_edge_list, split_edge_list
from .fields import Records, split_fields
from .file import File
from .grid import Grid
from .layout import column_kinds, is_edge_list
from .long_table import long_table_advice
from .matrix import read_matrix, without_remarks
from .messages import ReadError, Remarks
from .options import Options
from .separator import EXCEL_HINT, SEPARATORS, find_separator
from .size_line import counts_its_lines, without_size_line
from .values import TooManyCategoriesError

_MIXED_ADVICE = 'For a table whose columns are of several kinds, pass `model="mixed"`'


def read_text(file: File, options: Options, blocks: Iterable[str] | None = None) -> Table:
    """`blocks` stand in for the file's text, line for line."""
    skip = max(options.skip or 0, bool(EXCEL_HINT.match(file.start)))
    sep = options.sep or find_separator(file.start, skip)
    records = split_fields(file.text.blocks() if blocks is None else blocks, sep, skip)
    form = f"separated by {SEPARATORS.get(sep, repr(sep))}"
    return read_records(records, file.text.n_lines, sep, form, options, file.remarks)


def read_records(
    blocks: Iterator[Records],
    n_lines: int,
    sep: str | None,
    form: str,
    options: Options,
    remarks: Remarks,
    sheet_types: np.ndarray | None = None,
) -> Table:
    first = list(islice(blocks, 1))
    top = [fields for records in first for _, fields in islice(records.rows(), 3)]
    is_survey = options.header is not False and survey.announces(top)
    if is_survey:
        options = options.or_else(header=True, skip=0)
    grid = assemble(chain(first, blocks), n_lines, sep, options, remarks, sheet_types)
    form = ", ".join(filter(None, [form, "with a header" if grid.names else "with no header"]))
    if is_survey:
        grid, options = survey.answers(grid, options, remarks)
    grid = _drop(grid, options, remarks)
    whole, before, is_guess = grid, len(remarks.notes), options.layout == "auto"
    may_mix = options.model == "auto" and not options.categorical
    is_edges = False
    try:
        if is_edges := _holds_edges(grid, options):
            columns = split_edge_list(without_size_line(grid, options, remarks), options, remarks)
        else:
            grid = without_remarks(grid, options, remarks)
            grid, own = without_annotation(grid, options, remarks)
            table = _read_matrix(grid, sep, form, own, remarks, is_guess)
            if may_mix and table.levels and {"numbers", "words"} <= column_kinds(grid):
                raise ReadError("a column of numbers was taken for categories")
            return table
    except ReadError as error:
        # Each step knows only its own remedy, so a failure has the whole table looked at.
        is_mixed = not options.is_mixed and options.layout != "edges" and grid.width > 1
        is_mixed &= isinstance(error, TooManyCategoriesError) or len(column_kinds(grid)) > 1
        if is_mixed and may_mix and not is_edges:
            remarks.notes[before:], remarks.warnings[:] = [], []
            return _read_matrix(
                whole, sep, form, replace(options, model="mixed"), remarks, is_guess
            )
        has_ids = is_edges and sum(map(words.names_ids, grid.names or [])) >= 2
        problem = (is_guess and not has_ids and long_table_advice(whole, True)) or str(error)
        raise ReadError(problem + f". {_MIXED_ADVICE}" * is_mixed) from None
    remarks.form = f"an edge list of {columns[0].height:,} {grid.unit}s, {form}"
    del grid, whole  # so that a long list's text is freed early
    return read_edge_list(columns, sep, options, remarks)


def _holds_edges(grid: Grid, options: Options) -> bool:
    if options.layout != "auto":
        return options.layout == "edges"
    return counts_its_lines(grid) or is_edge_list(grid, options.model == "auto")


def _read_matrix(
    grid: Grid, sep: str | None, form: str, options: Options, remarks: Remarks, is_guess: bool
) -> Table:
    remarks.form = f"{'a table of mixed columns' if options.is_mixed else 'a matrix'}, {form}"
    table = read_matrix(grid, sep, options, remarks)
    if is_guess and (advice := long_table_advice(grid, bool(options.drop))):
        remarks.warnings.append(
            f'The file was read as it stands, but {advice}; or, to keep it so, `layout="matrix"`.'
        )
    return table


def _drop(grid: Grid, options: Options, remarks: Remarks) -> Grid:
    columns: list[str | int] = []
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
