"""The saved fit: one JSON document that Python and R both read. See docs/saved-format.md."""

from __future__ import annotations

import base64
import json
import math
import numbers
import os
from pathlib import Path
from typing import Any

import numpy as np

from coblock._atomic import write_atomically
from coblock._engine import Record, fits_int32
from coblock._fit import Fit

_FORMAT = "coblock-fit"
_FORMAT_VERSION = 1

# How each field is stored. A field that is not listed is ignored, so that a later release may add
# one without a new format version.
_PAIR = "pair"
_FIT = {
    "version": "text",
    "row_labels": "integers",
    "col_labels": "integers",
    "n_clusters": _PAIR,
    "icl": "number",
    "prior": "numbers by name",
    "alpha": "number",
    "beta": "number",
    "seed": "count",
    "run_icls": "numbers",
    "trace": {"icl": "numbers", "n_row_clusters": "integers", "n_col_clusters": "integers"},
    "options": {
        "search": "text",
        "effort": "number",
        "runs": "count",
        "max_clusters": _PAIR,
        "n_clusters": _PAIR,
        "init": "text",
        "prune_threshold": "number or null",
        "prune_after": "count",
    },
}
_DATA = {
    "shape": _PAIR,
    "model": "text",
    "model_reason": "text",
    "absent": "text",
    "background": "text",
    "indptr": "<i4",
    "indices": "<i4",
    "values": "<f8",
    "categories": "categories",
}
_PACKED = ("indptr", "indices", "values")


def save(fit: Fit, path: str | os.PathLike[str]) -> None:
    packed = {
        field: base64.b64encode(fit._data[field].astype(_DATA[field], copy=False)).decode()
        for field in _PACKED
        if fit._data[field] is not None
    }
    document = {
        "format": _FORMAT,
        "format_version": _FORMAT_VERSION,
        "fit": _to_json(fit._record),
        "data": _to_json(fit._data | packed),
        "row_names": _names_to_json(fit.row_names),
        "col_names": _names_to_json(fit.col_names),
    }
    text = json.dumps(document, ensure_ascii=False, allow_nan=False) + "\n"
    # A lone surrogate in a name has no UTF-8 form; this writes it as a JSON escape.
    write_atomically(path, text.encode(errors="backslashreplace"))


def load(path: str | os.PathLike[str]) -> Fit:
    """Read a fit that `Fit.save` or R's `lbm_save` wrote. Loading runs no code from the file.

    Raises
    ------
    ValueError
        If the file is truncated, damaged, not a saved fit, or in a newer format.

    Examples
    --------
    >>> import coblock
    >>> fit = coblock.fit(coblock.datasets.house_votes().y, seed=1)
    >>> fit.save("votes.json")
    >>> coblock.load("votes.json").icl == fit.icl
    True
    """
    name = os.fspath(path)
    document = _parse(Path(path).expanduser(), name)
    version = document.get("format_version", 0)
    if _is_number(version) and version > _FORMAT_VERSION:
        raise ValueError(
            f"{name} has format version {version}, which is newer than the version "
            f"{_FORMAT_VERSION} that this coblock reads; upgrade coblock"
        )
    try:
        if not _is_number(version) or version != _FORMAT_VERSION:
            raise ValueError(f"format_version must be {_FORMAT_VERSION}")
        record, data = _read(document, "fit", _FIT, ""), _read(document, "data", _DATA, "")
        fit = Fit(
            record,
            data,
            _read_names(document, "row_names", data["shape"][0]),
            _read_names(document, "col_names", data["shape"][1]),
        )
        fit._call("check_fit")
    except ValueError as error:
        raise ValueError(f"{name} is a damaged coblock fit: {error}") from None
    return fit


def _to_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _to_json(field) for key, field in value.items()}
    if isinstance(value, np.ndarray):
        return value.tolist()
    # JSON has no infinity; only prune_threshold can be one.
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _names_to_json(names: list[Any] | None) -> list[Any] | None:
    if names is None:
        return None
    return [
        int(name) if isinstance(name, numbers.Integral) and type(name) is not bool else str(name)
        for name in names
    ]


def _parse(path: Path, name: str) -> Record:
    foreign = ValueError(f"{name} is not a saved coblock fit")
    with path.open("rb") as file:
        # A large file of another kind is refused without reading it all.
        head = file.read(4096)
        if not head:
            raise ValueError(f"{name} is empty, not a saved coblock fit")
        if not head.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"{"):
            raise foreign
        content = head + file.read()
    try:
        document = json.loads(content.decode("utf-8-sig"))
    except (ValueError, RecursionError) as error:
        raise ValueError(
            f"{name} is truncated, damaged or not a saved coblock fit: it is not valid JSON "
            f"({error})"
        ) from None
    if document.get("format") != _FORMAT:
        raise foreign
    return document


def _read(record: Record, field: str, kind: Any, parent: str) -> Any:
    where = parent + field
    if field not in record:
        raise ValueError(f"{where} is missing")
    value = record[field]
    if isinstance(kind, dict):
        if not isinstance(value, dict):
            raise ValueError(f"{where} must be an object")
        return {name: _read(value, name, inner, f"{where}.") for name, inner in kind.items()}
    try:
        return _convert(value, kind)
    except (TypeError, ValueError, OverflowError):
        wanted = "base64" if field in _PACKED else kind
        raise ValueError(f"{where} is not valid: expected {wanted}") from None


def _convert(value: Any, kind: str) -> Any:
    if value is None and kind in ("<f8", "categories", "number or null"):
        return math.inf if kind == "number or null" else None
    if kind == "text" and _is_text(value):
        return value
    if kind in ("<i4", "<f8") and isinstance(value, str):
        return np.frombuffer(base64.b64decode(value, validate=True), kind)
    if kind in ("number", "number or null") and _is_number(value) and math.isfinite(value):
        return float(value)
    if kind == "count" and _is_number(value) and 0 <= value < 2**53 and value == int(value):
        return float(value)
    if kind == "numbers by name" and isinstance(value, dict):
        return {name: _convert(number, "number") for name, number in value.items()}
    # No array of a fit is empty: where there is nothing to list, the field is null.
    if not isinstance(value, list) or not value:
        raise TypeError
    if kind == "categories" and all(map(_is_text, value)):
        return value
    if set(map(type, value)) <= {int, float} and np.isfinite(array := np.array(value, float)).all():
        if kind in ("numbers", "categories"):
            return array
        whole = fits_int32(array) and (array == np.floor(array)).all()
        if whole and (kind == "integers" or (kind == _PAIR and len(array) == 2)):
            return array.astype(np.int32)
    raise ValueError


def _read_names(document: Record, field: str, size: int) -> list[Any] | None:
    names = document.get(field)
    if names is None:
        return None
    if not isinstance(names, list) or len(names) != size or set(map(type, names)) - {str, int}:
        raise ValueError(f"{field} must be {size} strings or integers")
    return names


def _is_number(value: Any) -> Any:
    return type(value) in (int, float)


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and value.encode(errors="replace").decode() == value
