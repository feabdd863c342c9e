"""What a parsed JSON or TOML document must not hold, since showing or copying it would fail."""

from typing import Any

from stackroute.errors import InputError
from stackroute.input_limits import MAX_NESTING, too_deep

# Python refuses to print an integer of much more than this.
_MOST_BITS = 14_000


def too_many_digits() -> InputError:
    """Return the error for an integer that is too long to print."""
    return InputError("holds a number with too many digits")


def require_bounded(document: dict[str, Any]) -> None:
    """Raise `InputError` if a document is nested too deeply, or holds an integer too long to print."""
    level: list[Any] = [document]
    for _ in range(MAX_NESTING):
        inner = []
        for container in level:
            for item in container.values() if type(container) is dict else container:
                if type(item) in (dict, list):
                    inner.append(item)
                elif type(item) is int and item.bit_length() > _MOST_BITS:
                    raise too_many_digits()
        if not (level := inner):
            return
    raise too_deep()
