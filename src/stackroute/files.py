"""Reading and writing whole files, with the system's errors turned into ours."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from stackroute.errors import InputError

FilePath = str | os.PathLike[str]

_reads: ContextVar[list[FilePath]] = ContextVar("reads")


@contextmanager
def noting_reads() -> Iterator[list[FilePath]]:
    """The files that are read within. One file of a problem may name others, which its caller cannot know."""
    token = _reads.set([])
    try:
        yield _reads.get()
    finally:
        _reads.reset(token)


def read_bytes(path: FilePath) -> bytes:
    _reads.get([]).append(path)
    with _explained(path, "read"):
        return Path(path).read_bytes()


def is_file(path: FilePath) -> bool:
    """Unlike `Path.is_file`, this is false for a name too long or a folder that cannot be searched."""
    return os.path.isfile(path)  # noqa: PTH113


def write_text(path: FilePath, text: str) -> None:
    """Write UTF-8, atomically."""
    with _explained(path, "written"):
        content = text.encode()
    write_bytes(path, content)


def write_bytes(path: FilePath, content: bytes) -> None:
    """The file holds either all of its old content or all of the new, whatever happens."""
    with _explained(path, "written"):
        if _is_stream(Path(path)):
            with Path(path).open("ab") as stream:
                stream.write(content)
            return
        with _draft_for(Path(path)) as (draft, target):
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)


def require_writable(path: FilePath) -> None:
    """Fail now, and not after a long solve, if `write_text` would. Leaves nothing behind."""
    with _explained(path, "written"):
        if not _is_stream(Path(path)):
            with _draft_for(Path(path)):
                pass


def require_distinct(output: FilePath, source: FilePath) -> None:
    """Refuse an output that would replace the file that it was made from."""
    if is_file(output) and is_file(source) and Path(output).samefile(source):
        raise InputError("is also the input; choose another name for the output", file=os.fspath(output))


def _is_stream(path: Path) -> bool:
    # /dev/stdout looks like a plain file when the shell redirects it to one, but must not be replaced.
    is_descriptor = path.as_posix().startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/"))
    return is_descriptor or path.is_char_device() or path.is_fifo()


@contextmanager
def _draft_for(path: Path) -> Iterator[tuple[Path, Path]]:
    """An empty file beside the real target, so that renaming it is atomic and keeps symbolic links."""
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise OSError(errno.EISDIR, "it is a folder")
    if not target.parent.is_dir():
        raise OSError(errno.ENOENT, "its folder does not exist")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    draft = target.with_name(f".stackroute-{secrets.token_hex(8)}.tmp")
    draft.touch(exist_ok=False)
    try:
        yield draft, target
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _explained(path: FilePath, verb: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot be {verb}: {cause[:1].lower()}{cause[1:]}", file=os.fspath(path)) from None
