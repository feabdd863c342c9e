"""The quick way through the rows of a large matrix. What it cannot read is left to the careful way."""

import struct
from contextlib import suppress

import numpy as np
from pydantic_core import from_json

from stackroute.problem.travel import Floats


def plain_numbers(listed: str, count: int) -> Floats | None:
    """`None` unless `listed` is exactly `count` JSON numbers with commas between them."""
    # The letters of true and false, which would pass for 1 and 0, and of NaN and Infinity.
    if any(letter in listed for letter in "ulNI"):
        return None
    # Integers are packed three times as fast if they stay integers.
    kinds = "d" if any(mark in listed for mark in ".eE") else "qd"
    with suppress(ValueError):
        numbers = from_json(f"[{listed}]")
        for kind in kinds:
            with suppress(TypeError, OverflowError, struct.error):
                return np.frombuffer(struct.pack(f"{count}{kind}", *numbers), kind).astype(
                    np.float64, copy=False
                )
    return None
