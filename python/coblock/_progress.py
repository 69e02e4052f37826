"""The progress bar of long commands."""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from coblock._engine import Monitor

# Unless a bar was asked for, work that ends sooner than this shows none.
_QUIET_SECONDS = 1.0


@contextmanager
def progress_bar(progress: bool | None, title: str) -> Iterator[Monitor | None]:
    """A monitor that draws a bar: always, never or (None) for long work that someone watches."""
    if progress is not None and not isinstance(progress, bool | np.bool_):
        raise TypeError(f"progress must be True, False or None, not {progress!r}")
    if not (_someone_watches() if progress is None else progress):
        yield None
        return
    bar = _open_bar(title, keep=True) if progress else None
    due = time.monotonic() + _QUIET_SECONDS

    def show(share_done: float) -> None:
        nonlocal bar
        if bar is None and time.monotonic() >= due:
            bar = _open_bar(title, keep=False, initial=min(share_done, 1.0))
        if bar is not None:
            bar.n = min(max(share_done, bar.n), 1.0)
            bar.refresh()

    try:
        yield show
        if bar is not None:
            show(1.0)
    finally:
        if bar is not None:
            bar.close()


def _someone_watches() -> bool:
    in_notebook = "ipykernel" in sys.modules
    return in_notebook or getattr(sys.stderr, "isatty", lambda: False)()


def _open_bar(title: str, keep: bool, initial: float = 0.0) -> Any:
    with warnings.catch_warnings():
        # In a notebook without widgets tqdm warns, then draws a text bar, which is fine.
        warnings.filterwarnings("ignore", message="IProgress not found")
        from tqdm.auto import tqdm

    layout = "{l_bar}{bar}| {elapsed}<{remaining}"
    return tqdm(desc=title, total=1.0, initial=initial, leave=keep, bar_format=layout)
