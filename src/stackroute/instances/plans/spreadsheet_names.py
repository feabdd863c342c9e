"""Finding the id that a cell meant, after a spreadsheet has taken it for a number: 007 comes back as 7."""

import bisect
import math
import re
from collections.abc import Iterable

from stackroute.parsing.source import NUMBER

_SCIENTIFIC = re.compile(r"-?\d(?:\.(\d+))?E\+(\d{1,3})", re.IGNORECASE)
# How a spreadsheet saves a number: no plus, no leading zero and no trailing zero, or else an exponent.
_AS_SAVED = re.compile(r"-?((0|[1-9]\d*)(\.\d*[1-9])?|\d(\.\d+)?E[+-]\d{2,3})", re.IGNORECASE)
# From here on a spreadsheet shows, and saves as CSV, only a number's first digits.
_SHORTENED_FROM = 1e11


class NumericIds:
    """The ids among `names` that look like numbers, by their value."""

    def __init__(self, names: Iterable[str]) -> None:
        self._ids = sorted((value, name) for name in names if (value := _value(name)) is not None)

    def matches(self, text: str) -> list[str]:
        """Return the ids that a spreadsheet might have saved as `text`."""
        value = _value(text)
        if value is None:
            return []
        # A spreadsheet keeps 15 digits.
        margin = abs(value) * 1e-14 if abs(value) >= 1e15 else 0.0
        if abs(value) >= _SHORTENED_FROM and (shown := _SCIENTIFIC.fullmatch(text.replace(",", "."))):
            margin = max(margin, 10.0 ** (min(int(shown[2]), 308) - len(shown[1] or "")) / 2)
        first = bisect.bisect_left(self._ids, value - margin, key=lambda entry: entry[0])
        last = bisect.bisect_right(self._ids, value + margin, key=lambda entry: entry[0])
        return [name for _, name in self._ids[first:last]]


def is_saved_number(text: str) -> bool:
    """Return whether `text` is in the form in which a spreadsheet saves a number."""
    return bool(_AS_SAVED.fullmatch(text.replace(",", ".")))


def _value(text: str) -> float | None:
    text = text.replace(",", ".")
    return value if NUMBER.fullmatch(text) and math.isfinite(value := float(text)) else None
