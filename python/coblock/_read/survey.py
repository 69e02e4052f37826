"""Exports of Qualtrics and SurveyMonkey, as text or as a workbook: several lines of header."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from .grid import Grid
from .messages import ReadError, Remarks, counted, quote_some
from .options import Options
from .words import plain

_IMPORT_ID = re.compile(r"\{\W{0,2}ImportId")
_IDS = ("responseid", "respondentid")
_IN_BOTH_LINES = (*_IDS, "startdate", "enddate", "recordeddate")
# fmt: off
_RECORDED = {
    "startdate", "enddate", "recordeddate", "status", "ipaddress", "progress", "finished",
    "durationinseconds", "recipientlastname", "recipientfirstname", "recipientemail",
    "externalreference", "externaldatareference", "locationlatitude", "locationlongitude",
    "locationaccuracy", "distributionchannel", "userlanguage", "responseset", "name",
    "collectorid", "emailaddress", "firstname", "lastname", "customdata", "customdata1",
    "qrecaptchascore",
}
# fmt: on


def announces(top: list[list[str]]) -> bool:
    if len(top) < 2:
        return False
    first, second = ([plain(name) for name in line[:30]] for line in top[:2])
    return (
        any(_IMPORT_ID.match(line[0]) for line in top[1:])
        or (first[0] == "respondentid" and "collectorid" in first)
        or any(
            b in _IN_BOTH_LINES and (a == b or first[0] == "v1")
            for a, b in zip(first, second, strict=False)
        )
    )


def answers(grid: Grid, options: Options, remarks: Remarks) -> tuple[Grid, Options]:
    """The respondents' lines and the questions' columns, with the options that read them."""
    names, below = list(grid.names or []), grid.row(0)
    if names[0] == "V1":  # Qualtrics' older form names its own columns in the second line
        names = [b if re.fullmatch(r"V\d+", a) else a for a, b in zip(names, below, strict=True)]
    key = next((at for at, name in enumerate(names) if plain(name) in _IDS), None)
    extra = [
        at
        for at in range(min(2, grid.height))
        if _IMPORT_ID.match(grid.row(at)[0])
        or any(plain(cell) in _IN_BOTH_LINES for cell in grid.row(at))
        or (key is not None and not grid.row(at)[key])
    ]
    count = max(extra, default=-1) + 1
    if count == grid.height:
        raise ReadError("the survey's export has a header but no responses below it")
    if count and key is not None and not below[key]:
        names = _with_choices(names, below)
    grid = replace(grid, names=names)
    if count:
        grid = grid.rows(np.arange(grid.height) >= count)
        remarks.notes.append(f"Skipped {counted(count, 'further ' + grid.unit)} of the header.")
    if options.layout == "edges":
        return grid, options
    if key is not None:
        options = options.or_else(row_names=grid.positions[key])
    named = {str(column).lower() for column in (options.row_names, *options.drop)}
    unwanted = [
        at
        for at, name in enumerate(names)
        if plain(name) in _RECORDED and not named & {name.lower(), str(grid.positions[at])}
    ]
    if unwanted and len(unwanted) < grid.width:
        listed = quote_some([names[at] for at in unwanted])
        remarks.notes.append(f"Set aside what the survey tool recorded: {listed}.")
        grid = grid.without_columns(unwanted)
    return grid, replace(options, layout="matrix")


def _with_choices(questions: list[str], choices: list[str]) -> list[str]:
    """SurveyMonkey names a question once, and its columns in the line below."""
    names, question = [], ""
    for own, choice in zip(questions, choices, strict=True):
        question = own or question
        is_bare = choice in ("", "Response", "Open-Ended Response")
        names.append(question if is_bare else f"{question}: {choice}")
    return names
