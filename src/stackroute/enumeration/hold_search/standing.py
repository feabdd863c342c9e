"""The best tour and the best bound so far."""

from typing import Any

from stackroute.control import Outcome, Progress, Run
from stackroute.models.tour_problem import TourProblem
from stackroute.problem import StoppedBy


class Standing:
    """`length` and `bound` leave out the vehicle's fixed cost."""

    def __init__(self, tours: TourProblem, run: Run, tour: list[int]) -> None:
        self._tours, self._run = tours, run
        self._tour, self.length, self.bound = tour, tours.length(tour), 0.0
        self._plan = run.start
        self.backend: str | None = None
        self.statistics: dict[str, Any] = {"sweeps": 0, "states": 0, "width": 0}

    @property
    def proved(self) -> bool:
        return self.bound >= self.length

    def offer(self, tour: list[int]) -> None:
        if (length := self._tours.length(tour)) < self.length:
            self._tour, self.length, self._plan = tour, length, None

    def raise_bound(self, bound: float) -> None:
        self.bound = min(max(self.bound, bound), self.length)
        self._run.report(Progress("enumeration", self.cost(self.length), 1, self.cost(self.bound)))

    def cost(self, length: float) -> float:
        return length + self._tours.vehicle.fixed_cost

    def outcome(self, stopped_by: StoppedBy | None) -> Outcome:
        return Outcome(
            self._plan or self._tours.plan_of(self._tour),
            self.proved,
            self.cost(self.bound),
            None if self.proved else stopped_by,
            self.backend,
            self.statistics,
        )
