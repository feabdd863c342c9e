"""The quick way through the rows of a large matrix. What it cannot read is left to the careful way."""

import numpy as np

from stackroute._core import read_numbers
from stackroute.problem.travel import Floats


def plain_numbers(listed: str, count: int) -> Floats | None:
    """`None` unless `listed` is exactly `count` JSON numbers with commas between them."""
    # A file may state any count, so no memory is reserved for more numbers than the text can hold.
    if not listed.isascii() or count > len(listed):
        return None
    numbers = np.empty(count)
    return numbers if read_numbers(listed, numbers) else None
