"""Locks on runs, so that campaigns on one folder share the work. They are freed when their process ends.

These are byte-range locks on one file. The filelock package locks whole files, so it would leave a file
behind for every run, and hold one open for each of the hundreds that a cluster has under way.
"""

import errno
import os
import sys
import zlib
from contextlib import suppress
from pathlib import Path

if sys.platform != "win32":
    import fcntl


class Locks:
    """Named locks, each on one byte of the file `path`. Where locking fails, runs are only made twice."""

    def __init__(self, path: Path) -> None:
        self._descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)

    def take(self, name: str, *, wait: bool = False) -> bool:
        """Take the lock `name`. Return false if another process holds it, unless told to `wait`."""
        if sys.platform != "win32":
            try:
                fcntl.lockf(self._descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB), 1, _byte(name))
            except OSError as error:
                return error.errno not in (errno.EACCES, errno.EAGAIN)
        return True

    def release(self, name: str) -> None:
        """Release the lock `name`."""
        if sys.platform != "win32":
            with suppress(OSError):
                fcntl.lockf(self._descriptor, fcntl.LOCK_UN, 1, _byte(name))

    def close(self) -> None:
        """Release all locks."""
        os.close(self._descriptor)


def _byte(name: str) -> int:
    # Two names on one byte only make a run wait for another.
    return zlib.crc32(name.encode()) >> 1
