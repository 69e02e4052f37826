"""Stops the commands of daemon threads when Python exits.

Left running, they would crash the process as it frees the memory that they work on.
"""

from __future__ import annotations

import atexit
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_Monitor = Callable[[float], object]

_exiting = threading.Event()
_running: set[threading.Event] = set()  # each is set when its command has ended


@contextmanager
def stopped_at_exit(monitor: _Monitor | None) -> Iterator[_Monitor | None]:
    """The monitor for a command on this thread."""
    if threading.current_thread() is threading.main_thread():
        yield monitor
        return

    def watch(share_done: float) -> None:
        _leave_if_exiting()
        if monitor is not None:
            monitor(share_done)

    ended = threading.Event()
    _running.add(ended)
    try:
        _leave_if_exiting()
        yield watch
    finally:
        _running.discard(ended)
        ended.set()


def _leave_if_exiting() -> None:
    if _exiting.is_set():
        raise SystemExit  # which ends a thread quietly


@atexit.register
def _stop_commands() -> None:
    _exiting.set()
    for ended in _running.copy():
        ended.wait()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_running.clear)
