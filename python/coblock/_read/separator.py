"""Which separator a text file uses."""

from __future__ import annotations

import re
from collections import Counter
from itertools import takewhile
from statistics import median_low

from . import words
from .options import WHITESPACE

# Rarer in names comes first: where every line has both a tab and a comma, the tab separates.
SEPARATORS = {
    "\t": "tabs",
    "::": "'::'",
    ";": "semicolons",
    "|": "'|'",
    ",": "commas",
    WHITESPACE: "white space",
}
EXCEL_HINT = re.compile(r'"?sep=([^"\n])"?\n')


def find_separator(start: str, skip: int) -> str:
    """The separator that most of the first lines have, unless another one uncovers numbers."""
    if hint := EXCEL_HINT.match(start):
        return hint[1]
    lines = start.split("\n")
    lines = [line for line in lines[skip:] or lines[-200:] if line.strip()]
    heading = "".join(list(takewhile(lambda line: line[0] == "#", lines))[-1:])
    lines = [line for line in lines if not line.startswith(words.COMMENT_MARKS)] or lines
    lines = [re.sub(r'"[^"]*"', _mask, line[:5000]).strip(" ") for line in lines[:200]]
    presence = {sep: sum(len(_split(line, sep)) > 1 for line in lines) for sep in SEPARATORS}
    found = [sep for sep in SEPARATORS if presence[sep] >= max(1, len(lines) / 2)]
    marks = [sep for sep in found if sep != WHITESPACE]
    if not marks:
        # A long title block can outnumber the lines of a small table.
        last = [sep for sep in SEPARATORS if presence[sep] > 1 and sep in lines[-1]]
        marks = [sep for sep in last if sep != WHITESPACE and not found]
        return marks[0] if marks else WHITESPACE if found else ","
    # A header such as '#OTU ID,a,b,taxonomy' tells the separator from a lineage's semicolons.
    headed = [sep for sep in marks if heading.count(sep) == lines[0].count(sep) > 1]
    best = max(marks, key=lambda sep: (presence[sep], sep in headed and heading[1] != " "))
    texts = {sep: median_low(_count_texts(line, sep) for line in lines[-20:]) for sep in found}
    plainest = min(found, key=texts.__getitem__)
    widths = {sep: Counter(len(_split(line, sep)) for line in lines[-20:]) for sep in found}
    width, agreeing = widths[plainest].most_common(1)[0]
    # 'Fungi;Boletus,3,0' has commas, but 'ann;oak;2,5' has semicolons and a decimal comma.
    uncovers = texts[plainest] <= (width > 2) and texts[plainest] < texts[best]
    return plainest if uncovers and agreeing >= max(widths[best].values()) else best


def _mask(quoted: re.Match[str]) -> str:
    return "0" if words.is_number(quoted[0][1:-1]) else "text"


def _split(line: str, sep: str) -> list[str]:
    return re.split("[ \t]+", line) if sep == WHITESPACE else line.split(sep)


def _count_texts(line: str, sep: str) -> int:
    return sum(words.is_word(field.strip()) for field in _split(line, sep))
