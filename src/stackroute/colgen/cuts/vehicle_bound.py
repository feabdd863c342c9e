"""The fewest vehicles that any plan needs, proved by a master that counts nothing else.

Rounding up the vehicles of a master that also counts distance would prove nothing: it may use 3.001 where
3 suffice.
"""

import math

import numpy as np

from stackroute.colgen.context import SearchContext
from stackroute.colgen.incumbent import Incumbent
from stackroute.colgen.layout import Path
from stackroute.colgen.master.bundle_method import BoundForecast
from stackroute.colgen.master.column_generation import ColumnGeneration
from stackroute.colgen.master.rows import fleet_rows

_VEHICLE = 1000.0
_GUESS = 0.8
# The share of an forecast's residual that a estimate adds, and how near to the estimate the method ends.
_RESIDUAL_SHARE, _CLOSE = 1.5, _VEHICLE / 100


def fewest_vehicles(context: SearchContext, incumbent: Incumbent) -> tuple[int, list[Path]]:
    """The bound, and the routes that were found on the way."""
    layout, plan = context.layout, incumbent.routes
    costs = np.zeros((layout.nodes, layout.nodes))
    costs[layout.starts] = _VEHICLE

    most, settled = _VEHICLE * layout.requests, False

    def farley_bound(value: float, least: float) -> float:
        return value / (1 - least / _VEHICLE)

    def decided(bound: float, at_best: float) -> bool:
        incumbent.search_if_due()
        return _whole(bound) >= min(_whole(min(at_best, most)), incumbent.vehicles or math.inf)

    def far_enough(bound: float, forecast: BoundForecast) -> bool:
        # A estimate that is too low only leaves the tree a number of vehicles to rule out.
        nonlocal settled
        estimate = forecast.promised + _RESIDUAL_SHARE * forecast.residual
        settled = decided(bound, estimate)
        return settled or estimate - forecast.seen < _CLOSE

    with context.master(costs, _VEHICLE, fleet_rows(layout), plan) as master:
        if context.settings.uses("smoothing"):
            master.allow_surplus()
        generation = ColumnGeneration(context, master, context.graphs, farley_bound)
        shares = _GUESS * _VEHICLE * max(len(plan), 1) * layout.shares()
        start = generation.ascend(far_enough, np.concatenate((shares, np.zeros(len(master.rows)))))
        if not settled:
            solution = generation.run(lambda bound, lp: decided(bound, lp.objective), *start, resume=True)
            master.keep_best(solution, 2 * layout.requests)
        return _whole(generation.certificate.bound), master.routes


def _whole(objective: float) -> int:
    return math.ceil(max(objective / _VEHICLE - 1e-6, 1.0))
