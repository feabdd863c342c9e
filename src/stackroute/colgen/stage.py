"""The search for the cheapest plan whose vehicles lie in a range."""

import math
from collections.abc import Callable

from stackroute.colgen.ceiling import Ceiling
from stackroute.colgen.incumbent import Incumbent
from stackroute.colgen.layout import Path
from stackroute.colgen.rows import fleet_rows, vehicles_row
from stackroute.colgen.scale import Scale
from stackroute.colgen.workshop import Workshop
from stackroute.errors import InternalError


class Rescale(Exception):
    """The best plan has left the range of the stage's scale."""


class Stage:
    def __init__(
        self,
        workshop: Workshop,
        incumbent: Incumbent,
        vehicles: tuple[int, int],
        typical: float,
        report: Callable[[], None],
    ) -> None:
        self.workshop, self.incumbent, self.report = workshop, incumbent, report
        layout = workshop.layout
        self.vehicles = fewest, most = vehicles
        self.scale = Scale(layout.costs, typical)
        leaving = self.scale.costs.max(axis=1)
        self.dearest = 1.0 + 1.001 * float(
            leaving[: layout.stops].sum() + most * leaving[layout.starts].max()
        )
        """No plan costs as much, so a bound above it proves that there is none."""
        self.rows = fleet_rows(layout)
        if fewest:
            self.rows.append(vehicles_row(layout, layout.starts).at_least(fewest).at_most(most))
        self.ceiling = Ceiling()
        self.unlistable_gap = 0.0 if workshop.fleet.relaxed else math.inf
        """Routes are not listed within a gap this wide, as there were too many."""

    @property
    def has_plan(self) -> bool:
        fewest, most = self.vehicles
        return self.incumbent.vehicles is not None and fewest <= self.incumbent.vehicles <= most

    @property
    def plan_cutoff(self) -> float:
        return self.scale.cutoff(self.incumbent.cost) if self.has_plan else math.inf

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
        routes = {path: self.workshop.fleet.route(path) for path in paths}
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
        if self.has_plan and not self.scale.suits(self.incumbent.cost):
            raise Rescale
