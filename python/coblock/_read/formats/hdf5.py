"""What the formats inside HDF5 share: optional libraries, and sizes checked before reading."""

from __future__ import annotations

import importlib
import io
import math
import warnings
from collections.abc import Callable
from types import ModuleType
from typing import Any, TypeVar

from ..child import CrashError, run_apart
from ..file import File
from ..messages import ReadError, Remarks, quote
from ..source import check_size

_MOST_COMPRESSION = 2000  # deflate reaches about half of this
_SMALL = 2**20  # bytes
_SPARE_SECONDS, _SLOWEST_SPEED = 10, 100_000  # of CPU time; in bytes of the file a second
_DAMAGED = "the HDF5 file is damaged or cut short"

T = TypeVar("T")


def announces(file: File) -> bool:
    return file.head.startswith(b"\x89HDF\r\n")


def library(name: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ReadError(
            f"reading this file needs the package {name}: pip install 'coblock[{extra}]'"
        ) from None


def with_root(file: File, work: Callable[[Any, Remarks], T]) -> T:
    h5py, stream = library("h5py", "hdf5"), file.unpacked
    size = stream.seek(0, io.SEEK_END)

    def in_child() -> tuple[T, Remarks]:
        remarks = Remarks()
        try:
            with warnings.catch_warnings(), h5py.File(stream, "r") as root:
                warnings.simplefilter("ignore")  # about older forms of what is read all the same
                return work(root, remarks), remarks
        except (ReadError, MemoryError):
            raise
        except Exception as error:  # these libraries have no error type for a damaged file
            raise ReadError(f"{_DAMAGED} ({quote(str(error))})") from None

    try:
        result, remarks = run_apart(in_child, _SPARE_SECONDS + size / _SLOWEST_SPEED)
    except CrashError:
        raise ReadError(f"{_DAMAGED}, or memory ran out: the HDF5 library gave up on it") from None
    file.remarks.notes += remarks.notes
    return result


def has_members(file: File, *names: str) -> bool:
    return announces(file) and with_root(file, lambda root, _: set(names) <= set(root))


def check_members(group: Any, *names: str) -> None:
    """Refuses arrays past the limit, larger than their stored bytes allow, or in other files."""
    import h5py

    size, seen = 0, set()
    waiting = [(group, name) for name in names]
    while waiting:
        parent, name = waiting.pop()
        if not isinstance(parent.get(name, getlink=True), h5py.HardLink):
            raise ReadError(f"{quote(name)} is absent, or is only a link")
        member = parent[name]
        if isinstance(member, h5py.Group):
            waiting += [(member, inner) for inner in member if member.id not in seen]
            seen.add(member.id)
            continue
        claimed = math.prod(member.shape or ()) * member.dtype.itemsize
        stored = 0 if member.external else member.id.get_storage_size()
        if member.external or member.is_virtual or claimed > _SMALL + _MOST_COMPRESSION * stored:
            raise ReadError(f"{quote(member.name)} claims {claimed:,} bytes that the file lacks")
        size += claimed
        check_size(size)


def compressed(group: Any) -> tuple[Any, ...]:
    """The three arrays of a sparse matrix, in SciPy's order."""
    return tuple(group[name][()] for name in ("data", "indices", "indptr"))
