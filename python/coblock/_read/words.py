"""What a single cell or column name looks like."""

from __future__ import annotations

import re
from collections.abc import Sequence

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

_FROM = {"source", "src", "from", "row", "rows", "i", "fromnode"}
_TO = {"target", "dst", "dest", "destination", "to", "col", "cols", "column", "j", "tonode"}
# fmt: off
_NODE_NOUNS = {
    "user", "item", "movie", "film", "product", "customer", "doc", "document", "term", "word",
    "plant", "pollinator", "visitor", "host", "parasite", "site", "species", "sample", "gene",
    "taxon", "author", "paper", "actor", "member", "person", "event", "group", "song", "artist",
    "book", "tag", "node", "name", "subject", "respondent", "student", "patient", "cell", "insect",
    "animal", "predator", "prey", "country", "company", "firm", "director", "drug", "page",
    "otu",
}
_VALUE_NOUNS = {
    "value", "val", "weight", "count", "n", "freq", "frequency", "rating", "score", "visit",
    "abundance", "quantity", "qty", "amount", "play", "interaction",
}
# fmt: on
_TIME_NOUNS = {"time", "timestamp", "stamp", "date", "datetime", "ts", "epoch", "unixtime"}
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


def _terms(name: str) -> list[str]:
    """The lower-case words of a column name such as userId, user_id or 'User ID'."""
    return re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", name).lower())


def _stem(name: str) -> str:
    return "".join(_terms(name)).removesuffix("id")


def _among(term: str, nouns: set[str]) -> bool:
    return term in nouns or term.removesuffix("s") in nouns


def names_ids(name: str) -> bool:
    """Is this a usual name for a column of node ids? 'item3' is not: it is one item's column."""
    terms = _terms(name)
    if not terms or (re.search(r"\d", name) and terms not in (["node"], ["id"])):
        return False
    return terms[-1] in ("id", "name") or _among(_stem(name), _NODE_NOUNS | _FROM | _TO)


def names_source(name: str) -> bool:
    return names_ids(name) and _stem(name) in _FROM


def names_target(name: str) -> bool:
    return names_ids(name) and _stem(name) in _TO


def names_values(name: str) -> bool:
    return not re.search(r"\d", name) and any(_among(t, _VALUE_NOUNS) for t in _terms(name)[-1:])


def names_time(name: str) -> bool:
    terms = _terms(name)
    return bool(terms) and (terms[-1] in _TIME_NOUNS or terms[1:] == ["at"])


def names_period(name: str) -> bool:
    return name.lower() in ("year", "month", "week", "day") or names_time(name)


def names_serial(name: str) -> bool:
    return name.lower() in _SERIAL_NAMES


def names_remarks(name: str) -> bool:
    return _among(name.lower(), {"remark", "note", "comment", "description"})


def names_total(name: str) -> bool:
    pattern = r"((grand|row|col|column)[ _.]?)?(totals?|totale|totaal|sums?|summe|gesamt|合计):?"
    return re.fullmatch(pattern, name.lower()) is not None
