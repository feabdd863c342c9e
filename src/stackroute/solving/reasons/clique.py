"""The incompatibility clique bound: more requests than vehicles, of which no two can share a route."""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np

from stackroute.control import StopToken
from stackroute.problem import Request, Vehicle
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.travel import Flags, Indices, Travel
from stackroute.problem.vehicle_types import VehicleType
from stackroute.solving.reasons.conflict import deadline, fleet_may_run_short, names_of
from stackroute.solving.reasons.short_routes import can_drive
from stackroute.solving.reasons.shortest_paths import ShortestTravel, saturating_sum

# The number of pairs to look at, over all types of vehicle, and of requests to grow a clique from.
_MOST_PAIRS, _SEEDS = 40_000, 12


def clique_reasons(indexed: IndexedProblem, stop: StopToken) -> list[str]:
    """Return a sentence that names such a clique, if a greedy search of the tightest requests finds one."""
    problem = indexed.problem
    vehicles = sum(vehicle.count for vehicle in indexed.vehicle_types)
    required = np.flatnonzero(np.isinf(indexed.penalty)).tolist()
    sample = min(len(required), math.isqrt(_MOST_PAIRS // len(indexed.vehicle_types)))
    if vehicles >= sample or stop.stopped() or _any_two_share_a_route(indexed):
        return []
    if not supports(Component.INCOMPATIBILITY_CLIQUE, problem) or not fleet_may_run_short(problem):
        return []
    tightest = np.array(sorted(required, key=lambda r: _slack(problem.requests[r]))[:sample])
    # Direct travel is quick to look up, and suggests a clique. Only shortest paths can prove it.
    clique = np.sort(tightest[_greedy_clique(_graph(indexed, tightest, problem.travel), vehicles + 1)])
    if not clique.size or _graph(indexed, clique, ShortestTravel(problem)).sum() < len(clique) * vehicles:
        return []
    clash = _incompatible(indexed, clique) & ~np.eye(len(clique), dtype=bool)
    present = {
        "time windows": problem.has_deadlines,
        "pickups first": problem.pickups_first,
        "incompatible goods": clash.any(),
        "route limits": any(vehicle.route_limits for vehicle in indexed.vehicle_types),
        "allowed vehicles": any(problem.requests[request].vehicles for request in clique),
    }
    rules = ", ".join(filter(present.get, present))
    cause = f"share a route under the {rules}{' and ' * bool(rules)}loading rules"
    names = names_of([problem.requests[request] for request in clique])
    if vehicles == 1:
        return [f"{names} cannot {cause}, and there is only one vehicle"]
    return [f"no two of the {names} can {cause}, and there are only {vehicles} vehicles"]


def _any_two_share_a_route(indexed: IndexedProblem) -> bool:
    """Return True where that is plain to see, which spares a quick solve the graph."""
    vehicle, largest = indexed.vehicle_types[0], 2 * float(indexed.size.max())
    if vehicle.has_deadlines or vehicle.route_limits or vehicle.load_limits or indexed.goods.any():
        return False
    return any(part.accepts[0] and largest <= part.capacity for part in vehicle.compartments)


def _slack(request: Request) -> tuple[float, float]:
    opens = request.pickup.span[0] if request.pickup else 0.0
    return deadline(request) - opens, -request.size


def _incompatible(indexed: IndexedProblem, requests: Indices) -> Flags:
    goods = indexed.goods[requests]
    return indexed.incompatible_goods[np.ix_(goods, goods)]


def _graph(indexed: IndexedProblem, requests: Indices, travel: Callable[[Vehicle], Travel]) -> Flags:
    """Return the incompatibility graph, which joins two requests if no route serves both."""
    shared = np.eye(len(requests), dtype=bool)
    for vehicle in indexed.vehicle_types:
        shared |= _may_follow(indexed, vehicle, requests, travel(vehicle.record))
    return ~(shared | shared.T)


def _may_follow(indexed: IndexedProblem, vehicle: VehicleType, requests: Indices, travel: Travel) -> Flags:
    """Return False where no route picks up the row's request and later the column's. Rehandling is free."""
    i, j, n = requests[:, None], requests, indexed.requests
    size, compatible = saturating_sum(indexed.size[i], indexed.size[j]), ~_incompatible(indexed, requests)
    copies = Counter(part.group for part in vehicle.compartments)
    groups = {part.group: part for part in vehicle.compartments}.values()
    takes = [indexed.carried_in(vehicle, part)[requests] for part in groups]
    choices = sum(
        copies[part.group] * taken.astype(np.int64) for part, taken in zip(groups, takes, strict=True)
    )
    ways_apart = np.outer(choices, choices)
    nested, crossed = np.zeros_like(compatible), np.zeros_like(compatible)
    for part, taken in zip(groups, takes, strict=True):
        both = np.outer(taken, taken)
        ways_apart -= copies[part.group] * both
        together = both & compatible & (size <= part.capacity)
        nested |= together
        crossed |= together & (not part.record.is_stack)
    aboard = indexed.fit_together(vehicle, i, j)
    orders = (
        (aboard & (nested | (ways_apart > 0)), (i, j, j + n, i + n)),
        (aboard & (crossed | (ways_apart > 0)), (i, j, i + n, j + n)),
        ((np.outer(choices, choices) > 0) & (not indexed.pickups_first), (i, i + n, j, j + n)),
    )
    possible = [loads & can_drive(indexed, vehicle, stops, travel) for loads, stops in orders]
    return np.asarray(np.any(possible, axis=0))


def _greedy_clique(graph: Flags, size: int) -> list[int]:
    """Return a clique of that size, or an empty list if none is found."""
    for seed in np.argsort(-graph.sum(axis=1), kind="stable")[:_SEEDS]:
        members, candidates = [int(seed)], np.flatnonzero(graph[seed])
        while len(members) < size <= len(members) + len(candidates):
            member = int(candidates[graph[np.ix_(candidates, candidates)].sum(axis=1).argmax()])
            members.append(member)
            candidates = candidates[graph[member, candidates]]
        if len(members) == size:
            return members
    return []
