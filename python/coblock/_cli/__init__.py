"""The `coblock` command. Whatever goes wrong ends here, as one message and an exit status."""

from __future__ import annotations

import os
import signal
import sys
import warnings
from collections.abc import Sequence

from coblock._cli import commands, console
from coblock._cli.arguments import parse

_ERROR = 2  # as argparse; 1 is kept for languages that differ
_INTERRUPTED = 128 + signal.SIGINT
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    console.tolerate_any_encoding()
    request = parse(sys.argv[1:] if argv is None else argv)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", RuntimeWarning)  # chains that disagree
            warnings.showwarning = lambda message, *_, **__: console.warn(str(message))
            status = getattr(commands, request.command)(request)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        console.say("coblock: interrupted")
        return _INTERRUPTED
    except BrokenPipeError:
        # As in `coblock fit ... | head`. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        console.say(f"coblock: error: {_describe(error)}")
        return _ERROR


def _describe(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "there is not enough memory for this file and these options"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, ValueError | TypeError | ImportError | RuntimeError | OSError):
        return str(error)
    return (
        f"unexpected {type(error).__name__}: {error}. For a bug report, "
        "'python -X dev -m coblock ...' shows where it arose"
    )
