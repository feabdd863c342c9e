"""Cuts against paths that cannot be loaded: (4.15) of Cherkesly's thesis, and (59) of Cherkesly et al."""

from stackroute.colgen.layout import Layout, Path, Support
from stackroute.colgen.master.rows import ArcRow, arcs_along, arcs_between
from stackroute.colgen.pricing.subproblems import Subproblems
from stackroute.problem.travel import Floats


def infeasible_path_cuts(
    fleet: Subproblems, support: Support, flows: Floats, violation: float
) -> list[ArcRow]:
    """At most one for each route. A whole route that cannot be loaded always gets one."""
    one_stack = all(kind.hold.ordered for kind in fleet.kinds)
    cuts = [
        _buried_item_cut(fleet.layout, path) if one_stack else _segment_cut(fleet, path)
        for path in support
        if len(set(path)) == len(path) and fleet.route(path) is None
    ]
    return [cut for cut in dict.fromkeys(cuts) if flows.take(cut.arcs).sum() > cut.upper + violation]


def _buried_item_cut(layout: Layout, path: Path) -> ArcRow:
    """From the pickup of the top item to the delivery of one below, in any order of the stops between."""
    n, stack = layout.requests, []
    for position, node in enumerate(path[1:-1], 1):
        if node < n:
            stack.append(position)
        elif path[top := stack.pop()] != node - n:
            segment = path[top : position + 1]
            arcs = set(arcs_between(layout, segment[:-1], segment[1:]))
            return ArcRow("lifo-path", tuple(sorted(arcs)), upper=len(segment) - 2)
    raise AssertionError("the path obeys LIFO")


def _segment_cut(fleet: Subproblems, path: Path) -> ArcRow:
    """The depots stay in if another kind of vehicle could load the stops, or if time is what fails."""
    segment = path[1:-1]
    if fleet.can_load(segment):
        segment = path
    else:
        while len(segment) > 2 and not fleet.can_load(segment[:-1]):
            segment = segment[:-1]
        while len(segment) > 2 and not fleet.can_load(segment[1:]):
            segment = segment[1:]
    return ArcRow("infeasible-path", arcs_along(fleet.layout, segment), upper=len(segment) - 2)
