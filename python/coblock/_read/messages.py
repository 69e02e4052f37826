"""How the reader words its errors and notes.

An option is written in backticks as Python spells it, `header=True`, so that the command line can
respell it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field


class ReadError(ValueError):
    """The file cannot be read as it is, or not with these options."""


@dataclass
class Remarks:
    """What the reader chose (notes) and what it suspects (warnings)."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    form: str = ""  # how the table is laid out, for the first note


def quote(text: str) -> str:
    """A user's text, shortened and with control characters escaped."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def quote_some(texts: Sequence[str], most: int = 6) -> str:
    return ", ".join(map(quote, texts[:most])) + (", ..." if len(texts) > most else "")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
