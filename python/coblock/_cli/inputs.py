"""The command's input: the files, the order of their levels, and the covariates."""

from __future__ import annotations

import math
import os
import stat
import sys
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import scipy.sparse as sp

from coblock import Table
from coblock._cli import console
from coblock._cli.arguments import Request
from coblock._cli.by_file import InputFile
from coblock._read import read_with_remarks
from coblock._read.messages import Remarks, quote, quote_some
from coblock._read.options import Options
from coblock._report import File


@dataclass
class Inputs:
    y: Table | dict[str, Table]
    arguments: dict[str, Any]  # of `fit`: model, absent and covariates, where given
    files: dict[str, File]
    notes: list[str]


@dataclass
class _Input:
    y: Table
    arguments: dict[str, Any]
    file: File
    notes: list[str]


def paths(request: Request) -> list[str]:
    files = request.files.values()
    covariates = (path for file in files for path, _ in file.covariates.values() if path)
    return [*(file.path for file in files), *covariates]


def read(request: Request) -> Inputs:
    """Reads everything, and tells the user how."""
    several = len(request.files) > 1
    found = {
        name: _read_input(request, file, f"In {quote(name)}: " * several)
        for name, file in request.files.items()
    }
    files = {name: own.file for name, own in found.items()}
    notes = [note for own in found.values() for note in own.notes]
    if request.levels is not None and all(file.levels is None for file in files.values()):
        raise ValueError("--levels orders text, but the cells are numbers, which have an order")
    if not several:
        (only,) = found.values()
        return Inputs(only.y, only.arguments, files, notes)
    arguments: dict[str, dict[str, Any]] = {}
    for name, own in found.items():
        for option, value in own.arguments.items():
            arguments.setdefault(option, {})[name] = value
    return Inputs({name: own.y for name, own in found.items()}, arguments, files, notes)


def _read_input(request: Request, file: InputFile, heading: str) -> _Input:
    columns = {
        name: column or name
        for name, (path, column) in file.covariates.items()
        if path is None or _is_same_file(path, file.path)
    }
    if columns and not _can_be_read_twice(file.path):
        raise ValueError("a covariate can be a column of the input only if that is a plain file")
    readings = {name: _reading_of(name, request, file, columns) for name in file.covariates}
    # Covariates first, so that a wrong column is reported as theirs and not as one to drop.
    found = {name: _read_covariate(name, *readings[name], name in columns) for name in readings}
    reading = _without(request.reading, list(columns.values()))
    if request.levels is not None and file.model == "ordinal":
        reading = reading | {"categorical": True}  # or yes and no would be 1 and 0
    y, remarks, reading = _read_cells(file, reading)
    for name, (x, said) in found.items():
        if name in columns:
            _check_column(name, x, y, file.absent)
            said.warnings = [
                warning for warning in said.warnings if warning not in remarks.warnings
            ]
        remarks.notes += [f"Covariate {quote(name)}: {note}" for note in said.notes]
        remarks.warnings += [f"Covariate {quote(name)}: {warning}" for warning in said.warnings]
    for note in [] if request.quiet else remarks.notes:
        console.say(heading + note)
    for warning in remarks.warnings:
        console.warn(heading + warning)
    ordered = _order_columns(y, file, request.levels, heading)
    has_levels = file.model == "ordinal" and y.levels is not None
    if has_levels:
        y = replace(y, levels=_in_order(y.levels, request.levels, f"{heading}the cells"))
    arguments = {
        "model": file.column_models or reading.get("model", file.model),
        "absent": file.absent,
        "covariates": {name: x for name, (x, _) in found.items()} or None,
    }
    levels = request.levels if has_levels or ordered else None
    return _Input(
        y,
        {name: value for name, value in arguments.items() if value is not None},
        File(file.path, reading, levels, ordered, readings),
        [console.as_flags(heading + note) for note in remarks.notes + remarks.warnings],
    )


def _read_cells(file: InputFile, reading: dict[str, Any]) -> tuple[Table, Remarks, dict[str, Any]]:
    """Also gives the arguments of `read` that served."""
    source = sys.stdin.buffer if file.path == "-" else file.path
    model = "mixed" if file.model == "mixed" else "auto" if file.may_be_mixed else None
    y, remarks = read_with_remarks(source, Options(**reading, model=model))
    if isinstance(y.values, pd.DataFrame):
        model = "mixed"
    return y, remarks, reading | ({} if model is None else {"model": model})


def _can_be_read_twice(path: str) -> bool:
    return path != "-" and stat.S_ISREG(os.stat(os.path.expanduser(path)).st_mode)


def _is_same_file(a: str, b: str) -> bool:
    a, b = os.path.expanduser(a), os.path.expanduser(b)
    return a == b or (os.path.exists(a) and os.path.exists(b) and os.path.samefile(a, b))


def _without(reading: dict[str, Any], columns: list[str]) -> dict[str, Any]:
    return reading | {"drop": [*reading.get("drop", []), *columns]} if columns else reading


def _reading_of(
    name: str, request: Request, file: InputFile, columns: dict[str, str]
) -> tuple[str, dict[str, Any]]:
    path, column = file.covariates[name]
    if path is not None and name not in columns:
        reading = request.covariate_reading | ({"values": column} if column else {})
        if "values" not in reading and _is_edge_list_with(name, path, reading):
            reading["values"] = name
        return path, reading
    others = [other for other in columns.values() if other != columns[name]]
    own = {"values": columns[name], "repeats": "mean"}
    return file.path, _without(request.reading, others) | own


def _is_edge_list_with(column: str, path: str, reading: dict[str, Any]) -> bool:
    """The reader would rather take a column such as "count" than the covariate's own."""

    def table(**more: Any) -> Table | None:
        try:
            return read_with_remarks(path, Options(**reading, **more))[0]
        except ValueError:
            return None

    if column.isdecimal() or not _can_be_read_twice(path) or table(values=column) is None:
        return False
    guessed = table()
    return guessed is None or sp.issparse(guessed.values)


def _read_covariate(
    name: str, path: str, reading: dict[str, Any], is_column: bool
) -> tuple[Table, Remarks]:
    prefix = "" if is_column else "covariate-"
    try:
        x, remarks = read_with_remarks(path, Options(**reading))
    except ValueError as error:
        raise ValueError(
            f"covariate {quote(name)}: {console.as_flags(str(error), prefix)}"
        ) from None
    if is_column:
        notes = [f"Read from column {quote(reading['values'])}; a repeated pair takes its mean."]
    else:
        notes = remarks.notes + ["A pair with no line is 0."] * _leaves_pairs_out(x)
    notes, warnings = (
        [console.as_flags(text, prefix) for text in texts] for texts in (notes, remarks.warnings)
    )
    return x, Remarks(notes, warnings)


def _leaves_pairs_out(table: Table) -> bool:
    return sp.issparse(table.values) and table.values.nnz < math.prod(table.shape)


def _check_column(name: str, x: Table, y: Table, absent: str | None) -> None:
    subject = f"covariate {quote(name)} is a column of the input"
    if not sp.issparse(y.values):
        raise ValueError(f"{subject}, which is a matrix and not an edge list; give it a file")
    if (x.row_names, x.col_names) != (y.row_names, y.col_names):
        raise ValueError(f"{subject}, whose ids are unclear; name them with --rows and --cols")
    # Taken as 0 at just the pairs with no tie, it would predict the ties and hide the clusters.
    if absent != "missing" and _leaves_pairs_out(x):
        raise ValueError(
            f"{subject}, so it is unknown at the pairs with no line, which count as zeros. List "
            "every pair, give the covariate a file of its own, or pass --absent missing"
        )


def _order_columns(y: Table, file: InputFile, levels: list[str] | None, heading: str) -> list[str]:
    """Orders a mixed table's ordinal columns of text in place, and gives their names."""
    ordinal = [name for name, model in file.column_models.items() if model == "ordinal"]
    texts = [name for name in ordinal if name in y.values and y.values[name].dtype.kind == "O"]
    for name in texts:
        subject = f"{heading}the cells of column {quote(name)}"
        y.values[name] = _in_order(y.values[name], levels, subject)
    return texts


def _in_order(texts: Any, levels: list[str] | None, subject: str) -> pd.Categorical:
    found = sorted(pd.Series(texts).dropna().unique())
    if levels is None:
        raise ValueError(
            f"{subject} are text ({quote_some(found)}), and the ordinal model needs its order: "
            "list it with --levels, lowest first"
        )
    if unlisted := [level for level in found if level not in levels]:
        raise ValueError(
            f"{subject} hold {quote_some(unlisted)}, which --levels lacks; add it there, or to "
            "--na-values if it means missing"
        )
    return pd.Categorical(texts, levels, ordered=True)
