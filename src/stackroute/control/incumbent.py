"""The best solution and the best bound of a method's run."""

import threading
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from stackroute.control.run import Progress

Solution = TypeVar("Solution")


class Rank(NamedTuple):
    """What solutions are compared by, in this order. The vehicles count only where they come first."""

    unassigned: int
    vehicles: int
    cost: float


class Incumbent(Generic[Solution]):
    """The best solution so far and a lower bound on the cost. It reports each improvement as progress.

    Args:
        start: The first solution, which is not reported. It may leave every request unassigned.
        rank_of: Returns the rank of a solution.
        method: The method's name in progress reports.
        report: Receives the progress reports.
        vehicles_first: Whether fewer vehicles are better at any cost.
        least_gain: The share of the cost that a solution must save to count as better.
        constant_cost: A cost of every solution that `rank_of` and `bound` leave out. Reports include it.

    Attributes:
        best: The best solution.
        rank: Its rank.
        bound: A lower bound on the cost, which is at most `cost`; or `None` while there is none.
    """

    def __init__(
        self,
        start: Solution,
        rank_of: Callable[[Solution], Rank],
        method: str,
        report: Callable[[Progress], None],
        *,
        vehicles_first: bool = False,
        least_gain: float = 0.0,
        constant_cost: float = 0.0,
    ) -> None:
        self._rank_of, self._method, self._report = rank_of, method, report
        self._vehicles_first, self._least_gain = vehicles_first, least_gain
        self.constant_cost = constant_cost
        self.best, self.rank = start, rank_of(start)
        self.bound: float | None = None
        self._announced = self.rank
        self._lock = threading.Lock()

    @property
    def cost(self) -> float:
        """The cost of the best solution, which is infinite while it leaves requests unassigned."""
        return float("inf") if self.rank.unassigned else self.rank.cost

    @property
    def proved(self) -> bool:
        """Whether the bound has reached the cost."""
        return self.bound is not None and self.bound >= self.cost

    def is_better(self, one: Rank, other: Rank) -> bool:
        """Return whether the first rank is better than the second, by at least the least gain."""
        more_vehicles = one.vehicles - other.vehicles if self._vehicles_first else 0
        return (one.unassigned, more_vehicles, one.cost) < (
            other.unassigned,
            0,
            other.cost * (1 - self._least_gain),
        )

    def offer(self, solution: Solution) -> bool:
        """Keep a solution if it is better, and return whether it was.

        Call it from one thread only, since otherwise the timing of the threads would decide ties.
        """
        rank = self._rank_of(solution)
        if not self.is_better(rank, self.rank):
            return False
        self.best, self.rank = solution, rank
        if self.bound is not None:
            self.bound = min(self.bound, self.cost)
        self.announce(rank)
        return True

    def announce(self, rank: Rank) -> None:
        """Report a complete solution that is better than all those reported. Any thread may call it."""
        with self._lock:
            if not rank.unassigned and self.is_better(rank, self._announced):
                self._announced = rank
                self._send_report()

    def raise_bound(self, bound: float) -> None:
        """Keep a lower bound if it is higher, and report the state."""
        self.bound = min(bound if self.bound is None else max(bound, self.bound), self.cost)
        with self._lock:
            self._send_report()

    def _send_report(self) -> None:
        unassigned, vehicles, cost = self._announced
        bound = None if self.bound is None else self.bound + self.constant_cost
        if unassigned:
            self._report(Progress(self._method, bound=bound))
        else:
            self._report(Progress(self._method, cost + self.constant_cost, vehicles, bound))
