"""Finding the second file of a problem that comes as two."""

from contextlib import suppress
from pathlib import Path

from stackroute.files import is_file


def find_file(path: Path) -> Path | None:
    """Return `path`, or the one file in its folder whose name differs only in letter case, or `None`."""
    if is_file(path):
        return path
    with suppress(OSError):
        alike = [other for other in path.parent.iterdir() if other.name.lower() == path.name.lower()]
        if len(alike) == 1 and is_file(alike[0]):
            return alike[0]
    return None
