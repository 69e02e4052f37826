"""From an xlsx workbook to the same fields that a text file gives."""

from __future__ import annotations

import io
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..._table import Table
from .. import limits
from ..fields import Records
from ..file import File
from ..grid import FORMULA, NUMBER, TEXT
from ..messages import ReadError, Remarks, quote, quote_some
from ..source import byte_blocks
from ..tables import read_records

_MAX_ROWS = 2**20  # of the format itself


def announces(file: File) -> bool:
    return file.head.startswith(b"PK\x03\x04")


def read(file: File) -> Table:
    options, remarks = file.options, file.remarks
    records, types, sheet = _read_cells(file.stream, options.sheet, options.skip or 0, remarks)
    form = f"on sheet {quote(sheet)}"
    return read_records(iter([records]), len(records.lines), None, form, options, remarks, types)


def _read_cells(
    stream: IO[bytes], sheet: str | int | None, skip: int, remarks: Remarks
) -> tuple[Records, NDArray[np.int8], str]:
    """One sheet's cells as text, their types, and the sheet's name."""
    content = io.BytesIO()
    for block in byte_blocks(stream):
        content.write(block)
        _check_bytes(content.tell())
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not used
            _check_archive(content)
            rows, types, title = _read_sheet(content, sheet, remarks)
    except (ReadError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error type of its own for a damaged part
        raise ReadError(f"the workbook is damaged or cut short ({quote(str(error))})") from None
    width = types.shape[1]
    padded = [row + [""] * (width - len(row)) if row else row for row in rows[skip:]]
    fields = pa.array(padded, pa.list_(pa.string()))
    return Records.of(fields, np.arange(len(padded)) + skip + 1), types, title


def _check_bytes(size: int) -> None:
    if size > limits.MAX_WORKBOOK_BYTES:
        raise ReadError(
            f"the workbook holds more than the limit of {limits.MAX_WORKBOOK_BYTES / 2**20:g} MiB, "
            "unpacked. Save the sheet as CSV"
        )


def _check_cells(count: int) -> None:
    if count > limits.MAX_WORKBOOK_CELLS:
        raise ReadError(
            f"the sheet spans more than the limit of {limits.MAX_WORKBOOK_CELLS:,} cells. "
            "Delete stray cells far from the table, or save it as CSV"
        )


def _check_archive(content: IO[bytes]) -> None:
    with zipfile.ZipFile(content) as archive:
        # zipfile never unpacks more than a part's stated size, so the statement can be trusted.
        _check_bytes(sum(part.file_size for part in archive.infolist()))
        names = archive.namelist()
        if not any(name.endswith("workbook.xml") for name in names):
            way_in = "unpack it, or save it as xlsx or CSV"
            if all(name.endswith(".npy") for name in names):
                way_in = "load it with numpy.load or scipy.sparse.load_npz and pass the matrix"
            raise ReadError(
                f"the file is a zip archive ({quote_some(names, 3)}), not a workbook; {way_in}"
            )


def _read_sheet(
    content: IO[bytes], wanted: str | int | None, remarks: Remarks
) -> tuple[list[list[str]], NDArray[np.int8], str]:
    from openpyxl import load_workbook

    sheet = _choose_sheet(load_workbook(content, read_only=True).worksheets, wanted, remarks)
    rows, row_types, size = [], [], 0
    for cells in _rows(sheet, values_only=True):
        rows.append(_texts(cells))
        row_types.append(bytes(map(_type, cells[: len(rows[-1])])))
        size += sum(map(len, rows[-1]))
        _check_bytes(size)
    width = max(map(len, rows), default=0)
    _check_cells(width * len(rows))
    types = np.full((len(rows), width), TEXT, np.int8)
    for padded, filled in zip(types, row_types, strict=True):
        padded[: len(filled)] = list(filled)
    if any(cell.startswith("=") for row in rows for cell in row):
        results = load_workbook(content, read_only=True, data_only=True)[sheet.title]
        for row, found, cells in zip(rows, types, _rows(results, values_only=False), strict=True):
            for at, cell in enumerate(cells[: len(row)]):
                if not row[at].startswith("="):
                    continue
                if cell.value is None and cell.data_type != "str":
                    found[at] = FORMULA  # refused where it is used: it may be in a dropped column
                else:
                    row[at], found[at] = _text(cell.value), _type(cell.value)
    return rows, types, sheet.title


def _choose_sheet(sheets: list[Any], wanted: str | int | None, remarks: Remarks) -> Any:
    titles = [sheet.title for sheet in sheets]
    if wanted in titles:
        return sheets[titles.index(wanted)]
    if wanted is not None:
        if str(wanted).isdecimal() and 1 <= int(wanted) <= len(sheets):
            return sheets[int(wanted) - 1]
        raise ReadError(f"there is no sheet {wanted!r}; the workbook has {quote_some(titles, 20)}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    chosen = next(filter(_holds_table, visible), visible[0])
    if others := [sheet.title for sheet in visible if sheet is not chosen]:
        remarks.notes.append(
            f'The workbook also has {quote_some(others)}; `sheet="NAME"` reads another sheet.'
        )
    return chosen


def _holds_table(sheet: Any) -> bool:
    top = islice(_rows(sheet, values_only=True), 100)
    return sum(len(cells) - cells.count(None) > 1 for cells in top) > 1


def _rows(sheet: Any, values_only: bool) -> Iterator[Any]:
    sheet.reset_dimensions()  # the stated ones are often wrong
    count = 0
    for number, cells in enumerate(sheet.iter_rows(values_only=values_only)):
        if number == _MAX_ROWS:
            raise ReadError(f"the sheet claims more than the {_MAX_ROWS:,} rows that xlsx allows")
        count += len(cells)
        _check_cells(count)
        yield cells


def _texts(cells: tuple[Any, ...]) -> list[str]:
    texts = ["" if cell is None else _text(cell) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _type(value: Any) -> int:
    return NUMBER if type(value) in (int, float) else TEXT


def _text(value: Any) -> str:
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value)
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if hasattr(value, "ref"):  # an array formula
        return "=" + str(value.ref)
    return "" if value is None else str(value).removesuffix(" 00:00:00")
