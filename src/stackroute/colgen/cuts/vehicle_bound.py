"""The fewest vehicles that any plan needs, proved by a master that counts nothing else.

Rounding up the vehicles of a master that also counts distance would prove nothing: it may use 3.001 where
3 suffice.
"""

import math

import numpy as np

from stackroute.colgen.ascent import Outlook
from stackroute.colgen.generation import Generation
from stackroute.colgen.incumbent import Incumbent
from stackroute.colgen.layout import Path
from stackroute.colgen.rows import fleet_rows
from stackroute.colgen.workshop import Workshop

_VEHICLE = 1000.0
_GUESS = 0.8
# The share of an outlook's doubt that a forecast adds, and how near to the forecast the ascent ends.
_DOUBT, _CLOSE = 1.5, _VEHICLE / 100


def fewest_vehicles(workshop: Workshop, incumbent: Incumbent) -> tuple[int, list[Path]]:
    """The bound, and the routes that were found on the way."""
    layout, plan = workshop.layout, incumbent.routes
    costs = np.zeros((layout.nodes, layout.nodes))
    costs[layout.starts] = _VEHICLE

    most, settled = _VEHICLE * layout.requests, False

    def farley_bound(value: float, least: float) -> float:
        return value / (1 - least / _VEHICLE)

    def decided(bound: float, at_best: float) -> bool:
        incumbent.search_if_due()
        return _whole(bound) >= min(_whole(min(at_best, most)), incumbent.vehicles or math.inf)

    def far_enough(bound: float, outlook: Outlook) -> bool:
        # A forecast that is too low only leaves the tree a number of vehicles to rule out.
        nonlocal settled
        forecast = outlook.promised + _DOUBT * outlook.doubt
        settled = decided(bound, forecast)
        return settled or forecast - outlook.seen < _CLOSE

    with workshop.master(costs, _VEHICLE, fleet_rows(layout), plan) as master:
        if workshop.settings.uses("smoothing"):
            master.allow_surplus()
        generation = Generation(workshop, master, workshop.graphs, farley_bound)
        shares = _GUESS * _VEHICLE * max(len(plan), 1) * layout.shares()
        start = generation.ascend(far_enough, np.concatenate((shares, np.zeros(len(master.rows)))))
        if not settled:
            solution = generation.run(lambda bound, lp: decided(bound, lp.objective), *start, resume=True)
            master.keep_best(solution, 2 * layout.requests)
        return _whole(generation.certificate.bound), master.routes


def _whole(objective: float) -> int:
    return math.ceil(max(objective / _VEHICLE - 1e-6, 1.0))
