"""When the heuristic runs during a proof, and for how long."""

import dataclasses
import math

from stackroute import heuristics
from stackroute.colgen.objective import Objective
from stackroute.colgen.statistics import SearchStatistics
from stackroute.control import Run
from stackroute.control.incumbent import Incumbent, Rank
from stackroute.problem import Plan, Route
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import Path

# The heuristic gets this share of the time that the rest of the search has taken.
_HEURISTIC_SHARE = 0.12
_SHORTEST_RUN = 0.1


class HeuristicSchedule:
    """Runs the heuristic, unless that is switched off or not right for the problem.

    Attributes:
        incumbent: The best plan of the whole search, as its routes by their paths. It is empty until there is
            one, and its cost leaves out the objective's common cost.
    """

    def __init__(self, objective: Objective, run: Run, statistics: SearchStatistics) -> None:
        self._indexed, self._run, self._statistics = objective.indexed, run, statistics
        self._enabled = run.settings.uses("heuristic") and supports(
            Component.HEURISTIC, self._indexed.problem
        )
        self._runs, self._began = 0, run.stop.elapsed()

        def rank(routes: dict[Path, Route]) -> Rank:
            cost = objective.plan_cost(routes)
            return Rank(0 if cost < math.inf else self._indexed.requests, len(routes), cost)

        # The search reports progress itself, since its bound depends on the number of vehicles.
        self.incumbent = Incumbent(
            self._routes_of(run.start), rank, "", lambda _: None, vehicles_first=objective.vehicles_first
        )

    @property
    def plan(self) -> Plan | None:
        """The best plan, or `None` while there is none."""
        return Plan(tuple(self.incumbent.best.values())) if self.incumbent.cost < math.inf else None

    def find_first_plan(self) -> None:
        """Run briefly if there is no plan yet."""
        given = self._run.settings.iterations
        if not self.incumbent.best:
            self._run_for(
                self._indexed.requests if given is None else given, 0.5 * self._run.stop.remaining()
            )

    def run_at_length(self, share: float) -> None:
        """Run for this share of the time that is left, or until the heuristic stalls."""
        if self._run.settings.iterations is None:
            self._run_for(None, share * self._run.stop.remaining())

    def run_if_due(self) -> bool:
        """Run if its unused share of the time exceeds all its runs so far. Return whether it ran."""
        spent = self._statistics.seconds["heuristic"]
        due = _HEURISTIC_SHARE * (self._run.stop.elapsed() - self._began - spent) - spent
        if not self._enabled or self._run.settings.iterations is not None or due <= max(spent, _SHORTEST_RUN):
            return False
        self._run_for(None, due)
        return True

    def _run_for(self, iterations: int | None, seconds: float) -> None:
        if not self._enabled:
            return
        seed = (self._run.settings.seed + 7919 * self._runs) % 2**31
        brief = self._run.briefly(seconds, iterations=iterations, backend=None, seed=seed)
        brief = dataclasses.replace(brief, start=self.plan if self.incumbent.best else None)
        if self._runs:
            brief = dataclasses.replace(brief, report=lambda _: None)
        self._runs += 1
        with self._statistics.timing("heuristic"):
            # A short run meets too few routes for set partitioning to pay.
            lengthy = iterations is None and seconds > 1
            outcome = heuristics.ruin_and_recreate(self._indexed.problem, brief, partitioning=lengthy)
            self.incumbent.offer(self._routes_of(outcome.plan))

    def _routes_of(self, plan: Plan | None) -> dict[Path, Route]:
        return {self._indexed.path(route): route for route in plan.routes if route.stops} if plan else {}
