"""Cuts against paths that cannot be loaded: (4.15) of Cherkesly's thesis, and (59) of Cherkesly et al."""

from stackroute.colgen.master.paths import Support
from stackroute.colgen.master.rows import ArcRow, arcs_along, arcs_between
from stackroute.colgen.pricing.subproblems import Subproblems
from stackroute.problem.indexed import IndexedProblem, Path
from stackroute.problem.travel import Floats


def infeasible_path_cuts(
    subproblems: Subproblems, support: Support, flows: Floats, violation: float
) -> list[ArcRow]:
    """Return at most one violated cut for each route. An unloadable route of value 1 always gets one."""
    cuts = [
        _buried_item_cut(subproblems.indexed, path)
        if subproblems.one_stack
        else _segment_cut(subproblems, path)
        for path in support
        if len(set(path)) == len(path) and subproblems.route(path) is None
    ]
    return [cut for cut in dict.fromkeys(cuts) if flows.take(cut.arcs).sum() > cut.upper + violation]


def _buried_item_cut(indexed: IndexedProblem, path: Path) -> ArcRow:
    """Forbid the stops from the top item's pickup to the delivery of one below, in any order between."""
    n, stack = indexed.requests, []
    for position, node in enumerate(path[1:-1], 1):
        if node < n:
            stack.append(position)
        elif path[top := stack.pop()] != node - n:
            segment = path[top : position + 1]
            arcs = set(arcs_between(indexed, segment[:-1], segment[1:]))
            return ArcRow("lifo-path", tuple(sorted(arcs)), upper=len(segment) - 2)
    raise AssertionError("the path obeys LIFO")


def _segment_cut(subproblems: Subproblems, path: Path) -> ArcRow:
    """Forbid a minimal segment that no vehicle can load, or else the whole path with its depots."""
    segment = path[1:-1]
    if subproblems.can_load(segment):
        segment = path
    else:
        while len(segment) > 2 and not subproblems.can_load(segment[:-1]):
            segment = segment[:-1]
        while len(segment) > 2 and not subproblems.can_load(segment[1:]):
            segment = segment[1:]
    return ArcRow("infeasible-path", arcs_along(subproblems.indexed, segment), upper=len(segment) - 2)
