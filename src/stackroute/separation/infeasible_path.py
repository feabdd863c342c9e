"""Infeasible-path cuts (19), for tours that the packing kernel cannot load."""

from bisect import bisect_left

from stackroute._core import StopToken
from stackroute.separation.graph import Cut, Graph
from stackroute.separation.hold import HoldConstraints


def minimal_infeasible_paths(
    graph: Graph, hold: HoldConstraints, tour: list[int], stop: StopToken
) -> list[list[int]]:
    """Return the parts of a tour that cannot be loaded, but can be with either end cut off."""

    def is_infeasible(first: int, last: int) -> bool:
        return hold.packing.pack(graph.indexed_path(tour[first : last + 1]), stop) is None

    paths: list[list[int]] = []
    positions, first = range(len(tour)), 0
    # A path that contains an infeasible one is infeasible, so bisection finds each end.
    while is_infeasible(first, positions[-1]):
        last = bisect_left(positions, True, lo=first, key=lambda end: is_infeasible(first, end))
        first = bisect_left(
            positions, True, lo=first, hi=last + 1, key=lambda begin: not is_infeasible(begin, last)
        )
        paths.append(tour[first - 1 : last + 1])
    return paths


def infeasible_path_cut(graph: Graph, path: list[int]) -> Cut:
    """Return the cut (19) in tournament form, in which arcs that skip forward along the path count too."""
    forward = [((tail, head), 1.0) for place, tail in enumerate(path) for head in path[place + 1 :]]
    return graph.at_most(forward, len(path) - 2)
