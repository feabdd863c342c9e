"""More requests than there are vehicles, of which no two can share a route."""

import math
from collections.abc import Sequence
from itertools import permutations

import numpy as np

from stackroute.control import StopToken
from stackroute.problem import Problem, Request, Vehicle, with_tolerance
from stackroute.solving.reasons.conflict import due, fleet_may_run_short, names_of
from stackroute.solving.reasons.demands import Demands, Mask, Travel, added, room
from stackroute.solving.reasons.least_times import LeastTimes

# The pairs to look at, over all kinds of vehicle, and the requests to grow a set from.
_MOST_PAIRS, _SEEDS = 40_000, 12


def too_many_rivals(problem: Problem, stop: StopToken) -> list[str]:
    fleet = problem.available_vehicles
    vehicles = sum(len(problem.requests) if vehicle.count is None else vehicle.count for vehicle in fleet)
    sample = min(len(problem.requests), math.isqrt(_MOST_PAIRS // len(fleet)))
    if vehicles >= sample or not fleet_may_run_short(problem) or stop.stopped():
        return []
    tightest = sorted(problem.requests, key=_slack)[:sample]
    # Direct travel is quick to look up, and suggests the set. Only least times can prove it.
    chosen = {
        tightest[index].id for index in _clique(_rivalry(problem, tightest, problem.duration), vehicles + 1)
    }
    rivals = [request for request in problem.requests if request.id in chosen]
    if not rivals or _rivalry(problem, rivals, LeastTimes(problem)).sum() < len(rivals) * vehicles:
        return []
    rules = ["time windows"] * problem.has_deadlines + ["pickups first"] * problem.pickups_first
    goods = {(one.goods, other.goods) for one, other in permutations(rivals, 2)}
    rules += ["incompatible goods"] * (not goods.isdisjoint(problem.incompatible))
    cause = f"share a route under the {', '.join(rules)} and loading rules"
    if vehicles == 1:
        return [f"{names_of(rivals)} cannot {cause}, and there is only one vehicle"]
    return [f"no two of the {names_of(rivals)} can {cause}, and there are only {vehicles} vehicles"]


def _slack(request: Request) -> tuple[float, float]:
    opens = request.pickup.window[0] if request.pickup.window else 0.0
    return due(request) - opens, -request.size


def _rivalry(problem: Problem, requests: Sequence[Request], travel: Travel) -> Mask:
    demands = Demands(problem, requests)
    clashes = {*problem.incompatible, *(pair[::-1] for pair in problem.incompatible)}
    kinds = {goods: number for number, goods in enumerate({request.goods for request in requests})}
    table = np.array([[(one, other) not in clashes for other in kinds] for one in kinds])
    numbers = [kinds[request.goods] for request in requests]
    shared = np.eye(len(requests), dtype=bool)
    for vehicle in problem.available_vehicles:
        shared |= _may_follow(demands, vehicle, table[np.ix_(numbers, numbers)], travel)
    return ~(shared | shared.T)


def _may_follow(demands: Demands, vehicle: Vehicle, compatible: Mask, travel: Travel) -> Mask:
    """False where no route picks up the row's request and later the column's. Rehandling counts as free."""
    size, weight = (added(amounts[:, None], amounts) for amounts in (demands.size, demands.weight))
    kinds = list(demands.fits(vehicle))
    choices = sum(count * takes.astype(np.int64) for _, count, takes in kinds)
    ways_apart = np.outer(choices, choices)
    nested, crossed = np.zeros_like(compatible), np.zeros_like(compatible)
    for part, count, takes in kinds:
        both = np.outer(takes, takes)
        ways_apart -= count * both
        together = both & compatible & (size <= with_tolerance(with_tolerance(part.capacity)))
        nested |= together
        crossed |= together & (part.access != "lifo")
    aboard = (size <= with_tolerance(room(vehicle))) & (
        weight <= with_tolerance(with_tolerance(vehicle.max_weight))
    )
    load, unload = demands.pickups, demands.deliveries
    first_load, first_unload = load.as_column(), unload.as_column()
    orders = (
        (aboard & (nested | (ways_apart > 0)), (first_load, load, unload, first_unload)),
        (aboard & (crossed | (ways_apart > 0)), (first_load, load, first_unload, unload)),
        (
            (np.outer(choices, choices) > 0) & (not demands.problem.pickups_first),
            (first_load, first_unload, load, unload),
        ),
    )
    return np.asarray(
        np.any([fits & demands.in_time(vehicle, calls, travel) for fits, calls in orders], axis=0)
    )


def _clique(rivalry: Mask, size: int) -> list[int]:
    """That many mutual rivals, if a greedy search finds them."""
    degree = rivalry.sum(axis=1)
    for seed in np.argsort(-degree, kind="stable")[:_SEEDS]:
        members, candidates = [int(seed)], np.flatnonzero(rivalry[seed])
        while len(members) < size <= len(members) + len(candidates):
            member = int(candidates[rivalry[np.ix_(candidates, candidates)].sum(axis=1).argmax()])
            members.append(member)
            candidates = candidates[rivalry[member, candidates]]
        if len(members) == size:
            return members
    return []
