"""Names and counts as text."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from coblock._engine import call


def as_text(name: Any) -> str:
    """Text that the engine takes: a lone surrogate, which has no UTF-8 form, becomes an escape."""
    text = str(name)
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def short_names(names: Iterable[Any]) -> list[str]:
    """Each name on one short line, with nothing in it that a terminal would obey."""
    return call("short_names", names=list(map(as_text, names)), threads=1)["names"]


def counted(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"
