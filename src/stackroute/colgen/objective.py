"""The problem's objective in the terms of the master."""

import math
from collections.abc import Iterable
from functools import cached_property, lru_cache

import numpy as np

from stackroute.colgen.master.route_costs import RouteCosts
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem, Path
from stackroute.problem.travel import Floats

_CACHED_ROUTES = 2**18
_ROWS_IN_A_BLOCK = 256


class Objective:
    """The costs that the search minimises, and whether the number of vehicles comes before them.

    Attributes:
        indexed: The problem.
        vehicles_first: True by the problem's objective, or because the cheapest vehicle costs more than all
            else in any plan.
        common_cost: The least fixed cost if vehicles come first, and otherwise 0. All other costs here leave
            it out for each vehicle, so that it does not drown the distances.
    """

    def __init__(self, indexed: IndexedProblem) -> None:
        self.indexed = indexed
        fixed_costs = np.array([vehicle.fixed_cost for vehicle in indexed.vehicle_types])
        least = float(fixed_costs.min())
        self.vehicles_first = indexed.vehicles_first or self._outweighs_all_else(least, fixed_costs.max())
        self.common_cost = least if self.vehicles_first else 0.0
        self._cost_of_leaving = np.zeros(indexed.nodes)
        self._cost_of_leaving[indexed.stops :: 2] = fixed_costs - self.common_cost
        self._extra_cost = lru_cache(_CACHED_ROUTES)(self._apply_rules) if indexed.has_route_rules else None

    @cached_property
    def costs(self) -> RouteCosts:
        """The cost of every arc, with the fixed costs on the arcs from the starts, and the route rules."""
        nodes = np.arange(self.indexed.nodes)
        arcs = self.indexed.distance(nodes[:, None], nodes) + self._cost_of_leaving[:, None]
        return RouteCosts(arcs, self._extra_cost)

    def plan_cost(self, paths: Iterable[Path]) -> float:
        """Return the cost of some routes without building the matrix, for which there may be no room."""
        return sum(
            float(self.indexed.distance(path[:-1], path[1:]).sum() + self._cost_of_leaving[path[0]])
            + (self._extra_cost(path) if self._extra_cost else 0.0)
            for path in paths
        )

    def fixed_cost(self, paths: Iterable[Path]) -> float:
        """Return the part of `plan_cost` that is the vehicles' fixed costs."""
        return float(sum(self._cost_of_leaving[path[0]] for path in paths))

    def request_shares(self) -> Floats:
        """Return a guess at each request's share of a plan's cost: its own ride and half an average one."""
        pickups = np.arange(self.indexed.requests)
        rides = self.costs.arcs[pickups, pickups + self.indexed.requests]
        rides = np.minimum(rides, 4 * np.median(rides))
        weights: Floats = rides + (0.5 * rides.mean() or 1.0)
        return weights / float(weights.sum())

    def _outweighs_all_else(self, least: float, most: float) -> bool:
        """Return whether the least fixed cost exceeds all other costs of any plan."""
        indexed, nodes = self.indexed, np.arange(self.indexed.nodes)
        if not supports(Component.FIXED_COSTS_FIRST, indexed.problem):
            return False
        first_leg = indexed.distance(nodes[indexed.stops :: 2, None], nodes).max()
        others = indexed.requests * (first_leg + most - least)
        for first in range(0, indexed.stops, _ROWS_IN_A_BLOCK):
            if others >= least:
                return False
            tails = nodes[first : min(first + _ROWS_IN_A_BLOCK, indexed.stops), None]
            others += indexed.distance(tails, nodes).max(axis=1).sum()
        return bool(least > others)

    def _apply_rules(self, path: Path) -> float:
        # A rule is never shown a path with a cycle, which no plan can use anyway.
        cost = self.indexed.extra_cost(path) if len(set(path)) == len(path) else None
        return math.inf if cost is None else cost
