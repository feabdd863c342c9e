"""A plan for as many requests as the heuristic can place."""

import math

from stackroute._core import RouteSearch, Snapshot
from stackroute.control import StopToken
from stackroute.heuristics.encoding import Encoding
from stackroute.heuristics.matrices import travel_matrices
from stackroute.problem import Plan, Problem

_BURST = 100


def fullest_plan(
    problem: Problem, start: Plan | None, iterations: int, seed: int, stop: StopToken, share: float = 1.0
) -> Plan:
    """Ends as soon as every request has a place. The plan is unchecked, and does not list what it lacks.

    The first plan may take all the time, and the search for a fuller one this `share` of the rest.
    """
    matrices = travel_matrices(problem, stop) if problem.requests else None
    if matrices is None:
        return start or Plan()
    encoding, vehicles = Encoding(problem, matrices), len(problem.requests)
    search = RouteSearch(encoding.instance, seed)
    search.load(encoding.encode(start).tours if start else [])
    search.construct(vehicles, stop)
    stop = StopToken(share * stop.remaining(), parent=stop)
    search.serve_absent(vehicles, math.ceil(iterations / 2), stop.remaining() / 2, stop)
    best = search.best()
    if best.absent and best.tours and not stop.stopped():
        vehicles_first = Encoding(problem.replace(objective="vehicles-then-cost"), matrices)
        best = _trade(vehicles_first, best, iterations // 2, seed, stop)
    return encoding.decode(best)


def _trade(encoding: Encoding, best: Snapshot, iterations: int, seed: int, stop: StopToken) -> Snapshot:
    """Give up one hard request for several easy ones.

    The search for a complete plan does the opposite. Annealing with vehicles first puts one price on
    every absent request, and lets the prices drift apart only slowly; `load` levels them again.
    """
    search, current = RouteSearch(encoding.instance, seed), best
    for _ in range(iterations // _BURST):
        if not best.absent or stop.stopped():
            break
        leg = encoding.distance(best) / (2 * encoding.requests + best.vehicles)
        search.load(current.tours)
        search.anneal(current.vehicles, leg, leg, _BURST, math.inf, stop)
        current = search.current()
        best = min(best, search.best(), key=lambda plan: (plan.absent, plan.cost))
        current = current if current.absent <= best.absent + 1 and current.tours else best
    return best
