"""The generator of `java.util.Random`, whose stream is fixed by the Java specification.

The double TSP instances were drawn from it. Ours are too: a seed then gives the same instance on every
platform and version, which Python and NumPy do not promise for their integers and shuffles.
"""

_MULTIPLIER = 0x5DEECE66D
_MASK = 2**48 - 1


class JavaRandom:
    """The linear congruential generator of `java.util.Random`, started from `seed`."""

    def __init__(self, seed: int) -> None:
        self._state = (seed ^ _MULTIPLIER) & _MASK

    def _bits(self, count: int) -> int:
        self._state = (self._state * _MULTIPLIER + 11) & _MASK
        return self._state >> (48 - count)

    def fraction(self) -> float:
        """Return a uniform number in [0, 1), as `nextDouble()` does."""
        return ((self._bits(26) << 27) + self._bits(27)) / 2**53

    def between(self, low: int, high: int) -> int:
        """Return a uniform integer, both ends included."""
        return low + int(self.fraction() * (high - low + 1))
