"""Warnings about input that can be read, but perhaps not as its author meant."""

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
        warnings.warn(warning, stacklevel=2)
    elif all(str(other) != str(warning) for other in found):
        found.append(warning)


@contextmanager
def collecting_warnings(*, strict: bool = False) -> Iterator[list[InputWarning]]:
    """Hold back the warnings of a block, and issue them once it has succeeded.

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
        # The frames to skip are this one, the context manager's and the reading function's.
        warnings.warn(warning, stacklevel=4)
