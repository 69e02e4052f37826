"""From bytes to text. One quick pass settles the encoding and the size before anything is kept."""

from __future__ import annotations

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from . import limits
from .messages import ReadError, Remarks
from .source import byte_blocks, first_bytes

_BLOCK = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Western text has accents here and there. Other code pages give runs of them or rare signs,
# and UTF-8 with a stray byte gives a lead byte with its continuation.
_NOT_WESTERN = re.compile(
    rb"[\x80-\xff]{4}|[\x81\x83\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}"
)
_CONTROL = re.compile("[\0-\x08\x0e-\x19]")


@dataclass
class Text:
    stream: IO[bytes]
    encoding: str
    n_lines: int

    def blocks(self) -> Iterator[str]:
        """Whole lines, ending in \\n, with accents composed so that equal names compare equal."""
        self.stream.seek(0)
        reader = io.TextIOWrapper(self.stream, self.encoding)
        try:
            while block := reader.read(_BLOCK):
                block = (block + reader.readline()).replace("\0", "")
                if not block.isascii():
                    block = unicodedata.normalize("NFC", block.replace("\ufeff", ""))
                yield block.removesuffix("\x1a")  # DOS's end-of-file mark
        finally:
            if not self.stream.closed:
                reader.detach()


class _UndecodableError(ReadError):
    pass


def decode(stream: IO[bytes], encoding: str | None, remarks: Remarks) -> Text:
    marked = encoding or _marked_encoding(first_bytes(stream, 4096))
    try:
        return _measure(stream, marked or "utf-8")
    except _UndecodableError:
        if marked or any(_NOT_WESTERN.search(block) for block in byte_blocks(stream)):
            raise
    remarks.notes.append(
        "The file is not UTF-8, so it was read as Windows-1252. "
        'If names look wrong, name its encoding, as in `encoding="cp1250"`.'
    )
    return _measure(stream, "cp1252")


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _measure(stream: IO[bytes], encoding: str) -> Text:
    decoder = codecs.getincrementaldecoder(encoding)()
    n_lines, open_line = 1, 0
    try:
        for number, block in enumerate(byte_blocks(stream)):
            if number == 0:
                _refuse_binary(block[:4096].decode(encoding, "replace"))
            text = decoder.decode(block)
            end = "\n" if "\n" in text else "\r"
            ends = text.count(end)
            open_line = len(text) - text.rfind(end) if ends else open_line + len(text)
            n_lines += ends
            if open_line > limits.MAX_LINE_LENGTH:
                raise ReadError(
                    f"line {n_lines} is longer than the limit of "
                    f"{limits.MAX_LINE_LENGTH:,} characters"
                )
            if n_lines > limits.MAX_LINES:
                raise ReadError(f"the file has more than the limit of {limits.MAX_LINES:,} lines")
        decoder.decode(b"", final=True)
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):
            n_lines += error.object[: error.start].decode(encoding, "replace").count("\n")
        raise _UndecodableError(
            f"line {n_lines} is not {encoding.upper()} text. Save the file as UTF-8, or name its "
            'encoding, as in `encoding="cp1251"` (Cyrillic), "gbk" (Chinese) or "cp932" (Japanese)'
        ) from None
    return Text(stream, encoding, n_lines)


def _refuse_binary(start: str) -> None:
    # Fixed-width exports pad with NUL, so NULs count only in a file without lines.
    controls = _CONTROL.findall(start.replace("\0", "") if "\n" in start else start)
    if len(controls) > max(2, len(start) / 50):
        raise ReadError("the file is binary, and of no format that is known here")
