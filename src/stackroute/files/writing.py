"""Writing output: a file is replaced in one step, and a pipe or a device is written to directly."""

import errno
import os
import re
import secrets
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from stackroute.files.paths import FilePath, explained

_MOST_LINKS = 40
_STANDARD_STREAMS = {"/dev/stdin": 0, "/dev/stdout": 1, "/dev/stderr": 2}


def write_text(path: FilePath, text: str) -> None:
    """Write `text` to `path` in UTF-8, as `write_bytes` does."""
    with explained(path, "written"):
        content = text.encode()
    write_bytes(path, content)


def write_bytes(path: FilePath, content: bytes) -> None:
    """Write `content` to `path`. A file holds all of its old content or all of the new, whatever happens.

    Raises:
        InputError: If the file cannot be written. The message gives the system's cause.
    """
    with explained(path, "written"):
        if (descriptor := _own_descriptor(path)) is not None:
            for printed in filter(None, (sys.stdout, sys.stderr)):
                with suppress(OSError, ValueError):
                    printed.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(content)
        elif _is_stream(path):
            with Path(path).open("ab") as stream:
                stream.write(content)
        else:
            target = Path(os.path.realpath(path))
            with _temporary_beside(target, content) as temporary:
                temporary.replace(target)


def require_writable(path: FilePath) -> None:
    """Raise `InputError` now, and not after a long solve, if `path` cannot be written. No file is left."""
    with explained(path, "written"):
        if (descriptor := _own_descriptor(path)) is not None:
            os.write(descriptor, b"")
        elif not _is_stream(path):
            # One byte is written, since a full disk still has room for an empty file.
            with _temporary_beside(Path(os.path.realpath(path)), b"\n", durable=False):
                pass


def _own_descriptor(path: FilePath) -> int | None:
    """Return the descriptor that a path such as /dev/stdout names, or `None`.

    Opening it anew would lose its position, and replacing it would cut off its reader.
    """
    place = Path(path).absolute()
    for _ in range(_MOST_LINKS):
        place = Path(os.path.realpath(place.parent), place.name)
        if found := re.fullmatch(rf"(?:/dev|/proc/{os.getpid()})/fd/(\d{{1,9}})", place.as_posix()):
            return int(found[1])
        if place.as_posix() in _STANDARD_STREAMS or not place.is_symlink():
            break
        place = place.parent / place.readlink()
    return _STANDARD_STREAMS.get(place.as_posix())


def _is_stream(path: FilePath) -> bool:
    """Return true for a pipe or a device such as a terminal, and false for a file. All else is refused."""
    if os.fspath(path).endswith(("/", os.sep)) or Path(path).is_dir():
        raise OSError(errno.EISDIR, "it is a folder")
    try:
        mode = Path(path).stat().st_mode
    except FileNotFoundError:
        return False
    if not (stat.S_ISREG(mode) or stat.S_ISFIFO(mode) or stat.S_ISCHR(mode)):
        raise OSError(errno.EINVAL, "it is not an ordinary file")
    if not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    return not stat.S_ISREG(mode)


@contextmanager
def _temporary_beside(target: Path, content: bytes, *, durable: bool = True) -> Iterator[Path]:
    """Yield a new file beside the real target, so that renaming it is atomic and keeps symbolic links."""
    if not target.parent.is_dir():
        raise OSError(errno.ENOENT, "its folder does not exist")
    temporary = target.with_name(f".stackroute-{secrets.token_hex(8)}.tmp")
    old = target.stat() if target.exists() else None
    try:
        # What replaces a private file is private from the start.
        temporary.touch(0o600 if old else 0o666, exist_ok=False)
    except PermissionError:
        raise OSError(errno.EACCES, "its folder is read-only") from None
    try:
        with temporary.open("wb") as file:
            file.write(content)
            file.flush()
            if durable:
                os.fsync(file.fileno())
        if old:
            _inherit(temporary, old)
        yield temporary
    finally:
        temporary.unlink(missing_ok=True)


def _inherit(temporary: Path, old: os.stat_result) -> None:
    """Give a file the owner and mode of the one that it replaces, as far as the system allows."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(temporary, -1, old.st_gid)
            os.chown(temporary, old.st_uid, -1)
    with suppress(OSError):
        temporary.chmod(stat.S_IMODE(old.st_mode))
