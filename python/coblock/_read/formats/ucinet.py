"""UCINET's DL: a header of keywords and labels, then DATA: and a matrix or lists."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._edges import Nodes, combine_edges
from ..._table import Table
from ..fields import Records
from ..file import File
from ..grid import Grid
from ..messages import ReadError, quote
from ..names import told_apart
from . import entries

_OPENING = re.compile(r"\s*dl[\s,]+(n[rcm]?[\s=]+\d|format[\s=]|labels\b)", re.IGNORECASE)
_DATA = re.compile(r"(?i)(?<!\S)data[ \t]*:")
_TOKEN = re.compile(r'"[^"\n]*"|[^\s,=]+')
_COMMAS = re.compile(r'("[^"\n]*")|,')
_LABELS = re.compile(
    r"(?i)(?<![^\s,])(?:(row|col|column|matrix|level)\s+)?labels(\s+embedded[ \t]*:?|\s*:)"
)
_SETTING = re.compile(r"(?i)(?<![^\s,])(n[rcm]?|format|diagonal)(?:\s*=\s*|\s+)(\w+)")
_SIDES = {"row": (0,), "col": (1,), "column": (1,), "": (0, 1)}
_FORMS = {"fm": "fullmatrix", "el1": "edgelist1", "el2": "edgelist2", "edgelist": "edgelist1"}
_FORMS |= {"nl1": "nodelist1", "nl2": "nodelist2", "nodelist": "nodelist1"}


@dataclass
class _Side:
    size: int
    labels: list[str] = field(default_factory=list)
    is_embedded: bool = False


def announces(file: File) -> bool:
    return _OPENING.match(file.start) is not None


def read(file: File) -> Table:
    header, body = _split(file)
    form, rows, cols = _parse_header(header)
    if form == "fullmatrix":
        return _full_matrix(body, rows, cols, file)
    if form.startswith("edgelist"):
        ends, values = (entries.field(body, 0), entries.field(body, 1)), entries.weights(body, file)
    else:
        ends, values = entries.heads_and_tails(body), None
    # A row with no ties, and one mode's other nodes, are named all the same.
    _take_labels(rows, entries.every_field(body) if rows is cols and values is None else None)
    _take_labels(rows, entries.field(body, 0))
    _take_labels(cols, ends[1])
    nodes = _nodes(ends[0], rows, file), _nodes(ends[1], cols, file)
    return combine_edges(*nodes, values, file.options.repeats)


def _split(file: File) -> tuple[str, Records]:
    header, blocks = "", file.text.blocks()
    for block in blocks:
        if found := _DATA.search(block):
            header += block[: found.start()]
            rest = ["\n" * header.count("\n") + block[found.end() :], *blocks]
            spaced = (_COMMAS.sub(lambda m: m[1] or " ", b) if "," in b else b for b in rest)
            return header, entries.all_records(spaced)
        header += block
    raise ReadError("the DL file has no line DATA:")


def _parse_header(header: str) -> tuple[str, _Side, _Side]:
    start, *lists = _LABELS.split(header)
    labels, embedded, keywords = {}, set[int](), start
    for owner, kind, text in zip(lists[::3], lists[1::3], lists[2::3], strict=True):
        sides = _SIDES.get((owner or "").lower(), ())
        if "embedded" in kind.lower():
            embedded.update(sides)
            keywords += " " + text
            continue
        text, *more = re.split(r"(?im)^\s*(?=(?:format|diagonal)\s*=)", text, maxsplit=1)
        keywords += " " + "".join(more)
        labels.update({side: [name.strip('"') for name in _TOKEN.findall(text)] for side in sides})
    settings = {key.lower(): value.lower() for key, value in _SETTING.findall(keywords)}
    form = settings.get("format", "fullmatrix")
    form = _FORMS.get(form, form)
    if form not in _FORMS.values() or settings.get("diagonal", "present") != "present":
        raise ReadError(
            f"the DL format {quote(form)}{' without a diagonal' * (form in _FORMS.values())} is "
            "not read; export it from UCINET as fullmatrix, edgelist2 or nodelist2"
        )
    if settings.get("nm", "1") != "1":
        raise ReadError("the DL file holds several matrices; unpack them in UCINET, one to a file")
    sizes = [settings.get(key, settings.get("n", "")) for key in ("nr", "nc")]
    if not all(re.fullmatch(r"[0-9]{1,18}", size) for size in sizes):
        raise ReadError("the DL header needs the sizes, as in NR=4 NC=3")
    rows, cols = (_Side(int(sizes[at]), labels.get(at, []), at in embedded) for at in (0, 1))
    entries.check_sizes(rows.size, cols.size, "the header")
    for side in (rows, cols):
        if side.labels and len(side.labels) != side.size:
            raise ReadError(
                f"the header lists {len(side.labels):,} labels for {side.size:,} nodes; "
                "a label with a space needs quotes"
            )
    return form, rows, rows if form.endswith("1") and rows == cols else cols


def _full_matrix(body: Records, rows: _Side, cols: _Side, file: File) -> Table:
    """Line breaks mean nothing here: a long row goes on in the next line."""
    fields = entries.every_field(body)
    top, width = cols.size * cols.is_embedded, cols.size + rows.is_embedded
    entries.check_count(top + rows.size * width, fields.height, "the header")
    is_value = np.arange(fields.height) >= top
    if cols.is_embedded:
        cols.labels = body.cells[:top].to_pylist()
    if rows.is_embedded:
        is_value[top::width] = False
        rows.labels = body.cells[top::width].to_pylist()
    values = entries.numbers(fields.rows(is_value), file).reshape(rows.size, cols.size)
    row_names, col_names = (told_apart(side.labels, file.remarks) or None for side in (rows, cols))
    return Table(values, row_names, col_names)


def _take_labels(side: _Side, column: Grid | None) -> None:
    """Embedded labels number the nodes in the order in which they occur."""
    if side.is_embedded and column is not None:
        side.labels = list(dict.fromkeys([*side.labels, *pc.unique(column.cells).to_pylist()]))
        if len(side.labels) > side.size:
            raise ReadError(
                f"the header promises {side.size:,} nodes, but {quote(side.labels[side.size])} is "
                "one more; a label with a space needs quotes"
            )


def _nodes(column: Grid, side: _Side, file: File) -> Nodes:
    if not side.is_embedded:
        codes = entries.indices(column, side.size)
        return entries.numbered_nodes(codes, side.size, file.remarks, dict(enumerate(side.labels)))
    if not side.labels:
        raise ReadError("the DL file has no ties below DATA:")
    codes = pc.index_in(column.cells, pa.array(side.labels)).to_numpy()
    return Nodes(codes, len(side.labels), side.labels)
