"""The R that runs inside this process.

Only rpy2's low level is used. It converts nothing by itself, so a user's own converters and ours
cannot disturb each other.
"""

from __future__ import annotations

import importlib.metadata
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

from coblock.r import _setup

# Where install() has put the package. R may not search there, or not have at its start.
_libraries: list[str] = []
_starting = threading.Lock()


def install(library: str | os.PathLike[str] | None = None) -> Path:
    """Build the R package from the sources that came with this Python package.

    It takes about a minute and downloads nothing. It needs R with a C++17 compiler and the R
    packages cpp11, jsonlite and Matrix, but not rpy2.

    Parameters
    ----------
    library : path, optional
        The R library to install into. By default the first writable one of `R_LIBS`, or else the
        user's own, which is created if need be.

    Returns
    -------
    Path
        The library.

    Raises
    ------
    SetupError
        If something is missing; the message gives the command that mends it.
    """
    target = _setup.build_package(library)
    _libraries.insert(0, str(target))
    if _start.cache_info().currsize:
        with _start()[0].openrlib.rlock:
            helper("unload")()
    return target


@contextmanager
def session() -> Iterator[Any]:
    """`rpy2.rinterface`, with the R package attached and R held for this thread."""
    with _starting:
        r, _ = _start()
    with r.openrlib.rlock:
        wanted = importlib.metadata.version("coblock")
        found = list(helper("find_version")(r.StrSexpVector(_libraries)))
        if found != [wanted]:
            raise _setup.package_trouble(found[0] if found else None, wanted)
        helper("attach_package")()
        yield r


def helper(name: str) -> Any:
    """A function of bridge.R."""
    return _start()[1][name]


def call_public(r: Any, function: str, arguments: Any) -> Any:
    """Call a function of the R package. Its conditions become Python's."""
    with _console_on_stderr(), _interruptible(r) as interrupts:
        value, failure, message, warned = helper("attempt")(function, arguments)
    if interrupts or failure[0] == "interrupt":
        raise KeyboardInterrupt
    for text in warned:
        warnings.warn(text, RuntimeWarning, stacklevel=4)
    if failure[0] == "refusal":
        raise ValueError(message[0])
    if failure[0]:
        raise RuntimeError(f"{function} failed in R: {message[0]}")
    return value


@cache
def _start() -> tuple[Any, Any]:
    if "rpy2.rinterface" not in sys.modules:
        _setup.r_program("R")
    try:
        with warnings.catch_warnings(), _library_path_kept():
            # rpy2 warns of each environment variable that R's start-up sets.
            warnings.simplefilter("ignore")
            import rpy2.rinterface as r

            if not r.embedded.isready():
                r.initr()
            helpers = r.baseenv["new.env"](parent=r.baseenv)
    except Exception as error:  # cffi, ctypes and rpy2 each have their own kinds
        raise _setup.rpy2_trouble(error) from error
    code = (resources.files("coblock.r") / "bridge.R").read_text(encoding="utf-8")
    r.baseenv["eval"](r.baseenv["str2expression"](code), helpers)
    return r, helpers


@contextmanager
def _library_path_kept() -> Iterator[None]:
    """R puts the system's folders first, where a child process would find the wrong libpython."""
    before = os.environ.get("LD_LIBRARY_PATH")
    try:
        yield
    finally:
        if before is None:
            os.environ.pop("LD_LIBRARY_PATH", None)
        else:
            os.environ["LD_LIBRARY_PATH"] = before


@contextmanager
def _console_on_stderr() -> Iterator[None]:
    """rpy2 would log each piece of the progress bar as a warning."""
    from rpy2.rinterface_lib import callbacks

    def write(s: str) -> None:
        print(s, end="", file=sys.stderr, flush=True)

    before, callbacks.consolewrite_warnerror = callbacks.consolewrite_warnerror, write
    try:
        yield
    finally:
        callbacks.consolewrite_warnerror = before


@contextmanager
def _interruptible(r: Any) -> Iterator[list[int]]:
    """Passes Ctrl-C on to R. Python's handler would raise in a callback, where that is lost."""
    interrupts: list[int] = []
    flag = "UserBreak" if os.name == "nt" else "R_interrupts_pending"

    def tell_r(number: int, _: Any) -> None:
        interrupts.append(number)
        setattr(r.openrlib.rlib, flag, 1)

    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield interrupts
        return
    signal.signal(signal.SIGINT, tell_r)
    try:
        yield interrupts
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if interrupts:
            setattr(r.openrlib.rlib, flag, 0)
