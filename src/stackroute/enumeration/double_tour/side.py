"""One of the two tours on its own: its table of bounds, and how many tours it has of each length."""

import math

from stackroute._core import StopToken
from stackroute._core.double_tour import CompletionTable, TourCosts, just_below, shortest_tour
from stackroute.enumeration.double_tour.pair import Legs

# A hashed row takes about as long as this many rows of the full table, and is made anew in every round.
_HASHED_ROW_COST = 6
_FIRST_WIDTHS, _WIDEST = (64, 256, 1024), 2**22


class Side:
    """`floor` is a lower bound on every tour, and `tour` the shortest one seen.

    The table takes at most `memory` bytes, by an estimate that is made before each filling.
    """

    def __init__(self, legs: Legs, whole: bool, memory: float, stop: StopToken) -> None:
        self._legs, self._whole, self._memory, self._stop = legs, whole, memory, stop
        self._n = n = len(legs.out)
        arcs = legs.between.ravel().tolist() + legs.out.tolist()
        self._costs = TourCosts(n, arcs, legs.home.tolist(), whole)
        self.table = CompletionTable(self._costs)
        self.floor, self.tour = self.table.descend()
        self._covered = (-math.inf, 0)
        self._counts: dict[float, float] = {}

    def solve_alone(self) -> None:
        """Solve the plain TSP, under a rising cutoff so that `floor` rises too."""
        margin = 0.005 * self.floor or math.inf
        while self._shorter() >= self.floor and not self._stop.stopped():
            cutoff = min(self.floor + margin, self._legs.length(self.tour))
            cutoff = math.ceil(cutoff) if self._whole else cutoff
            complete, tour = shortest_tour(self._costs, cutoff, self._stop)
            self.tour = tour or self.tour
            if complete:
                self.floor = min(cutoff, self._legs.length(self.tour))
            margin *= 1.5

    def make_first_table(self) -> None:
        """Widen the table until it proves `tour` the shortest, as long as that is quick."""
        for width in _FIRST_WIDTHS:
            if self._shorter() >= self.floor:
                self.cover(self._shorter(), width)

    def _shorter(self) -> float:
        return just_below(self._legs.length(self.tour), self._whole)

    def cover(self, length: float, width: float) -> None:
        """Make the table exact for tours up to `length`, as far as `width` allows."""
        n, width = self._n, int(min(width, self._memory / CompletionTable.bytes_per_width(self._n), _WIDEST))
        if self._stop.stopped() or (length <= self._covered[0] and width <= self._covered[1]):
            return
        pays = 2**n <= _HASHED_ROW_COST * max(self.table.rows, _FIRST_WIDTHS[0] * n)
        if pays and CompletionTable.bytes_for_all(n) <= self._memory:
            self._covered = (math.inf, _WIDEST)
            self.table.fill_all(self._stop)
        else:
            self._covered = (length, width)
            self.table.fill_within(length, width, self._stop)
        floor, tour = self.table.descend()
        self.floor, self.tour = max(self.floor, floor), min(self.tour, tour, key=self._legs.length)

    def cutoff_for(self, tours: float, most: float) -> float:
        """A length between `floor` and `most` below which there are about so many tours, or fewer."""
        counts = self._counts
        low = max([self.floor, *(length for length, count in counts.items() if count <= tours)])
        high = min([math.inf, *(length for length in counts if length > low)])
        step = max(0.25 * (low - self.floor), 0.04 * self.floor) or (most - low) / 16
        while low < most and counts.get(low, 0) < 0.75 * tours and not self._stop.stopped():
            length = min(low + step, most) if high == math.inf else (low + high) / 2
            length = math.ceil(length) if self._whole else length
            if length <= low or just_below(high, self._whole) < length:
                break
            counts[length] = self.table.count_tours(just_below(length, self._whole))
            low, high = (length, high) if counts[length] <= tours else (low, length)
            step *= 2
        return min(low, most)
