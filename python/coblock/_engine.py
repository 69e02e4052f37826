"""The one door to the C++ engine. docs/engine-commands.md lists its commands."""

from __future__ import annotations

import math
import numbers
import secrets
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from coblock import _native
from coblock._columns import plain_column
from coblock._shutdown import stopped_at_exit

Record = dict[str, Any]
Monitor = Callable[[float], object]

_DEEPEST_NESTING = 8
_INT32_MAX = 2**31 - 1


def call(command: str, monitor: Monitor | None = None, /, **arguments: Any) -> Record:
    """Run a command. `monitor` gets the share of the work that is done, and stops it by raising."""
    plain = {name: _plain(value, name, 0) for name, value in arguments.items()}
    with stopped_at_exit(monitor) as watched:
        return _native.call(command, plain, watched) or {}


def resolve_seed(seed: Any) -> Any:
    """The user's seed, or one from the system."""
    return secrets.randbelow(2**53) if seed is None else seed


def fits_int32(array: np.ndarray) -> bool:
    """Whether whole numbers can go as int32, whose lowest value means missing to the engine."""
    return array.size == 0 or (int(array.min()) >= -_INT32_MAX and int(array.max()) <= _INT32_MAX)


def _plain(value: Any, name: str, depth: int) -> Any:
    if value is None or isinstance(value, str):
        return value
    if value is pd.NA:
        return None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, numbers.Real):
        try:
            return float(value)
        except OverflowError:
            return -math.inf if value < 0 else math.inf
    if depth > _DEEPEST_NESTING:
        raise ValueError(f"{name} is nested too deeply")
    if isinstance(value, Mapping):
        return {str(key): _plain(item, name, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item, name, depth + 1) for item in value]
    value = plain_column(value)
    if isinstance(value, np.ndarray | pd.Series | pd.Index):
        return _plain_array(np.asarray(value), name, depth)
    raise TypeError(f"{name} cannot be of type {type(value).__name__}")


def _plain_array(array: np.ndarray, name: str, depth: int) -> Any:
    if array.ndim != 1 or array.dtype.kind not in "iuf":
        return _plain(array.tolist(), name, depth + 1)
    narrow = array.dtype == np.int32 or (array.dtype.kind != "f" and fits_int32(array))
    return np.require(array, np.int32 if narrow else np.float64, ["C_CONTIGUOUS", "ALIGNED"])
