"""The structure of a double TSP, recognised from the costs alone.

The transfer node is an artificial node between the last pickup and the first delivery. It stands for the
papers' trip from the pickup region to the delivery region.

A matrix of costs is over the nodes of an indexed problem with one vehicle. A tour lists request numbers.
"""

import math
from typing import NamedTuple

import numpy as np

from stackroute.problem.travel import Floats


class TourArcs(NamedTuple):
    """The costs of one of the two tours, read away from the transfer node that lies between them.

    Attributes:
        from_transfer: From the transfer node to each item.
        between: From each item to each other.
        to_depot: From each item to the depot.
    """

    from_transfer: Floats
    between: Floats
    to_depot: Floats

    def length(self, tour: list[int]) -> float:
        """Return the length of a tour."""
        arcs = self.from_transfer[tour[0]], *self.between[tour[:-1], tour[1:]], self.to_depot[tour[-1]]
        return math.fsum(arcs)


def tour_arcs(costs: Floats, back: Floats, onward: Floats) -> tuple[TourArcs, TourArcs]:
    """Return the costs of the pickup tour, which runs backwards, and of the delivery tour.

    Args:
        costs: The costs between the nodes.
        back: The cost from each pickup to the transfer node.
        onward: The cost from the transfer node to each delivery.
    """
    pickups, deliveries, start, end = slice(len(back)), slice(len(back), -2), -2, -1
    return (
        TourArcs(back, costs[pickups, pickups].T, costs[start, pickups]),
        TourArcs(onward, costs[deliveries, deliveries], costs[deliveries, end]),
    )


def split_at_transfer(costs: Floats) -> tuple[TourArcs, TourArcs] | None:
    """Return the costs of the two tours, with 2n arcs at a transfer node in place of n² between the tours.

    That needs the cost from pickup p to delivery d to be a(p) + b(d). If it is not, return `None`.
    """
    n = len(costs) // 2 - 1
    crossing = costs[:n, n : 2 * n]
    onward = crossing.min(axis=0)
    back = crossing[:, onward.argmin()] - onward.min()
    return tour_arcs(costs, back, onward) if _equal(np.add.outer(back, onward), crossing) else None


def mirror_pair(pickups: TourArcs, deliveries: TourArcs) -> tuple[int, int] | None:
    """Return two items whose order of pickup may be fixed, to break the symmetry of reversing both tours.

    Reversing both tours turns each stack upside down, so the loading stays legal. The answer is `None` if it
    can change the cost, or if there is only one item.
    """
    for one_end, between, other_end in (pickups, deliveries):
        # The differences are taken from the nearest stop, so that a huge cost cannot round them away.
        near = (one_end + other_end).argmin()
        if not _equal(between, between.T) or not _equal(one_end + other_end[near], other_end + one_end[near]):
            return None
    if len(pickups.between) < 2:
        return None
    # The order of two stops that are far apart, and far from the depot, settles most of a tour's direction.
    between, depot = pickups.between.T, pickups.to_depot
    spread = np.minimum(between, np.minimum.outer(depot, depot)) * 2 + between
    np.fill_diagonal(spread, -1)
    one, other = np.unravel_index(spread.argmax(), spread.shape)
    return int(one), int(other)


def _equal(left: Floats, right: Floats) -> bool:
    """Equal but for the rounding of a few additions, which leaves whole numbers below 2⁵² exact."""
    within_a_unit = np.isclose(left, right, rtol=0, atol=0.5) | (right >= 2.0**52)
    return bool(np.allclose(left, right, rtol=1e-14, atol=0) and within_a_unit.all())
