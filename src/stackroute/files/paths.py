"""File names, and the wording of errors, as reading and writing share them."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from stackroute.errors import InputError

FilePath = str | os.PathLike[str]


def is_file(path: FilePath) -> bool:
    """Return whether `path` is a file. Unlike `Path.is_file`, this never raises, even for a name too long."""
    return os.path.isfile(path)  # noqa: PTH113


def require_distinct(output: FilePath, source: FilePath) -> None:
    """Raise `InputError` if `output` is the same file as `source`, from which it is made."""
    if is_file(output) and is_file(source) and Path(output).samefile(source):
        raise InputError("is also the input; choose another name for the output", file=os.fspath(output))


def name_of_file(path: object) -> str:
    """Return a path as text, or raise `InputError` if it is empty or no path at all."""
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else None
    if not isinstance(name, str):
        raise InputError(f"expected a file's name (got {type(path).__name__})")
    if not name:
        raise InputError("the name of a file is empty")
    return name


@contextmanager
def explained(path: FilePath, verb: str) -> Iterator[None]:
    """Turn a block's system errors into `InputError`s that name the file. `verb` is "read" or "written"."""
    name = name_of_file(path)
    try:
        yield
    except InputError as error:
        raise error.located(name) from None
    except MemoryError:
        raise InputError(f"cannot be {verb}: it needs more memory than is free", file=name) from None
    except (OSError, ValueError) as error:
        raise failure(error, name, verb) from None


def failure(error: Exception, name: str, verb: str) -> InputError:
    """Return the `InputError` that says why a file cannot be `verb`, which is "read" or "written"."""
    cause = getattr(error, "strerror", None) or str(error)
    return InputError(f"cannot be {verb}: {cause[:1].lower()}{cause[1:]}", file=name)
