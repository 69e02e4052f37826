"""Reads people's files as they are. pipeline.py has the steps in order."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable
from typing import IO, Any, Literal

from .._table import Table
from .messages import ReadError, Remarks
from .options import Options


def read(
    path: str | os.PathLike[str] | IO[Any],
    *,
    layout: Literal["auto", "matrix", "edges", "baskets"] = "auto",
    header: bool | None = None,
    row_names: bool | str | int | None = None,
    drop: str | int | Iterable[str | int] | None = None,
    drop_rows: str | Iterable[str] | None = None,
    rows: str | int | None = None,
    cols: str | int | None = None,
    values: str | int | Literal[False] | None = None,
    repeats: str | None = None,
    na_values: str | float | Iterable[str | float] | None = None,
    empty: Literal["missing", "zero"] = "missing",
    categorical: bool = False,
    sep: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    skip: int | None = None,
    sheet: str | int | None = None,
    quiet: bool = False,
    model: Literal["auto", "mixed"] | None = None,
) -> Table:
    """Read a matrix or an edge list from a text file, a workbook or a field's own format.

    The formats are Parquet, Matrix Market, KONECT, Pajek, UCINET DL, UCI bag of words, svmlight,
    CLUTO, 10x, GEO series matrix, GCT, BIOM and h5ad. Any file may be gzipped.

    Whatever is left at ``None`` is worked out from the content. The choices are printed to
    standard error and kept in ``notes``. An option gives a column by its name, or by its number
    in the file counting from 1, as the messages do.

    Parameters
    ----------
    path : path or open file
        Or the path of a 10x folder.
    layout : "auto", "matrix", "edges" or "baskets"
        Baskets list the items of one row in each line.
    header : bool, optional
        Whether the table's first line names the columns.
    row_names : bool or column, optional
        A matrix's column of row names; True is the first.
    drop : column or list of columns, optional
        Columns to leave out.
    drop_rows : str or list of str, optional
        A matrix's rows to leave out, by name.
    rows, cols, values : column, optional
        An edge list's row ids, column ids and values. ``values=False`` reads ties alone.
    repeats : str, optional
        What a repeated pair becomes; see `from_edges`.
    na_values : str, number or list of them, optional
        Marks of a missing cell, besides NA, NaN, N/A, #N/A, <NA>, NULL and ?.
    empty : "missing" or "zero"
        What an empty cell means.
    categorical : bool
        Read a table that mixes words with numbers, or with yes and no, as categories.
    sep : str, optional
        The separator; "space" is any run of spaces and tabs.
    decimal : "." or ",", optional
    encoding : str, optional
        Needed for other encodings than UTF-8, UTF-16, UTF-32 and Windows-1252.
    skip : int, optional
        The exact number of lines above the table.
    sheet : str or int, optional
        A workbook's sheet, by name or by number from 1.
    quiet : bool
        Do not print the notes. Warnings are still raised.
    model : "auto" or "mixed", optional
        "mixed" reads each column of a table as what it holds: numbers, true and false, dates or
        text. The values are then a DataFrame, for ``fit(table, model="mixed")``. "auto" does so
        only if the columns are of several kinds, which is otherwise an error.

    Returns
    -------
    Table
        A valid ``y``: dense for a matrix, sparse for an edge list.

    Raises
    ------
    ValueError
        If the file is malformed, ambiguous or past a limit. The message names the place, and the
        option that settles it if there is one.

    Examples
    --------
    >>> import io, coblock
    >>> table = coblock.read(io.StringIO("site;oak;ash\\nnorth;1,5;0\\nsouth;2;4\\n"), quiet=True)
    >>> table.values.tolist()
    [[1.5, 0.0], [2.0, 4.0]]
    """
    given = dict(locals())
    options = Options(**{name: given[name] for name in Options.__dataclass_fields__})
    table, remarks = read_with_remarks(path, options)
    if not quiet:
        print(*remarks.notes, sep="\n", file=sys.stderr)
    for warning in remarks.warnings:
        warnings.warn(warning, stacklevel=2)
    return table


def read_with_remarks(
    path: str | os.PathLike[str] | IO[Any], options: Options
) -> tuple[Table, Remarks]:
    from .pipeline import read_table  # Arrow is slow to import, and most sessions read no file

    try:
        return read_table(path, options)
    except ReadError as error:
        name = f"{os.fspath(path)}: " if isinstance(path, (str, os.PathLike)) else ""
        raise ValueError(f"{name}{error}.") from None
