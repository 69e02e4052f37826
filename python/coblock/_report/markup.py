"""Every text that comes from the user enters the page through this module."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def text(value: Any) -> str:
    """Safe between tags and inside a quoted attribute."""
    return escape(_CONTROL.sub(" ", str(value)))


def definitions(facts: Mapping[str, str]) -> str:
    items = (f"<dt>{text(name)}</dt><dd>{text(fact)}</dd>" for name, fact in facts.items())
    return f"<dl>{''.join(items)}</dl>"


def table(header: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{text(cell)}</{tag}>' for cell in cells)}</tr>"

    body = line("th", header) + "".join(line("td", cells) for cells in lines)
    return f'<div class="scroll"><table>{body}</table></div>'


def embedded(name: str, content: Any) -> str:
    """Data for the page's script."""
    encoded = json.dumps(content, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{encoded}</script>'
