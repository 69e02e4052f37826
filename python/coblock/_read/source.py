"""From a path to bytes: pipes, gzip, and what the first bytes say the file is."""

from __future__ import annotations

import gzip
import io
import os
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any, cast

from . import limits
from .messages import ReadError

_BLOCK = 2**18  # stays in the cache
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook; save it as xlsx or CSV",
    b"\xfd7zXZ\0": "compressed with xz; unpack it, or use gzip",
    b"BZh91AY&SY": "compressed with bzip2; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    b"PAR1\x15": "a Parquet file; load it with pandas and pass the DataFrame",
    b"\x93NUMPY": "a NumPy file; load it with numpy.load and pass the array",
    b"\x89HDF": "an HDF5 file; export the table as CSV or Matrix Market",
    b"%PDF-": "a PDF document, not a table",
}


@contextmanager
def open_bytes(path: str | os.PathLike[str] | IO[Any]) -> Iterator[IO[bytes]]:
    """The file's content, decompressed, as a stream that can be read more than once."""
    with ExitStack() as stack:
        if isinstance(path, (str, os.PathLike)):
            stream: IO[bytes] = stack.enter_context(open(os.path.expanduser(path), "rb"))
            if not stream.seekable():
                stream = _copy(stream, stack.enter_context(tempfile.TemporaryFile()))
        elif hasattr(path, "read"):
            stream = _copy(path, stack.enter_context(tempfile.TemporaryFile()))
        else:
            raise TypeError(f"path must be a path or an open file, not {type(path).__name__}")
        check_size(stream.seek(0, io.SEEK_END))
        if first_bytes(stream, 2) == b"\x1f\x8b":
            stream = cast(IO[bytes], stack.enter_context(gzip.GzipFile(fileobj=stream, mode="rb")))
        try:
            start = first_bytes(stream, 16)
            for signature, description in _FOREIGN.items():
                if start.startswith(signature):
                    raise ReadError(f"the file is {description}")
            yield stream
        except (gzip.BadGzipFile, zlib.error, EOFError) as error:
            raise ReadError(f"the compressed file is damaged or cut short ({error})") from None


def first_bytes(stream: IO[bytes], count: int) -> bytes:
    stream.seek(0)
    start = stream.read(count)
    stream.seek(0)
    return start


def byte_blocks(stream: IO[bytes]) -> Iterator[bytes]:
    stream.seek(0)
    size = 0
    while block := stream.read(_BLOCK):
        size += len(block)
        check_size(size)
        yield block


def check_size(size: int) -> None:
    if size > limits.MAX_BYTES:
        raise ReadError(
            f"the file holds more than the limit of {limits.MAX_BYTES / 2**30:g} GiB, unpacked"
        )


def _copy(source: IO[Any], target: IO[bytes]) -> IO[bytes]:
    while block := source.read(_BLOCK):
        target.write(block.encode() if isinstance(block, str) else block)
        check_size(target.tell())
    return target
