"""What a search may spend: iterations when a number is given, so that it is repeatable, else time."""

import math
from typing import NamedTuple

from stackroute.control import StopToken


class Effort(NamedTuple):
    """What a phase may spend. It ends with whichever of the two runs out first."""

    iterations: float
    seconds: float

    def part(self, share: float) -> "Effort":
        """Return a share of both, with the iterations rounded up."""
        whole = self.iterations * share
        return Effort(math.ceil(whole) if whole < math.inf else whole, self.seconds * share)

    def __bool__(self) -> bool:
        return self.iterations > 0 and self.seconds > 0

    def within(self, other: "Effort") -> "Effort":
        """Return as much of this effort as another allows."""
        return Effort(min(self.iterations, other.iterations), min(self.seconds, other.seconds))

    def at_most(self, iterations: float) -> "Effort":
        """Return this effort with no more than so many iterations."""
        return Effort(min(self.iterations, iterations), self.seconds)


class Budget:
    """What a whole run may spend.

    Attributes:
        counted: Whether a number of iterations was given. Then no clock steers the search.
        stop: The run's stop token.
        done: The iterations that each thread has done.
    """

    def __init__(self, iterations: int | None, stop: StopToken) -> None:
        self.counted = iterations is not None
        self.stop = stop
        self.done = 0
        # No search reaches 2**53 iterations, and a float holds every count up to that exactly.
        self._iterations = math.inf if iterations is None else min(iterations, 2**53)

    def charge(self, done_in_all: int) -> None:
        """Record the iterations so far. A round without any counts as one, so that every budget ends."""
        self.done = min(max(self.done + 1, done_in_all), int(min(self._iterations, 2**53)))

    def left(self) -> Effort:
        """Return what remains."""
        return Effort(self._iterations - self.done, math.inf if self.counted else self.stop.remaining())

    def share_spent(self) -> float:
        """Return the share of the iterations that is spent, or without them that of the time."""
        if self.counted:
            return self.done / max(1, self._iterations)
        return self.stop.elapsed() / (self.stop.elapsed() + self.stop.remaining())

    def spent(self) -> bool:
        """Return whether the iterations are done or the run has to stop."""
        return self.done >= self._iterations or self.stop.stopped()
