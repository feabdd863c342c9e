"""The search for the cheapest plan whose number of vehicles lies in a range."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from stackroute.colgen.context import SearchContext
from stackroute.colgen.master.paths import start_nodes
from stackroute.colgen.master.rows import fleet_rows, vehicles_row
from stackroute.colgen.master.scaling import CostScaling
from stackroute.colgen.tree.artificial_bound import ArtificialUpperBound
from stackroute.control.polling import poll
from stackroute.errors import InternalError
from stackroute.problem.indexed import Path


class Rescale(Exception):
    """The best plan's cost has left the range of the stage's scaling, so the stage must begin again."""


class Stage:
    """What the nodes of one tree share. Its costs and bounds are scaled.

    Args:
        context: The search's context.
        fewest: The least number of vehicles, or 0 for no row on it.
        most: The greatest number of vehicles.
        typical: A guess at the cost of the best plan, which sets the scaling.
        report: Called when the plan or the bound has improved.
        least_factor: The least factor of the scaling, if not the usual one.

    Attributes:
        costs: The costs of the master's columns.
        rows: The rows of the root, other than those that cover the requests.
        infeasibility_bound: A cost that no plan reaches, so that a bound above it proves that there is none.
        enumeration_gap_limit: Routes are not enumerated within a gap this wide, as there were too many.
    """

    def __init__(
        self,
        context: SearchContext,
        fewest: int,
        most: int,
        typical: float,
        report: Callable[[], None],
        least_factor: float | None = None,
    ) -> None:
        self.context, self.fewest, self.most, self.report = context, fewest, most, report
        indexed, starts = context.indexed, start_nodes(context.indexed)
        self.scaling = CostScaling(context.objective.costs, typical, least_factor)
        self.costs = self.scaling.costs
        leaving = np.max([arcs.max(axis=1) for arcs in self.costs.matrices], axis=0)
        per_vehicle = leaving[starts].max()
        if extra := self.costs.extra:
            # The labeling charges idle time without the cap.
            idle = (each.most_idle_cost for each in context.subproblems.by_type)
            per_vehicle += self.scaling.cap + self.costs.scale * max(idle)

            def extra_cost(path: Path) -> float:
                # One pricing by enumeration may take all the time, so the heuristic gets its share within it.
                self.run_heuristic_if_due()
                poll(context.stop)
                return extra(path)

            self.costs = replace(self.costs, extra=extra_cost)
        dearest = leaving[: indexed.stops].sum() + most * per_vehicle + sum(self.costs.unserved.values())
        self.infeasibility_bound = 1.0 + 1.001 * float(dearest)
        self.rows = fleet_rows(indexed)
        if fewest:
            self.rows.append(vehicles_row(indexed, starts).at_least(fewest).at_most(most))
        self.artificial_bound = ArtificialUpperBound()
        # The search among enumerated routes cannot count vehicles once requests may be left out.
        uncounted = self.costs.unserved and context.objective.vehicles_first
        self.enumeration_gap_limit = 0.0 if context.subproblems.relaxed or uncounted else math.inf

    @property
    def has_plan(self) -> bool:
        """Whether the incumbent's number of vehicles is in the stage's range."""
        incumbent = self.context.incumbent
        return incumbent.cost < math.inf and self.fewest <= len(incumbent.best) <= self.most

    @property
    def plan_cutoff(self) -> float:
        """The bound that proves the incumbent optimal, which is infinite if the stage has no plan."""
        return self.scaling.cutoff(self.context.incumbent.cost) if self.has_plan else math.inf

    @property
    def cutoff(self) -> float:
        """The cost below which plans are sought."""
        return min(self.plan_cutoff, self.artificial_bound.value)

    @property
    def cutoff_is_artificial(self) -> bool:
        """Whether the cutoff is a guess, and not the cost of a plan."""
        return self.artificial_bound.value < self.plan_cutoff

    def lagrangian_bound(self, value: float, least: float) -> float:
        """Return the bound from the value of some duals and the least reduced cost under them."""
        return value + self.most * least

    def accept(self, paths: list[Path]) -> None:
        """Offer the incumbent the plan that the master has chosen.

        Raises:
            Rescale: If the best plan no longer suits the scaling.
        """
        loaded = {path: route for path in paths if (route := self.context.subproblems.route(path))}
        if len(loaded) < len(paths):
            raise InternalError("the master has chosen a route that cannot be loaded")
        self.context.incumbent.offer(self.context.objective.with_best_loadings(loaded))
        self._after_offer()

    def run_heuristic_if_due(self) -> None:
        """Give the heuristic its share of the time.

        Raises:
            Rescale: If the best plan no longer suits the scaling.
        """
        if self.context.heuristic.run_if_due():
            self._after_offer()

    def _after_offer(self) -> None:
        self.report()
        if self.has_plan and not self.scaling.suits(self.context.incumbent.cost):
            raise Rescale
