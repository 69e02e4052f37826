"""The command's input: the file, the order of its levels, and the covariates."""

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
from coblock._read import read_with_remarks
from coblock._read.messages import Remarks, quote, quote_some
from coblock._read.options import Options


@dataclass
class Inputs:
    y: Table
    reading: dict[str, Any]  # the arguments of `read` that gave y
    covariates: dict[str, Table]
    covariate_readings: dict[str, tuple[str, dict[str, Any]]]  # each one's path and arguments
    notes: list[str]


def paths(request: Request) -> list[str]:
    return [request.file, *(path for path, _ in request.covariates.values() if path)]


def read(request: Request) -> Inputs:
    """Reads everything, and tells the user how."""
    columns = {
        name: column or name
        for name, (path, column) in request.covariates.items()
        if path is None or _is_same_file(path, request.file)
    }
    if columns and not _can_be_read_twice(request.file):
        raise ValueError("a covariate can be a column of the input only if that is a plain file")
    readings = {name: _reading_of(name, request, columns) for name in request.covariates}
    # Covariates first, so that a wrong column is reported as theirs and not as one to drop.
    found = {name: _read_covariate(name, *readings[name], name in columns) for name in readings}
    reading = _without(request.reading, list(columns.values()))
    if request.levels is not None:
        reading = reading | {"categorical": True}  # or yes and no would be 1 and 0
    source = sys.stdin.buffer if request.file == "-" else request.file
    y, remarks = read_with_remarks(source, Options(**reading))
    for name, (x, said) in found.items():
        if name in columns:
            _check_column(name, x, y, request.fitting.get("absent"))
            said.warnings = [
                warning for warning in said.warnings if warning not in remarks.warnings
            ]
        remarks.notes += [f"Covariate {quote(name)}: {note}" for note in said.notes]
        remarks.warnings += [f"Covariate {quote(name)}: {warning}" for warning in said.warnings]
    for note in [] if request.quiet else remarks.notes:
        console.say(note)
    for warning in remarks.warnings:
        console.warn(warning)
    if request.fitting.get("model") == "ordinal":
        y = _in_order(y, request.levels)
    notes = [console.as_flags(note) for note in remarks.notes + remarks.warnings]
    return Inputs(y, reading, {name: x for name, (x, _) in found.items()}, readings, notes)


def _can_be_read_twice(path: str) -> bool:
    return path != "-" and stat.S_ISREG(os.stat(os.path.expanduser(path)).st_mode)


def _is_same_file(a: str, b: str) -> bool:
    a, b = os.path.expanduser(a), os.path.expanduser(b)
    return a == b or (os.path.exists(a) and os.path.exists(b) and os.path.samefile(a, b))


def _without(reading: dict[str, Any], columns: list[str]) -> dict[str, Any]:
    return reading | {"drop": [*reading.get("drop", []), *columns]} if columns else reading


def _reading_of(name: str, request: Request, columns: dict[str, str]) -> tuple[str, dict[str, Any]]:
    path, column = request.covariates[name]
    if path is not None and name not in columns:
        reading = request.covariate_reading | ({"values": column} if column else {})
        if "values" not in reading and _is_edge_list_with(name, path, reading):
            reading["values"] = name
        return path, reading
    others = [other for other in columns.values() if other != columns[name]]
    own = {"values": columns[name], "repeats": "mean"}
    return request.file, _without(request.reading, others) | own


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
    said = (
        [console.as_flags(text, prefix) for text in texts] for texts in (notes, remarks.warnings)
    )
    return x, Remarks(*said)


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


def _in_order(y: Table, levels: list[str] | None) -> Table:
    if y.levels is None:
        if levels is not None:
            raise ValueError("--levels orders text, but the cells are numbers, which have an order")
        return y
    if levels is None:
        raise ValueError(
            f"the cells are text ({quote_some(y.levels)}), and the ordinal model needs its order: "
            "list it with --levels, lowest first"
        )
    if unlisted := [level for level in y.levels if level not in levels]:
        raise ValueError(
            f"the cells hold {quote_some(unlisted)}, which --levels lacks; add it there, or to "
            "--na-values if it means missing"
        )
    return replace(y, levels=pd.Categorical(y.levels, levels, ordered=True))
