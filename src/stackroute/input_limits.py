"""The sizes beyond which input is refused. All lie far above real use; docs/formats.md states them."""

from stackroute.errors import InputError

# Two JSON matrices for 5,000 requests, with every digit of every number, take 4 GB.
MAX_FILE_BYTES = 8 * 10**9
MAX_LINES = 2_000_000
MAX_TABLE_ROWS = 250_000
MAX_NESTING = 100

MAX_UNPACKED_BYTES = 10**9
# A row of a sheet is held whole, at many times the size of its XML.
MAX_XML_ELEMENT_BYTES = 8 * 10**6
MAX_WORKBOOK_CELLS = 100_000_000

MAX_REQUESTS = 100_000
# Serving as many as possible adds a kind of vehicle for each request.
MAX_VEHICLES = 2 * MAX_REQUESTS
MAX_COMPARTMENTS = 1_000_000
MAX_STACKS = 10_000
# A daily shift or break is written out for each day.
MAX_DAYS = 366
MAX_LOCATIONS = 1_000_000
# A matrix takes 20 GB at this size.
MAX_MATRIX_ROWS = 50_000
# A small file can need a matrix of rounded distances, which takes 800 MB at this size.
MAX_NODES = 10_001


def require_at_most(limit: int, count: int, things: str) -> None:
    """Raise `InputError` if `count` is above `limit`. `things` is the plural of what is counted."""
    if count > limit:
        raise InputError(f"has {count:,} {things}, but the limit is {limit:,}")


def too_many(limit: int, things: str) -> InputError:
    """Return the error for input that passes `limit` before it has been counted to its end."""
    return InputError(f"has more than {limit:,} {things}, which is the limit")


def too_deep() -> InputError:
    """Return the error for a document that is nested too deeply."""
    return InputError(f"is nested too deeply; the limit is {MAX_NESTING} levels")
