"""Rounded capacity cuts: what must come into a set of stops, or out of it, needs so many loads."""

import math
from collections.abc import Mapping

from stackroute.colgen.master.rows import ArcRow, outflow_cut
from stackroute.colgen.pricing.subproblems import Subproblems


def rounded_capacity_cuts(
    fleet: Subproblems, sets: Mapping[tuple[int, ...], float], violation: float
) -> list[ArcRow]:
    n, size = fleet.layout.requests, fleet.kinds[0].hold.size
    capacity = max(kind.hold.capacity for kind in fleet.kinds)
    cuts = []
    for stops, outflow in sets.items():
        leaving = sum(size[stop] for stop in stops if stop < n and stop + n not in stops)
        entering = sum(size[stop - n] for stop in stops if stop >= n and stop - n not in stops)
        loads = math.ceil(max(leaving, entering) / capacity - 1e-12)
        if outflow < loads - violation:
            cuts.append(outflow_cut("capacity", fleet.layout, stops, min(loads, len(stops))))
    return cuts
