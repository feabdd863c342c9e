"""One of the two tours on its own: its completion bounds, and how many tours it has of each length."""

import math

from stackroute._core import StopToken
from stackroute._core.double_tsp import CompletionTable, TourCosts, just_below, shortest_tour
from stackroute.models.double_tsp import TourArcs

# A row of a partial table (`fill_within`) takes about as long as this many rows of the full one (`fill_all`),
# and is made anew in every round.
_HASHED_ROW_COST = 6
_FIRST_WIDTHS, _WIDEST = (64, 256, 1024), 2**22


class SingleTour:
    """The pickup tour or the delivery tour, as a TSP without the stacks.

    Args:
        arcs: Its costs.
        integral: Whether all costs are integers.
        memory: The most bytes that its table may take, by an estimate that is made before each filling.
        stop: Ends any search or filling.

    Attributes:
        table: Its completion bounds.
        lower_bound: A lower bound on every tour.
        shortest: The shortest tour seen.
    """

    def __init__(self, arcs: TourArcs, integral: bool, memory: float, stop: StopToken) -> None:
        self._arcs, self._integral, self._memory, self._stop = arcs, integral, memory, stop
        self._n = n = len(arcs.from_transfer)
        flat = arcs.between.ravel().tolist() + arcs.from_transfer.tolist()
        self._costs = TourCosts(n, flat, arcs.to_depot.tolist(), integral)
        self.table = CompletionTable(self._costs)
        self.lower_bound, self.shortest = self.table.greedy_descent()
        self._filled = (-math.inf, 0)
        self._counts: dict[float, float] = {}

    def solve_alone(self) -> None:
        """Solve the plain TSP, under a rising cutoff so that `lower_bound` rises too."""
        margin = 0.005 * self.lower_bound or math.inf
        while self._just_below_shortest() >= self.lower_bound and not self._stop.stopped():
            cutoff = min(self.lower_bound + margin, self._arcs.length(self.shortest))
            cutoff = math.ceil(cutoff) if self._integral else cutoff
            complete, tour = shortest_tour(self._costs, cutoff, self._stop)
            self.shortest = tour or self.shortest
            if complete:
                self.lower_bound = min(cutoff, self._arcs.length(self.shortest))
            margin *= 1.5

    def make_first_table(self) -> None:
        """Widen the table until it proves that `shortest` is optimal, as long as that is quick."""
        for width in _FIRST_WIDTHS:
            if self._just_below_shortest() >= self.lower_bound:
                self.fill_table(self._just_below_shortest(), width)

    def _just_below_shortest(self) -> float:
        return just_below(self._arcs.length(self.shortest), self._integral)

    def fill_table(self, length: float, width: float) -> None:
        """Make the table exact for tours up to `length`, as far as `width` allows."""
        n, width = self._n, int(min(width, self._memory / CompletionTable.bytes_per_width(self._n), _WIDEST))
        if self._stop.stopped() or (length <= self._filled[0] and width <= self._filled[1]):
            return
        pays = 2**n <= _HASHED_ROW_COST * max(self.table.rows, _FIRST_WIDTHS[0] * n)
        if pays and CompletionTable.bytes_for_all(n) <= self._memory:
            self._filled = (math.inf, _WIDEST)
            self.table.fill_all(self._stop)
        else:
            self._filled = (length, width)
            self.table.fill_within(length, width, self._stop)
        lower_bound, tour = self.table.greedy_descent()
        self.lower_bound, self.shortest = (
            max(self.lower_bound, lower_bound),
            min(self.shortest, tour, key=self._arcs.length),
        )

    def cutoff_for(self, tours: float, most: float) -> float:
        """Return a length of at most `most` below which there are about so many tours, or fewer."""
        counts = self._counts
        low = max([self.lower_bound, *(length for length, count in counts.items() if count <= tours)])
        high = min([math.inf, *(length for length in counts if length > low)])
        step = max(0.25 * (low - self.lower_bound), 0.04 * self.lower_bound) or (most - low) / 16
        while low < most and counts.get(low, 0) < 0.75 * tours and not self._stop.stopped():
            length = min(low + step, most) if high == math.inf else (low + high) / 2
            length = math.ceil(length) if self._integral else length
            if length <= low or just_below(high, self._integral) < length:
                break
            counts[length] = self.table.estimate_tour_count(just_below(length, self._integral))
            low, high = (length, high) if counts[length] <= tours else (low, length)
            step *= 2
        return min(low, most)
