"""2-path cuts: stops that no vehicle can serve in one go are left at least twice."""

from collections.abc import Mapping

from stackroute.colgen.master.rows import ArcRow, outflow_cut
from stackroute.colgen.pricing.subproblems import Subproblems


def two_path_cuts(
    fleet: Subproblems, sets: Mapping[tuple[int, ...], float], violation: float
) -> list[ArcRow]:
    found: list[tuple[int, ...]] = []
    for stops, outflow in sets.items():
        # With an outflow of 1, every route through the set serves it in one go.
        if not 1 + 1e-6 < outflow < 2 - violation or any(set(smaller) <= set(stops) for smaller in found):
            continue
        if not any(kind.loader.single_visit(stops) for kind in fleet.kinds):
            found.append(stops)
    return [outflow_cut("two-path", fleet.layout, stops, 2) for stops in found]
