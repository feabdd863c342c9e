"""2-path cuts, (4.50) of Cherkesly's thesis.

A set of stops that no vehicle can serve consecutively has an outflow of at least 2.
"""

from collections.abc import Mapping

from stackroute.colgen.master.rows import ArcRow, outflow_cut
from stackroute.colgen.pricing.subproblems import Subproblems


def two_path_cuts(
    subproblems: Subproblems, sets: Mapping[tuple[int, ...], float], violation: float
) -> list[ArcRow]:
    """Return the violated cuts on some sets of stops, which are given with their outflows."""
    found: list[tuple[int, ...]] = []
    for stops, outflow in sets.items():
        # With an outflow of 1, every route through the set serves it in one go.
        if not 1 + 1e-6 < outflow < 2 - violation or any(set(smaller) <= set(stops) for smaller in found):
            continue
        if not any(subproblem.unrelaxed_pricer.single_visit(stops) for subproblem in subproblems.by_type):
            found.append(stops)
    return [outflow_cut("two-path", subproblems.indexed, stops, 2) for stops in found]
