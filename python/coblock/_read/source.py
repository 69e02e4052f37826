"""From a path to bytes: pipes and gzip."""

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
