"""The best plan so far, and the heuristic that helps to find it."""

import dataclasses
import math

from stackroute import heuristics
from stackroute.colgen.layout import Layout, Path, path_costs
from stackroute.colgen.statistics import SearchStatistics
from stackroute.control import Run
from stackroute.problem import Plan, Route

# Of the time that the rest of the search has taken.
_HEURISTIC_SHARE = 0.12
_SHORTEST_SEARCH = 0.1


class Incumbent:
    def __init__(self, layout: Layout, run: Run, statistics: SearchStatistics) -> None:
        self._layout, self._run, self._statistics = layout, run, statistics
        self.routes: dict[Path, Route] = {}
        self._cost: float | None = math.inf
        self._searches, self._began = 0, run.stop.elapsed()
        self._offer_plan(run.start)

    @property
    def plan(self) -> Plan | None:
        return Plan(tuple(self.routes.values())) if self.routes else None

    @property
    def cost(self) -> float:
        """Without the layout's common cost. It waits until it is asked for, as the matrix takes time."""
        if self._cost is None:
            self._cost = self._cost_of(self.routes)
        return self._cost

    @property
    def vehicles(self) -> int | None:
        return len(self.routes) or None

    @property
    def distance(self) -> float:
        layout = self._layout
        fixed = sum(
            layout.vehicles[layout.kind(path)].fixed_cost - layout.common_cost for path in self.routes
        )
        return max(self.cost - fixed, 0.0)

    def offer(self, routes: dict[Path, Route]) -> None:
        if not self.routes:
            self.routes, self._cost = routes, None
        elif self._rank(routes, cost := self._cost_of(routes)) < self._rank(self.routes, self.cost):
            self.routes, self._cost = routes, cost

    def search_briefly(self) -> None:
        given, stop = self._run.settings.iterations, self._run.stop
        iterations = self._layout.requests if given is None else given
        if not self.routes:
            self._search(iterations, 0.5 * stop.remaining())

    def search_at_length(self, share: float) -> None:
        """For this share of the time that is left, unless the search stalls."""
        if self._run.settings.iterations is None:
            self._search(None, share * self._run.stop.remaining())

    def search_if_due(self) -> bool:
        """Each search is as long as all before it, and together they keep to their share of the time."""
        spent = self._statistics.seconds["heuristic"]
        due = _HEURISTIC_SHARE * (self._run.stop.elapsed() - self._began - spent) - spent
        if self._run.settings.iterations is not None or due <= max(spent, _SHORTEST_SEARCH):
            return False
        self._search(None, due)
        return True

    def _search(self, iterations: int | None, seconds: float) -> None:
        run = self._run
        if not run.settings.uses("heuristic"):
            return
        seed = (run.settings.seed + 7919 * self._searches) % 2**31
        brief = run.briefly(seconds, iterations=iterations, backend=None, seed=seed)
        brief = dataclasses.replace(brief, start=self.plan)
        if self._searches:
            brief = dataclasses.replace(brief, report=lambda _: None)
        self._searches += 1
        with self._statistics.timing("heuristic"):
            # A short search meets too few routes for set partitioning to pay.
            lengthy = iterations is None and seconds > 1
            self._offer_plan(
                heuristics.ruin_and_recreate(self._layout.problem, brief, partitioning=lengthy).plan
            )

    def _offer_plan(self, plan: Plan | None) -> None:
        if plan is not None:
            self.offer({self._layout.path(route): route for route in plan.routes if route.stops})

    def _cost_of(self, routes: dict[Path, Route]) -> float:
        return float(path_costs(list(routes), self._layout.costs).sum())

    def _rank(self, routes: dict[Path, Route], cost: float) -> tuple[int, float]:
        return len(routes) if self._layout.vehicles_first else 0, cost
