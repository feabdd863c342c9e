"""Cuts against paths that cannot be loaded: (4.15) of Cherkesly's thesis, and (59) of Cherkesly et al."""

from stackroute.colgen.fleet import Fleet
from stackroute.colgen.layout import Layout, Path, Support
from stackroute.colgen.rows import ArcRow, arcs_along, arcs_between
from stackroute.problem.travel import Floats


def infeasible_path_cuts(fleet: Fleet, support: Support, flows: Floats, violation: float) -> list[ArcRow]:
    """At most one for each route. A whole route that cannot be loaded always gets one."""
    one_stack = all(kind.hold.ordered for kind in fleet.kinds)
    cuts = [
        _buried_item_cut(fleet.layout, path) if one_stack else _stretch_cut(fleet, path)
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
            stretch = path[top : position + 1]
            arcs = set(arcs_between(layout, stretch[:-1], stretch[1:]))
            return ArcRow("lifo-path", tuple(sorted(arcs)), upper=len(stretch) - 2)
    raise AssertionError("the path obeys LIFO")


def _stretch_cut(fleet: Fleet, path: Path) -> ArcRow:
    """The depots stay in if another kind of vehicle could load the stops, or if time is what fails."""
    stretch = path[1:-1]
    if fleet.can_load(stretch):
        stretch = path
    else:
        while len(stretch) > 2 and not fleet.can_load(stretch[:-1]):
            stretch = stretch[:-1]
        while len(stretch) > 2 and not fleet.can_load(stretch[1:]):
            stretch = stretch[1:]
    return ArcRow("infeasible-path", arcs_along(fleet.layout, stretch), upper=len(stretch) - 2)
