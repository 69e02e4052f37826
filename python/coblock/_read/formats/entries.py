"""What the formats share that list a matrix's entries: their fields, numbers and nodes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..._edges import Nodes
from .. import limits
from ..fields import Records, split_fields
from ..file import File
from ..grid import Grid
from ..messages import ReadError, Remarks, quote
from ..names import told_apart
from ..numbers import parse_numbers
from ..options import WHITESPACE
from ..values import read_values

# A header is believed for this many nodes without entries, and for this many more per entry.
_FREE_NODES, _NODES_PER_ENTRY = 100_000, 10


def all_records(blocks: Iterable[str], sep: str = WHITESPACE) -> Records:
    parts = [Records(pa.array([], pa.string()), np.empty(0, np.int32), np.empty(0, np.int32))]
    count = 0
    for records in split_fields(blocks, sep):
        parts.append(records)
        count += len(records.cells)
        if count > limits.MAX_CELLS:
            raise ReadError(f"the file has more than the limit of {limits.MAX_CELLS:,} fields")
    return Records(
        pa.concat_arrays([part.cells for part in parts]),
        np.concatenate([part.widths for part in parts]),
        np.concatenate([part.lines for part in parts]),
    )


def as_column(cells: pa.Array, lines: NDArray[np.integer], position: int = 0) -> Grid:
    return Grid(pa.chunked_array([cells], pa.string()), lines, [position])


def every_field(records: Records) -> Grid:
    return as_column(records.cells, np.repeat(records.lines, records.widths))


def field(records: Records, at: int) -> Grid:
    """Each line's field at this place, from 0."""
    if (short := records.widths <= at).any():
        raise ReadError(f"line {records.lines[short.argmax()]} has no field {at + 1}")
    return as_column(records.cells.take(records.starts() + at), records.lines, at + 1)


def heads_and_tails(records: Records) -> tuple[Grid, Grid]:
    """Lines that list a node and then its neighbours, as the two ends of each tie."""
    fields = every_field(records)
    is_tail = np.ones(fields.height, bool)
    is_tail[records.starts()] = False
    tails = fields.rows(is_tail)
    heads = records.cells.take(np.repeat(records.starts(), records.widths - 1))
    return as_column(heads, tails.lines), tails


def weights(records: Records, file: File, usable: Any = True) -> NDArray[np.float64] | None:
    """The third field of each line that has a `usable` one, and 1 for the others."""
    given = (records.widths > 2) & usable
    if not given.any():
        return None
    values = np.ones(len(given))
    values[given] = numbers(field(records.keep(given), 2), file)
    return values


def numbers(column: Grid, file: File) -> NDArray[np.float64]:
    if not column.height:
        return np.empty(0)
    # These formats have no commas, so only a cell with one is text that someone wrote.
    stored = ~np.asarray(pc.match_substring(column.cells, ","))
    try:
        parsed = read_values(column, stored, WHITESPACE, file.options, file.remarks)
    except ReadError as error:  # its remedies are options for tables
        raise ReadError(str(error).partition(", or `categorical")[0]) from None
    if parsed.levels is not None:
        raise ReadError(f"{column.place(0)}: {quote(column.text(0))} is not a number")
    return parsed.numbers


def indices(column: Grid, last: int, first: int = 1) -> NDArray[np.int32]:
    """Each cell's node, from 0."""
    parts = [parse_numbers(chunk, ".") for chunk in column.cells.chunks]
    found = np.concatenate([np.empty(0), *parts])
    valid = (found >= first) & (found <= last) & (found == np.floor(found))
    if not valid.all():
        cell = int(valid.argmin())
        raise ReadError(
            f"{column.place(cell)}: {quote(column.text(cell))} is not an index from {first} to "
            f"{last:,}"
        )
    return found.astype(np.int32) - first


def check_sizes(n_rows: int, n_cols: int, place: str) -> None:
    if not 0 < min(n_rows, n_cols) <= max(n_rows, n_cols) <= limits.MAX_NODES:
        raise ReadError(
            f"{place} claims {n_rows:,} rows and {n_cols:,} columns; "
            + (
                f"the limit is {limits.MAX_NODES:,} of each"
                if min(n_rows, n_cols) > 0
                else "a matrix needs at least one of each"
            )
        )


def check_count(promised: int, found: int, place: str) -> None:
    if found != promised:
        raise ReadError(
            f"{place} promises {promised:,} entries but the file has {found:,}"
            + "; it may be cut short" * (found < promised)
        )


def numbered_nodes(
    codes: NDArray[np.int32],
    claimed: int,
    remarks: Remarks,
    labels: Mapping[int, str] | None = None,
    first: int = 1,
) -> Nodes:
    """Nodes that are named by `labels` or else by number. A wild claim allocates nothing."""
    labels = labels or {}
    kept: Iterable[int] = range(claimed)
    if claimed > _FREE_NODES + _NODES_PER_ENTRY * (len(codes) + len(labels)):
        if not len(codes):
            raise ReadError(f"the file claims {claimed:,} nodes but has no entries")
        used, inverse = np.unique(codes, return_inverse=True)
        remarks.notes.append(f"Of {claimed:,} nodes, kept the {len(used):,} that have an entry.")
        kept, codes = used.tolist(), inverse.astype(np.int32)
    names: list[Any] = [at + first for at in kept]
    if labels:
        names = told_apart([labels.get(name - first) or str(name) for name in names], remarks)
    return Nodes(codes, len(names), names)
