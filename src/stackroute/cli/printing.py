"""Printing results and warnings. Either stream may be a closed pipe or lie on a full disk."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import click

from stackroute.errors import InputWarning
from stackroute.files.paths import failure
from stackroute.text import legible


def show(content: str | bytes) -> None:
    """Print to standard output. Text gets a line end. A reader that stops early, like `head`, is no error."""
    if isinstance(content, str):
        # A name that the terminal's code page lacks is spelt with escapes.
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        content = content.encode(encoding, "backslashreplace").decode(encoding).rstrip("\n") + "\n"
    try:
        click.echo(content, nl=False)
    except OSError as error:
        _discard_the_rest()
        if not isinstance(error, BrokenPipeError):
            raise failure(error, "standard output", "written") from None


@contextmanager
def printing_warnings() -> Iterator[None]:
    """Print each `InputWarning` of the block once on standard error, whatever Python's filters say."""
    printed: set[str] = set()
    show_other = warnings.showwarning

    def show_warning(message: Warning | str, *details: Any, **more: Any) -> None:
        if not isinstance(message, InputWarning):
            show_other(message, *details, **more)
        elif str(message) not in printed:
            printed.add(str(message))
            with suppress(OSError):
                click.echo(f"warning: {legible(str(message))}", err=True)

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show_warning
        yield


def _discard_the_rest() -> None:
    """Point standard output at the null device, or Python would try the write again at its exit."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), sys.stdout.fileno())
