"""Writes and reads the file of a saved fit, whose format is the engine's: docs/saved-format.md."""

from __future__ import annotations

import json
import numbers
import os
from pathlib import Path
from typing import Any

import numpy as np

from coblock._atomic import write_atomically
from coblock._engine import Record, call
from coblock._fit_record import FitRecord
from coblock._wording import as_text

_START_BYTES = 4096


def write_fit(fit: FitRecord, path: str | os.PathLike[str]) -> None:
    saved = fit._call("save", row_names=_as_json(fit.row_names), col_names=_as_json(fit.col_names))
    write_atomically(path, saved["text"])


def read_fit(path: str | os.PathLike[str]) -> tuple[Record, Record, Any, Any]:
    """The fit's record, its data, and its row and column names."""
    name = as_text(os.fspath(path))
    with Path(path).expanduser().open("rb") as file:
        # A large file of another kind is refused without reading it all.
        start = file.read(_START_BYTES)
        call("check_file_start", name=name, content=_as_content(start))
        content = _as_content(start, file.read())
    found = call("load", name=name, content=content)
    return (
        found["fit"],
        found["data"],
        json.loads(found["row_names"]),
        json.loads(found["col_names"]),
    )


def _as_content(*parts: bytes) -> np.ndarray:
    """The engine takes bytes four to an integer, filled up with spaces."""
    return np.frombuffer(b"".join([*parts, b" " * (-sum(map(len, parts)) % 4)]), np.int32)


def _as_json(names: list[Any] | None) -> str | None:
    if names is None:
        return None
    plain = [
        int(name) if isinstance(name, numbers.Integral) and type(name) is not bool else str(name)
        for name in names
    ]
    return as_text(json.dumps(plain, ensure_ascii=False))
