"""Whether lines list items, each as many as it has, rather than fill columns."""

from __future__ import annotations

import re
from collections import Counter

from . import words
from .messages import ReadError
from .preamble import Row, is_comment

_USUAL_WIDTH = 0.7  # the share of lines with one width that makes them a table
_SLIPS = 0.1  # the share of baskets that may list an item twice
_WORDS = 0.95  # the share of items that must be words, unless all are whole numbers


def refuse_baskets(top: list[Row]) -> None:
    lines = [fields for _, fields in top if not is_comment(fields)]
    # Names such as item1, item2 and item3 say nothing of what a column holds.
    stems = {re.sub(r"\d+$", "", name) for name in lines[0][1:]} if lines else set()
    has_header = len(stems) == 1 and len(lines[0]) > 2 and all(map(words.is_word, lines[0][1:]))
    lines = lines[has_header:]
    if not _are_baskets(lines):
        return
    counts = Counter(item for fields in lines for item in fields)
    has_names = len(lines) > 2 and all(counts[fields[0]] == 1 for fields in lines)
    raise ReadError(
        'the lines list different numbers of items, as baskets do. Pass `layout="baskets"`'
        + ", `header=True`" * has_header
        + ", `row_names=True`" * has_names
        + '; or, if each column is a variable, `layout="matrix"`'
    )


def _are_baskets(lines: list[list[str]]) -> bool:
    baskets = [[item for item in fields if item] for fields in lines]
    sizes = Counter(map(len, baskets))
    is_padded = len(set(map(len, lines))) == 1
    # A table has a usual width, gaps anywhere, and values that recur within a line.
    if len(sizes) < 2 + is_padded or max(sizes.values()) > _USUAL_WIDTH * len(lines):
        return False
    if any("" in fields[: len(items)] for fields, items in zip(lines, baskets, strict=True)):
        return False
    if sum(len(set(items)) < len(items) for items in baskets) > _SLIPS * len(lines):
        return False
    items = [item for basket in baskets for item in basket]
    later = [item for basket in baskets for item in basket[1:]]  # the first may be an id
    are_words = sum(map(words.is_word, later)) > _WORDS * len(later)
    if not are_words and (is_padded or len(sizes) < 3 or words.whole_numbers(items) is None):
        return False
    # An item turns up in any place, and a header's names nowhere else.
    counts = Counter(items)
    places = {(item, at) for basket in baskets for at, item in enumerate(basket)}
    is_header = len(baskets[0]) == max(sizes) and all(counts[item] == 1 for item in baskets[0])
    return len(places) > len(counts) and not is_header
