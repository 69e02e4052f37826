"""Labels of any type, as the integers that the engine takes."""

from __future__ import annotations

from collections.abc import Mapping, Set
from typing import Any

import numpy as np
import pandas as pd

from coblock._columns import plain_column


def label_codes(labels: Any, name: str) -> np.ndarray:
    """Equal labels get equal codes, in order of first appearance."""
    labels = plain_column(labels)
    if isinstance(labels, Mapping | Set) or not pd.api.types.is_list_like(labels):
        raise TypeError(f"{name} must be a sequence of labels, not {type(labels).__name__}")
    if getattr(labels, "ndim", 1) != 1:
        raise ValueError(f"{name} must have one dimension, but has shape {labels.shape}")
    if isinstance(labels, np.ndarray):
        labels = labels if labels.dtype.kind in "iub" and labels.dtype.isnative else labels.tolist()
    if not hasattr(labels, "dtype"):
        labels = pd.Series(list(labels), dtype=object)
    try:
        codes, _ = pd.factorize(labels)
    except TypeError as error:
        raise TypeError(f"{name} must hold labels such as numbers or text ({error})") from None
    if (codes < 0).any():
        position = int(np.argmax(codes < 0)) + 1
        raise ValueError(f"{name} has a missing label at position {position} (counting from 1)")
    return codes.astype(np.int32)
