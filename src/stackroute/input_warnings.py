"""Warnings about input that can be read, but perhaps not as its author meant."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from stackroute.errors import InputError, InputWarning

_collected: ContextVar[list[InputWarning] | None] = ContextVar("collected_warnings", default=None)


def warn(reason: str, *, file: str | None = None, line: int | None = None) -> None:
    """Record a doubt about the input that is being read.

    Args:
        reason: One sentence that names the cell or field, how it was read, and the remedy.
        file: The file that holds it.
        line: Its line in that file.
    """
    warning = InputWarning(str(InputError(reason, file=file, line=line)))
    if (found := _collected.get()) is None:
        warnings.warn(warning, stacklevel=_callers_level())
    elif all(str(other) != str(warning) for other in found):
        found.append(warning)


@contextmanager
def collecting_warnings(*, strict: bool = False) -> Iterator[list[InputWarning]]:
    """Hold back the warnings of a block, and issue them once it has succeeded.

    Blocks may be nested. An inner one hands its warnings to the outer one.

    Args:
        strict: Whether any warning is an error.

    Yields:
        The list that `warn` fills.

    Raises:
        InputError: With `strict`, if the block gave a warning. It names them all.
    """
    found: list[InputWarning] = []
    token = _collected.set(found)
    try:
        yield found
    finally:
        _collected.reset(token)
    if strict and found:
        raise InputError("\n".join(map(str, found)))
    for warning in found:
        warn(str(warning))


def _callers_level() -> int:
    """Return the `stacklevel`, as seen from `warn`, of the first frame outside this package."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("stackroute", "contextlib"):
        frame, level = frame.f_back, level + 1
    return level
