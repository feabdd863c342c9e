"""Lower bounds on the number of vehicles."""

import math

import numpy as np

from stackroute.colgen.context import SearchContext
from stackroute.colgen.master.bundle_method import BoundForecast
from stackroute.colgen.master.column_generation import ColumnGeneration
from stackroute.colgen.master.paths import start_nodes
from stackroute.colgen.master.route_costs import RouteCosts
from stackroute.colgen.master.rows import fleet_rows
from stackroute.problem.indexed import IndexedProblem, Path

_VEHICLE = 1000.0
_GUESS = 0.8
# The share of the residual that an estimate adds, and how near to the estimate the bundle method ends.
_RESIDUAL_SHARE, _CLOSE = 1.5, _VEHICLE / 100


def vehicles_by_count(indexed: IndexedProblem) -> int:
    """Return the fewest vehicles whose limits leave room for all requests; more than the fleet if none do."""
    types = indexed.vehicle_types
    rooms = np.sort(np.repeat([each.most_requests for each in types], [each.count for each in types]))[::-1]
    return int(np.searchsorted(np.cumsum([0, *rooms]), np.isinf(indexed.penalty).sum()))


def vehicles_by_master(context: SearchContext) -> tuple[int, list[Path]]:
    """Return the bound from a master that counts only vehicles, and the routes found on the way.

    It replaces (4.49) of Cherkesly's thesis. Rounding up the vehicles of a master that also counts distance
    would prove nothing: it may use 3.001 where 3 suffice. Route rules are left out.
    """
    indexed, plan = context.indexed, context.best_columns()
    costs = np.zeros((indexed.nodes, indexed.nodes))
    costs[start_nodes(indexed)] = _VEHICLE

    most, settled = _VEHICLE * indexed.requests, False

    def farley_bound(value: float, least: float) -> float:
        return value / (1 - least / _VEHICLE)

    def decided(bound: float, at_best: float) -> bool:
        context.heuristic.run_if_due()
        known = len(context.incumbent.best) or math.inf
        return _rounded_up(bound) >= min(_rounded_up(min(at_best, most)), known)

    def converged(bound: float, forecast: BoundForecast) -> bool:
        # Stopping on too low an estimate is safe: the bound is weaker, and the tree rules out the rest.
        nonlocal settled
        estimate = forecast.predicted + _RESIDUAL_SHARE * forecast.residual
        settled = decided(bound, estimate)
        return settled or estimate - forecast.reached < _CLOSE

    free = dict.fromkeys(context.objective.costs.unserved, 0.0)
    with context.master(RouteCosts(costs, unserved=free), _VEHICLE, fleet_rows(indexed), plan) as master:
        if context.settings.uses("smoothing"):
            master.allow_surplus()
        generation = ColumnGeneration(context, master, context.graphs, farley_bound)
        shares = _GUESS * _VEHICLE * max(len(plan), 1) * context.objective.request_shares()
        start = generation.run_bundle_method(converged, master.signed(np.pad(shares, (0, len(master.rows)))))
        if not settled:
            solution = generation.run(lambda bound, lp: decided(bound, lp.objective), *start, resume=True)
            master.keep_best(solution, 2 * indexed.requests)
        return _rounded_up(generation.certificate.bound), master.routes


def _rounded_up(objective: float) -> int:
    return math.ceil(max(objective / _VEHICLE - 1e-6, 1.0))
