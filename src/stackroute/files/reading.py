"""The bytes of a file, a pipe or a terminal."""

import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from stackroute.errors import InputError
from stackroute.files.paths import FilePath, explained
from stackroute.input_limits import MAX_FILE_BYTES, require_at_most, too_many

_CHUNK_BYTES = 2**22
_reads: ContextVar[list[FilePath]] = ContextVar("reads")


@contextmanager
def noting_reads() -> Iterator[list[FilePath]]:
    """Yield a list that collects the files which the block reads. One file of a problem may name others."""
    token = _reads.set([])
    try:
        yield _reads.get()
    finally:
        _reads.reset(token)


def read_bytes(path: FilePath) -> bytes:
    """Return all the content of the file, pipe or terminal at `path`.

    Raises:
        InputError: If it cannot be read, is a device, or is too large.
    """
    _reads.get([]).append(path)
    with explained(path, "read"), Path(path).open("rb") as file:
        status = os.fstat(file.fileno())
        if stat.S_ISREG(status.st_mode):
            require_at_most(MAX_FILE_BYTES, status.st_size, "bytes")
            _require_memory(status.st_size)
            return file.read()
        if file.isatty():
            return file.read()
        if (stat.S_ISCHR(status.st_mode) or stat.S_ISBLK(status.st_mode)) and file.peek(1):
            raise InputError("is a device, not a file")
        content = io.BytesIO()
        while chunk := file.read(_CHUNK_BYTES):
            content.write(chunk)
            if content.tell() > MAX_FILE_BYTES:
                raise too_many(MAX_FILE_BYTES, "bytes")
            _require_memory(content.tell())
        return content.getvalue()


def _require_memory(size: int) -> None:
    """Raise `MemoryError` if the bytes and their text cannot both fit. The system might kill us instead."""
    if size > 50 * _CHUNK_BYTES:
        import psutil

        if 2 * size > psutil.virtual_memory().total + psutil.swap_memory().total:
            raise MemoryError
