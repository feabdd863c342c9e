"""The fast path for the rows of a large matrix. The caller parses any row that it declines."""

import numpy as np

from stackroute._core import read_numbers
from stackroute.problem.travel import Floats


def plain_numbers(listed: str, count: int) -> Floats | None:
    """Return the numbers in `listed`, or `None` unless it is exactly `count` JSON numbers with commas."""
    # A file may state any count, so no memory is reserved for more numbers than the text can hold.
    if not listed.isascii() or count > len(listed):
        return None
    numbers = np.empty(count)
    return numbers if read_numbers(listed, numbers) else None
