"""Where the table starts: below comments, titles and export details."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from . import words
from .header import clearly_header

Row = tuple[int, list[str]]  # a line's number and its fields

_MAX_TITLE_LINES = 40


@dataclass
class Start:
    index: int  # of the table's first row
    width: int  # the usual number of fields


def is_comment(fields: list[str]) -> bool:
    return fields[0].startswith(words.COMMENT_MARKS)


def find_start(rows: list[Row], spaced: bool, skip_given: bool) -> Start:
    """`spaced` says that white space separates, so that a title's words count as fields."""
    plain = [fields for _, fields in rows if not is_comment(fields)] or [rows[-1][1]]
    # Lines further down weigh more, which breaks the ties of a small table with a title.
    votes = Counter(map(len, reversed(plain)))
    width = votes.most_common(1)[0][0]
    if len(votes) > 1 and max(votes.values()) == 1:
        width = len(plain[1])
    if skip_given:
        return Start(0, width)
    at = titles = 0
    while at < len(rows) - 1 and titles < _MAX_TITLE_LINES:
        if is_comment(rows[at][1]):
            if _marked_but_in_table(rows, at, width, spaced):
                break
        elif _is_title(rows, at, width, spaced):
            titles += 1
        else:
            break
        at += 1
    return Start(at, width)


def _body(rows: list[Row], at: int, width: int) -> list[list[str]]:
    return [fields for _, fields in rows[at + 1 : at + 60] if len(fields) == width]


def _heads_table(rows: list[Row], at: int, width: int) -> bool:
    fields = rows[at][1]
    if len(fields) == width - 1:
        fields = ["", *fields]
    return len(fields) == width and clearly_header(fields, _body(rows, at, width))


def _marked_but_in_table(rows: list[Row], at: int, width: int, spaced: bool) -> bool:
    """Is this line a header such as '#OTU ID', or data such as a hashtag?"""
    fields = rows[at][1]
    if len(fields) != width or width == 1 or not any(fields[1:]):
        return False
    prose = fields[0][1:2] in (" ", "#", "%", "`") or (spaced and len(fields[0]) == 1)
    if not prose and _marked_rows_follow(rows, at, width):
        return True
    if (prose and spaced) or is_comment(rows[at + 1][1]) or _heads_table(rows, at + 1, width):
        return False
    sentence = prose and any(" " in field for field in fields[1:])
    is_data = not (prose or spaced) and any(map(words.is_number, fields[1:]))
    return is_data or (not sentence and _heads_table(rows, at, width))


def _marked_rows_follow(rows: list[Row], at: int, width: int) -> bool:
    """Do rows start with the mark right down the table, with no header on the way?"""
    marks = [is_comment(fields) for _, fields in rows[at:]]
    if all(marks):
        return True
    first_plain = marks.index(False)
    return any(marks[first_plain:]) and not _heads_table(rows, at + first_plain, width)


def _is_title(rows: list[Row], at: int, width: int, spaced: bool) -> bool:
    fields = rows[at][1]
    filled = [field for field in fields if field]
    if not any(map(words.is_word, filled)):
        return False
    full = len(filled) >= width or (len(filled) == width - 1 and not fields[0])
    if len(filled) == 1 and not full:
        # Under a full-width line with one name, data means a row whose cells are all empty.
        return len(fields) != width or " " in filled[0] or _header_follows(rows, at, width, True)
    fits = len(fields) in (width - 1, width) or (len(fields) > width >= len(filled) and full)
    if not fits:
        numbers = sum(map(words.is_value, filled))
        sentence = numbers <= len(filled) / 2 and (spaced or len(filled) <= width / 2)
        return sentence or _gap_follows(rows, at) or _header_follows(rows, at, width, False)
    if _gap_follows(rows, at) or spaced or not full:
        return _header_follows(rows, at, width, False)
    # 'Visits, 2020' above 'plant,visitor'. In a wider table a second wordy line holds units.
    following = rows[at + 1][1]
    return (
        width <= 3 and all(map(words.names_ids, following[:2])) and not words.names_ids(filled[0])
    )


def _gap_follows(rows: list[Row], at: int) -> bool:
    """Does an empty line end the short block of lines that this one is in?"""
    block = rows[at : at + 8]
    for (line, fields), (next_line, _) in pairwise(block):
        if len(fields) != len(rows[at][1]):
            return False
        if next_line > line + 1 + sum(field.count("\n") for field in fields):
            return True
    return False


def _header_follows(rows: list[Row], at: int, width: int, or_gap: bool) -> bool:
    if or_gap and rows[at + 1][0] > rows[at][0] + 1:
        return True
    for below in range(at + 1, min(at + 12, len(rows) - 1)):
        if _heads_table(rows, below, width):
            return True
        fields = rows[below][1]
        if len(fields) == width and sum(map(words.is_value, fields)) > max(1, width / 2):
            break
    return False
