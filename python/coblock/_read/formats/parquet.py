"""Parquet. Its cells become fields, so that it is laid out and checked as any other table."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._table import Table
from .. import limits
from ..fields import Records
from ..file import File
from ..messages import ReadError, quote
from ..source import check_size
from ..tables import read_records

_BATCH_CELLS = 2**20


def announces(file: File) -> bool:
    return file.head.startswith(b"PAR1\x15")


def read(file: File) -> Table:
    blocks = list(_blocks(file))
    options = file.options.or_else(header=True, skip=0, decimal=".")
    n_lines = sum(len(records.lines) for records in blocks)
    # Each block is let go of as soon as it has been used.
    used_up = (blocks.pop(0) for _ in range(len(blocks)))
    return read_records(used_up, n_lines, None, "", options, file.remarks)


def _blocks(file: File) -> Iterator[Records]:
    import pyarrow.parquet as pq

    try:
        outline = pq.ParquetFile(file.unpacked)
        meta, schema = outline.metadata, outline.schema_arrow
        check_size(sum(meta.row_group(at).total_byte_size for at in range(meta.num_row_groups)))
        order, names = _columns(schema)
        yield Records(pa.array(names), np.array([len(names)]), np.zeros(1, np.int32))
        # As dictionaries, texts are measured before they are spelt out.
        source = pq.ParquetFile(file.unpacked, read_dictionary=schema.names)
        n_rows = size = 0
        for batch in source.iter_batches(max(1, _BATCH_CELLS // len(names)), use_threads=False):
            if (n_rows + len(batch)) * len(names) > limits.MAX_CELLS:
                raise ReadError(f"the file has more than the limit of {limits.MAX_CELLS:,} cells")
            batch.validate(full=True)
            size += sum(map(_size, batch.columns))
            check_size(size)
            cells = pa.concat_arrays([_texts(batch.column(at)) for at in order])
            by_row = np.arange(len(cells)).reshape(len(names), -1).T.ravel()
            lines = np.arange(len(batch), dtype=np.int32) + n_rows + 1
            yield Records(cells.take(by_row), np.full(len(batch), len(names)), lines)
            n_rows += len(batch)
    except ReadError:
        raise
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError) as error:
        raise ReadError(f"the Parquet file is damaged or cut short ({quote(str(error))})") from None


def _columns(schema: pa.Schema) -> tuple[list[int], list[str]]:
    """Their order and names. pandas stores its index last, and it belongs first."""
    for column in schema:
        if pa.types.is_nested(column.type):
            raise ReadError(f"column {quote(column.name)} holds lists or records, not cells")
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    order = sorted(range(len(schema)), key=lambda at: schema.names[at] not in index)
    names = [schema.names[at] for at in order]
    return order, ["" if name == "__index_level_0__" else name for name in names]


def _size(column: Any) -> int:
    if not pa.types.is_dictionary(column.type):
        return column.nbytes
    lengths = pc.binary_length(column.dictionary.cast(pa.large_string()))
    return pc.sum(lengths.take(column.indices)).as_py() or 0


def _texts(column: Any) -> pa.Array:
    if pa.types.is_floating(column.type):
        column = column.cast(pa.float64())  # the shortest text of a float32 is another number
    return pc.utf8_trim_whitespace(column.cast(pa.string())).fill_null("")
