"""Standard output, which may be a closed pipe or lie on a full disk."""

import os
import sys
from contextlib import suppress

import click

from stackroute.files.paths import failure


def show(content: str | bytes) -> None:
    """Text gets a line end. A reader that has had enough, such as `head`, is no error."""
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


def _discard_the_rest() -> None:
    """Or else Python would try again at its exit, and complain."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), sys.stdout.fileno())
