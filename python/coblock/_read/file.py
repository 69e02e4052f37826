"""An open file, as each format gets it."""

from __future__ import annotations

import gzip
import io
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import IO

from .decoding import Text, decode
from .messages import ReadError, Remarks, quote
from .options import Options
from .source import byte_blocks, first_bytes, open_bytes

_HEAD_BYTES = 4096
_TOP_LINES = 200


@dataclass
class File:
    stream: IO[bytes]
    path: str | None  # a pipe or an open file has none
    options: Options
    remarks: Remarks = field(default_factory=Remarks)

    @cached_property
    def head(self) -> bytes:
        return first_bytes(self.stream, _HEAD_BYTES)

    @cached_property
    def unpacked(self) -> IO[bytes]:
        """For a library that jumps about in the file, which gzip makes slow and hard to limit."""
        if not isinstance(self.stream, gzip.GzipFile):
            return self.stream
        content = io.BytesIO()
        content.writelines(byte_blocks(self.stream))
        return content

    @cached_property
    def text(self) -> Text:
        return decode(self.stream, self.options.encoding, self.remarks)

    @cached_property
    def start(self) -> str:
        """The text's first block of whole lines."""
        return next(self.text.blocks(), "")

    def blocks_without(self, comments: re.Pattern[str]) -> Iterator[str]:
        """The text, with its lines' numbers unchanged."""
        return (comments.sub("", block) for block in self.text.blocks())

    def top(self, comment_marks: tuple[str, ...] = ()) -> list[str]:
        """The first lines that are neither blank nor comments."""
        lines = map(str.strip, self.start.split("\n", _TOP_LINES)[:_TOP_LINES])
        return [line for line in lines if line and not line.startswith(comment_marks)]


def lines_of(path: str, options: Options, remarks: Remarks) -> list[str]:
    """The lines of a file of names that belongs to another file."""
    try:
        with open_bytes(path) as stream:
            text = "".join(decode(stream, options.encoding, remarks).blocks())
    except ReadError as error:
        raise ReadError(f"in {quote(os.path.basename(path))}, {error}") from None
    return [line.strip() for line in text.rstrip().split("\n")]
