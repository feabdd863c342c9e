"""The order that a route's nodes must keep: their stages, and one of the orders that make no difference."""

import numpy as np

from stackroute.colgen.pricing.hold import PricingHold
from stackroute.colgen.pricing.travel import own_nodes
from stackroute.problem.indexed import END_STAGE, LOADING_STAGE, IndexedProblem
from stackroute.problem.travel import Flags, Floats


def node_ranks(indexed: IndexedProblem, hold: PricingHold) -> Floats:
    """Return, for each node of a vehicle type's network, a number that never decreases along a route.

    It is the node's stage. Where the order of loading at the start, or of unloading at the end, changes
    nothing, a fraction is added that leaves only the order of the requests' numbers.
    """
    vehicle = hold.vehicle
    ranks = indexed.stage[own_nodes(indexed, vehicle)].astype(float)
    ranks[-2] = -len(vehicle.record.on_board) - 1
    if hold.unordered:
        chosen_later = indexed.has_route_rules or (vehicle.schedule and vehicle.schedule.chooses_loading)
        alike = np.isin(ranks, [END_STAGE] if chosen_later else [LOADING_STAGE, END_STAGE])
        ranks += alike * np.arange(len(ranks)) / len(ranks)
    return ranks


def arcs_in_order(ranks: Floats) -> Flags:
    """Return the arcs that keep the order of `node_ranks`, and skip none of the goods on board."""
    tails = ranks[:, None]
    return np.where(tails < -1, ranks == tails + 1, tails <= ranks)
