"""Names as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

# Comparing two names takes the square of their length.
_LONGEST_GUESSED = 200


def match_key(name: str) -> str:
    """Return a name normalised for comparing: without its letter case, spacing and closing full stop."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def letters_of(name: str) -> str:
    """Return the letters and digits of a name's `match_key`, so that `Floor space` is `floor_space`."""
    return re.sub(r"[\W_]", "", match_key(name))


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return the end of a message that offers the closest known name, or nothing if none is close."""
    if len(name) > _LONGEST_GUESSED:
        return ""
    spellings = {match_key(other): other for other in known}
    close = difflib.get_close_matches(match_key(name), spellings, n=1, cutoff=0.7)
    return f"; did you mean {spellings[close[0]]!r}?" if close else ""


class Names:
    """A set of names, in which one is found as it is written or, if only one fits, by its `match_key`."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact: set[str] = set()
        self._alike: dict[str, list[str]] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        """Add a name, unless it is there already."""
        if name not in self._exact:
            self._exact.add(name)
            self._alike.setdefault(match_key(name), []).append(name)

    def find(self, name: str) -> str | None:
        """Return the known name that `name` means, or `None` if there is none or more than one."""
        if name in self._exact:
            return name
        alike = self._alike.get(match_key(name), [])
        return alike[0] if len(alike) == 1 else None
