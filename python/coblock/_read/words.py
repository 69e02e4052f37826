"""What a single cell or column name looks like."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from .._engine import call

MISSING = ("na", "nan", "n/a", "?", "#n/a", "<na>", "null")
TRUE = ("true", "yes", "y", "t")
FALSE = ("false", "no", "n", "f")
COMMENT_MARKS = ("#", "%", "```")

# Loose on purpose: these sort cells into kinds, and values.py does the exact parsing.
_NUMBER = re.compile(
    r"[-+\u2212]?(\d+([.,'\u00a0\u202f]\d+)*\.?|[.,]\d+)([eE][-+]?\d+)?|[-+]?inf(inity)?",
    re.ASCII | re.IGNORECASE,
)
_WHOLE = re.compile(r"-?\d{1,18}(\.0+)?", re.ASCII)
_SCIENTIFIC = re.compile(r"\d(\.\d+)?[eE]\+[01]\d", re.ASCII)  # as NumPy and Excel write
_GROUPED = re.compile(r"\d{1,3}([.,'\s]\d{3}){2,}")
_DATE = re.compile(r"(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4})([T ]\d.*)?", re.ASCII)

_SERIAL_NAMES = {"", "id", "index", "idx", "#", "no", "nr", "unnamed: 0", "rowname", "rownames"}


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_missing(cell: str) -> bool:
    return not cell or cell.lower() in MISSING


def is_logical(cell: str) -> bool:
    return cell.lower() in TRUE + FALSE


def is_value(cell: str) -> bool:
    return is_number(cell) or is_logical(cell)


def is_word(cell: str) -> bool:
    return not (is_missing(cell) or is_value(cell))


def is_date(cell: str) -> bool:
    return _DATE.fullmatch(cell) is not None


def is_time_stamp(cell: str) -> bool:
    """Seconds or milliseconds since 1970 that fall between 1980 and 2100."""
    try:
        number = float(re.sub(r"\D", "", cell) if _GROUPED.fullmatch(cell) else cell)
    except ValueError:
        return False
    return 3e8 < number < 4.2e9 or 3e11 < number < 4.2e12


def whole_numbers(cells: Sequence[str]) -> list[int] | None:
    """The cells as integers, or None if any is something else."""
    numbers = []
    for cell in cells:
        if _WHOLE.fullmatch(cell):
            numbers.append(int(cell.partition(".")[0]))
        elif _SCIENTIFIC.fullmatch(cell) and float(cell).is_integer():
            numbers.append(int(float(cell)))
        else:
            return None
    return numbers


def plain(name: str) -> str:
    """'Gene ID' -> 'geneid'."""
    return re.sub(r"[\W_]", "", name.lower())


def roles(names: Sequence[str]) -> list[str]:
    """What each name says that its column holds. The engine knows, since frames need it too."""
    return call("name_roles", names=list(names), threads=1)["roles"] if names else []


@lru_cache(maxsize=1024)
def role(name: str) -> str:
    return roles([name])[0]


def names_ids(name: str) -> bool:
    return role(name) in ("ids", "source", "target")


def names_values(name: str) -> bool:
    return role(name) in ("values", "ratings", "effort")


def names_time(name: str) -> bool:
    return role(name) == "time"


def names_period(name: str) -> bool:
    return name.lower() in ("year", "month", "week", "day") or names_time(name)


def names_serial(name: str) -> bool:
    return name.lower() in _SERIAL_NAMES


def names_remarks(name: str) -> bool:
    return name.lower().removesuffix("s") in ("remark", "note", "comment", "description")


def names_total(name: str) -> bool:
    return role(name) == "total"
