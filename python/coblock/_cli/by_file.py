"""Shares the options out among the input files, each of which is a matrix with a name."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from coblock._cli.flags import Place
from coblock._read.messages import quote_some


@dataclass
class InputFile:
    path: str
    model: str | None = None
    column_models: dict[str, str] = field(default_factory=dict)
    absent: str | None = None
    covariates: dict[str, Place] = field(default_factory=dict)
    may_be_mixed: bool = False  # if it cannot be read as a matrix

    @property
    def models(self) -> set[str | None]:
        return {self.model, *self.column_models.values()}


def share_out(
    paths: list[str],
    models: Mapping[str | None, str],
    absents: Mapping[str | None, str],
    covariates: list[tuple[str, Place]],
) -> dict[str, InputFile]:
    """Each file by its name. In the options, None stands for all the files."""
    files = {
        name: InputFile(path, absent=absents.get(None))
        for name, path in zip(_names(paths), paths, strict=True)
    }
    several = len(files) > 1
    for key, model in models.items():
        if key is None:
            continue
        if several and key in files:
            files[key].model = model
        else:
            name, column = _owner(key, files, "--model", "NAME=MODEL or NAME:COLUMN=MODEL")
            files[name].column_models[column] = model
    for file in files.values():
        _settle_model(file, models.get(None), several)
    for key, absent in absents.items():
        if key is not None:
            if key not in files:
                raise ValueError(f"--absent names {key!r}, but {_known(files)}")
            files[key].absent = absent
    for key, place in covariates:
        name, own = _owner(key, files, "--covariate", "NAME:COVARIATE=FILE")
        if own in files[name].covariates:
            raise ValueError(f"--covariate names {key!r} twice")
        files[name].covariates[own] = place
    return files


def merged_prior(given: list[tuple[str | None, dict[str, float]]]) -> dict[str, Any]:
    by_part: dict[str | None, dict[str, float]] = {}
    for part, values in given:
        by_part.setdefault(part, {}).update(values)
    return {**by_part.pop(None, {}), **{str(part): own for part, own in by_part.items()}}


def _names(paths: list[str]) -> list[str]:
    """The files' names without folders and extensions, or with as much as tells them apart."""
    if len(paths) > 1 and "-" in paths:
        raise ValueError("standard input cannot be one of several files")
    stems = [os.path.splitext(path.rstrip(os.sep).removesuffix(".gz"))[0] for path in paths]
    for names in (list(map(os.path.basename, stems)), stems, paths):
        if len(set(names)) == len(names):
            return names
    raise ValueError(f"the file {max(paths, key=paths.count)} is given twice")


def _owner(key: str, files: Collection[str], flag: str, form: str) -> tuple[str, str]:
    """The file that an option's key is about, and the rest of the key."""
    if len(files) == 1:
        return next(iter(files)), key
    owners = [name for name in files if key.startswith(f"{name}:") and key != f"{name}:"]
    if not owners:
        raise ValueError(f"{flag} names {key!r}, but {_known(files)}; write {form}")
    name = max(owners, key=len)
    return name, key.removeprefix(f"{name}:")


def _known(files: Collection[str]) -> str:
    return f"the {'files are' if len(files) > 1 else 'file is'} called {quote_some(list(files))}"


def _settle_model(file: InputFile, for_all: str | None, several: bool) -> None:
    if file.column_models:
        other = file.model if several else for_all
        if other not in (None, "auto", "mixed"):
            raise ValueError(f"the model of a column is for --model mixed, not {other}")
        file.model = "mixed"
    elif file.model is None:
        # As in `fit`, mixed for several matrices together leaves each its own model.
        file.may_be_mixed = several and for_all == "mixed"
        file.model = None if file.may_be_mixed else for_all
