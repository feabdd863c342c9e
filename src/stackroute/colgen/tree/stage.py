"""The search for the cheapest plan whose vehicles lie in a range."""

import math
from collections.abc import Callable

from stackroute.colgen.context import SearchContext
from stackroute.colgen.incumbent import Incumbent
from stackroute.colgen.layout import Path
from stackroute.colgen.master.rows import fleet_rows, vehicles_row
from stackroute.colgen.master.scaling import CostScaling
from stackroute.colgen.tree.artificial_bound import ArtificialUpperBound
from stackroute.errors import InternalError


class Rescale(Exception):
    """The best plan has left the range of the stage's scaling."""


class Stage:
    def __init__(
        self,
        context: SearchContext,
        incumbent: Incumbent,
        vehicles: tuple[int, int],
        typical: float,
        report: Callable[[], None],
    ) -> None:
        self.context, self.incumbent, self.report = context, incumbent, report
        layout = context.layout
        self.vehicles = fewest, most = vehicles
        self.scaling = CostScaling(layout.costs, typical)
        leaving = self.scaling.costs.max(axis=1)
        self.infeasibility_bound = 1.0 + 1.001 * float(
            leaving[: layout.stops].sum() + most * leaving[layout.starts].max()
        )
        """No plan costs as much, so a bound above it proves that there is none."""
        self.rows = fleet_rows(layout)
        if fewest:
            self.rows.append(vehicles_row(layout, layout.starts).at_least(fewest).at_most(most))
        self.ceiling = ArtificialUpperBound()
        self.enumeration_gap_limit = 0.0 if context.fleet.relaxed else math.inf
        """Routes are not listed within a gap this wide, as there were too many."""

    @property
    def has_plan(self) -> bool:
        fewest, most = self.vehicles
        return self.incumbent.vehicles is not None and fewest <= self.incumbent.vehicles <= most

    @property
    def plan_cutoff(self) -> float:
        return self.scaling.cutoff(self.incumbent.cost) if self.has_plan else math.inf

    @property
    def cutoff(self) -> float:
        """Only plans below it are sought."""
        return min(self.plan_cutoff, self.ceiling.value)

    @property
    def is_guessing(self) -> bool:
        return self.ceiling.value < self.plan_cutoff

    def lagrangian_bound(self, value: float, least: float) -> float:
        return value + self.vehicles[1] * least

    def accept(self, paths: list[Path]) -> None:
        routes = {path: self.context.fleet.route(path) for path in paths}
        loaded = {path: route for path, route in routes.items() if route is not None}
        if len(loaded) < len(paths):
            raise InternalError("the master has chosen a route that cannot be loaded")
        self.incumbent.offer(loaded)
        self._after_offer()

    def search_if_due(self) -> None:
        if self.incumbent.search_if_due():
            self._after_offer()

    def _after_offer(self) -> None:
        self.report()
        if self.has_plan and not self.scaling.suits(self.incumbent.cost):
            raise Rescale
