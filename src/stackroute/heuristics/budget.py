"""What a search may spend: iterations when a number is given, so that it is repeatable, else time."""

import math
from typing import NamedTuple

from stackroute.control import StopToken


class Effort(NamedTuple):
    """A phase ends with whichever of the two runs out first."""

    iterations: float
    seconds: float

    def part(self, share: float) -> "Effort":
        whole = self.iterations * share
        return Effort(math.ceil(whole) if whole < math.inf else whole, self.seconds * share)

    def at_most(self, iterations: float) -> "Effort":
        return Effort(min(self.iterations, iterations), self.seconds)


class Budget:
    def __init__(self, iterations: int | None, stop: StopToken) -> None:
        self.counted = iterations is not None
        self.stop = stop
        self._iterations = math.inf if iterations is None else iterations

    def left(self, done: int) -> Effort:
        """What remains after `done` iterations."""
        return Effort(max(0, self._iterations - done), math.inf if self.counted else self.stop.remaining())

    def spent(self, done: int) -> bool:
        return done >= self._iterations or self.stop.stopped()
