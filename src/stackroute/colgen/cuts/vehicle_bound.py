"""The fewest vehicles that any plan needs, proved by a master that counts nothing else.

Rounding up the vehicles of a master that also counts distance would prove nothing: it may use 3.001 where
3 suffice.
"""

import math

import numpy as np

from stackroute.colgen.generation import Generation
from stackroute.colgen.incumbent import Incumbent
from stackroute.colgen.layout import Path
from stackroute.colgen.master import Solution
from stackroute.colgen.rows import fleet_rows
from stackroute.colgen.workshop import Workshop

_VEHICLE = 1000.0
_GUESS = 0.8


def fewest_vehicles(workshop: Workshop, incumbent: Incumbent) -> tuple[int, list[Path]]:
    """The bound, and the routes that were found on the way."""
    layout, plan = workshop.layout, incumbent.routes
    costs = np.zeros((layout.nodes, layout.nodes))
    costs[layout.starts] = _VEHICLE

    def farley_bound(value: float, least: float) -> float:
        return value / (1 - least / _VEHICLE)

    def decided(bound: float, solution: Solution) -> bool:
        incumbent.search_if_due()
        return _whole(bound) >= min(_whole(solution.objective), incumbent.vehicles or math.inf)

    with workshop.master(costs, _VEHICLE, fleet_rows(layout), plan) as master:
        if workshop.settings.uses("smoothing"):
            master.allow_surplus()
        generation = Generation(workshop, master, workshop.graphs, farley_bound)
        shares = _GUESS * _VEHICLE * max(len(plan), 1) * layout.shares()
        solution = generation.run(decided, np.concatenate((shares, np.zeros(len(master.rows)))))
        master.keep_best(solution, 2 * layout.requests)
        return _whole(generation.certificate.bound), master.routes


def _whole(objective: float) -> int:
    return math.ceil(max(objective / _VEHICLE - 1e-6, 1.0))
