"""Notes and messages on standard error, with options spelt as the command takes them."""

from __future__ import annotations

import io
import re
import shlex
import sys

# The reader writes `header=True`; the engine writes model="poisson".
_OPTION = re.compile(r'`([a-z_]+)=("[^"`]*"|\w+)`|\b(model|absent|search|init|repeats)=("\w+")')


def tolerate_any_encoding() -> None:
    """A name that the terminal cannot show must not cost the result."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def as_flags(message: str, prefix: str = "") -> str:
    def respell(found: re.Match[str]) -> str:
        return _flag(found[1] or found[3], found[2] or found[4], prefix)

    return _OPTION.sub(respell, message)


def _flag(name: str, value: str, prefix: str) -> str:
    first_column = " 1" if (name, value) == ("row_names", "True") else ""
    name = prefix + name.replace("_", "-")
    if value in ("True", "False"):
        return {"True": f"--{name}", "False": f"--no-{name}"}[value] + first_column
    text = value.strip('"')
    return f"--{name}{'=' if text.startswith('-') else ' '}{shlex.quote(text)}"


def say(message: str) -> None:
    print(as_flags(message), file=sys.stderr, flush=True)


def warn(message: str) -> None:
    say(f"warning: {message}")
