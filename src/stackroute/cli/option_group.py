"""Options that several commands share."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

Command = TypeVar("Command", bound=Callable[..., Any])


def with_options(command: Command, options: Sequence[Callable[[Command], Command]]) -> Command:
    """Return the command with these options, which `--help` lists in the order given."""
    for option in reversed(options):
        command = option(command)
    return command
