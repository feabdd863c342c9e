"""A plan for as many requests as the heuristic can place."""

import math

from stackroute._core import CompactSolution, RouteSearch
from stackroute.control import StopToken
from stackroute.heuristics.matrices import travel_matrices
from stackroute.heuristics.search_problem import SearchProblem
from stackroute.problem import Plan, Problem
from stackroute.problem.features import Component, require_support
from stackroute.problem.indexed import IndexedProblem

# The iterations after which all penalties are made equal again.
_BURST = 100


def fullest_plan(
    problem: Problem, start: Plan | None, iterations: int, seed: int, stop: StopToken, share: float = 1.0
) -> Plan:
    """Return a plan for as many requests without a penalty as the search can place.

    It ends as soon as it has placed all of those.

    Args:
        problem: The problem.
        start: A checked plan for some of the requests, or `None`.
        iterations: The most iterations.
        seed: The seed of the search.
        stop: The limit for the whole search. The first plan may take all of its time.
        share: The share of the remaining time that the search for a fuller plan may take.

    Returns:
        The routes, unchecked and without a list of the requests that they leave out. They lack goods on
        board only if `start` does, and no route for those was found.

    Raises:
        UnsupportedError: If the problem has a feature that the heuristic does not know.
    """
    require_support(Component.HEURISTIC, problem)
    indexed = IndexedProblem(problem)
    matrices = travel_matrices(indexed, stop) if indexed.requests and indexed.vehicle_types else None
    if matrices is None:
        return start or Plan()
    compiled, vehicles = SearchProblem(indexed, matrices), indexed.requests
    first = RouteSearch(compiled.instance, seed, stop)
    first.load(compiled.solution(start or Plan()).routes)
    first.construct(vehicles)
    stop = StopToken(share * stop.remaining(), parent=stop)
    search = RouteSearch(compiled.instance, seed, stop)
    search.load(first.best().routes)
    search.insert_unassigned(vehicles, math.ceil(iterations / 2), stop.remaining() / 2)
    best = search.best()
    if best.unassigned and best.routes and not stop.stopped():
        vehicles_first = IndexedProblem(problem.replace(objective="vehicles-then-cost"))
        best = _anneal_with_equal_penalties(
            SearchProblem(vehicles_first, matrices), best, iterations // 2, seed, stop
        )
    return compiled.plan(best)


def _anneal_with_equal_penalties(
    problem: SearchProblem, best: CompactSolution, iterations: int, seed: int, stop: StopToken
) -> CompactSolution:
    """Anneal for the fewest unassigned requests, so that one hard request gives way to several easy ones.

    Annealing with vehicles first starts with one penalty for every unassigned request. The penalties drift
    apart only slowly, and `load` makes them equal again.
    """
    search, current = RouteSearch(problem.instance, seed, stop), best
    for _ in range(iterations // _BURST):
        if not best.unassigned or stop.stopped():
            break
        leg = problem.mean_leg(best)
        search.load(current.routes)
        search.anneal(current.vehicles, leg, leg, _BURST, math.inf)
        current = search.current()
        best = min(best, search.best(), key=lambda solution: (solution.unassigned, solution.cost))
        current = current if current.unassigned <= best.unassigned + 1 and current.routes else best
    return best
