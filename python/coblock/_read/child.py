"""Runs a library in a process of its own, since a damaged file can crash it or make it spin."""

from __future__ import annotations

import faulthandler
import os
import pickle
import signal
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn, TypeVar

T = TypeVar("T")


class CrashError(Exception):
    """The work ended with neither a result nor an error."""


def run_apart(work: Callable[[], T], cpu_seconds: float) -> T:
    if not hasattr(os, "fork"):
        return work()
    source, sink = os.pipe()
    with warnings.catch_warnings():
        # It warns of threads, which the work leaves alone.
        warnings.simplefilter("ignore", DeprecationWarning)
        child = os.fork()
    if not child:
        _serve(work, cpu_seconds, sink)
    os.close(sink)
    try:
        with open(source, "rb") as pipe:
            result, error = pickle.load(pipe)
    except (EOFError, pickle.UnpicklingError):
        raise CrashError from None
    finally:
        with suppress(ChildProcessError, ProcessLookupError):  # a host may reap children itself
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    if error is not None:
        raise error
    return result


def _serve(work: Callable[[], Any], cpu_seconds: float, sink: int) -> NoReturn:
    try:
        import resource  # Windows has none

        faulthandler.disable()
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for number in (signal.SIGPROF, signal.SIGSEGV):  # an embedded R has handlers of its own
            signal.signal(number, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
        try:
            outcome: tuple[Any, Exception | None] = work(), None
        except Exception as error:
            outcome = None, error
        with open(sink, "wb") as pipe:
            pickle.dump(outcome, pipe, pickle.HIGHEST_PROTOCOL)
    finally:
        os._exit(0)
