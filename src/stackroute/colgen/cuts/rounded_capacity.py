"""Rounded capacity inequalities, (4.51) of Cherkesly's thesis.

The outflow of a set of stops is at least the number of vehicles needed for the load that enters or leaves it.
"""

import math
from collections.abc import Mapping

import numpy as np

from stackroute.colgen.master.rows import ArcRow, outflow_cut
from stackroute.colgen.pricing.subproblems import Subproblems


def rounded_capacity_cuts(
    subproblems: Subproblems, sets: Mapping[tuple[int, ...], float], violation: float
) -> list[ArcRow]:
    """Return the violated cuts on some sets of stops, which are given with their outflows."""
    capacity = max(subproblem.hold.vehicle.capacity for subproblem in subproblems.by_type)
    # A stop that is left out loosens its cut by 1, so it must not stand for more than one load.
    n, size = subproblems.indexed.requests, np.minimum(subproblems.indexed.size, capacity).tolist()
    cuts = []
    for stops, outflow in sets.items():
        leaving = sum(size[stop] for stop in stops if stop < n and stop + n not in stops)
        entering = sum(size[stop - n] for stop in stops if stop >= n and stop - n not in stops)
        loads = math.ceil(max(leaving, entering) / capacity - 1e-12)
        if outflow < loads - violation:
            cuts.append(outflow_cut("capacity", subproblems.indexed, stops, min(loads, len(stops))))
    return cuts
