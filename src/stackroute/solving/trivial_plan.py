"""A legal plan that takes no search, for a solve that ends before its method has found one."""

import numpy as np

from stackroute.checker import Verdict, inspect_plan
from stackroute.problem import Compartment, Plan, Problem, Route, Stop
from stackroute.problem.indexed import LOADING_STAGE, IndexedProblem
from stackroute.problem.travel import Flags
from stackroute.problem.vehicle_types import VehicleType
from stackroute.solving.reasons.short_routes import serves_alone


def trivial_plan(problem: Problem) -> Verdict | None:
    """Return the checker's verdict on the trivial plan, or `None` if that plan is not legal.

    Each request gets a vehicle of its own. Once those that could carry it have run out, it joins the shortest
    of their routes. Requests with a penalty are left out if that is cheaper, or the only legal way.
    """
    indexed = IndexedProblem(problem)
    fleet = sorted(indexed.vehicle_types, key=lambda vehicle: vehicle.fixed_cost)
    required, everything = np.isinf(indexed.penalty), np.ones(indexed.requests, dtype=bool)
    able = np.array([serves_alone(indexed, vehicle, everything) for vehicle in fleet], dtype=bool)
    able = able.reshape(len(fleet), indexed.requests)
    servable = able.any(axis=0)
    if (required & ~servable).any():
        return None
    choices = [required] if (required == servable).all() else [required, servable]
    plans = (_plan(indexed, fleet, able & chosen) for chosen in choices)
    verdicts = (inspect_plan(problem, plan) for plan in plans if plan is not None)
    return min((each for each in verdicts if not each.violations), key=lambda each: each.cost, default=None)


def _plan(indexed: IndexedProblem, fleet: list[VehicleType], able: Flags) -> Plan | None:
    """Share out the requests that some vehicle is `able` to serve."""
    routes: list[list[list[int]]] = [[] for _ in fleet]
    served = [0] * len(fleet)
    # Requests that few vehicles can serve choose first, and the urgent ones among them.
    deadlines = indexed.late[: indexed.stops].reshape(2, -1).min(axis=0)
    for request in np.lexsort((deadlines, able.sum(axis=0))).tolist():
        if not (kinds := np.flatnonzero(able[:, request]).tolist()):
            continue
        # The requests of one type go round its vehicles, so this is the length of its shortest route.
        kind = min(kinds, key=lambda kind: served[kind] // fleet[kind].count)
        if served[kind] < fleet[kind].count:
            routes[kind].append([])
        routes[kind][served[kind] % fleet[kind].count].append(request)
        served[kind] += 1
    plan = [
        _route(indexed, vehicle, items) for vehicle, own in zip(fleet, routes, strict=True) for items in own
    ]
    return None if None in plan else Plan(tuple(filter(None, plan)))


def _route(indexed: IndexedProblem, vehicle: VehicleType, requests: list[int]) -> Route | None:
    """Load and unload together what must be on board at once, and serve the rest one after another.

    The route states its whole loading, so that the checker has nothing to search for.
    """
    n, records = indexed.requests, indexed.problem.requests
    together = {r for r in requests if indexed.pickups_first or indexed.stage[r] <= LOADING_STAGE}
    staying = {request for request in requests if not indexed.is_stop[request + n]}
    if (chosen := _first_fit(indexed, vehicle, requests, together | staying)) is None:
        return None

    def stop(node: int) -> Stop:
        return Stop(records[node % n].id, "pickup" if node < n else "delivery", chosen[node % n].id)

    # What stays on board goes to the bottom of a stack, and to the back of a queue.
    loads = sorted(together, key=lambda r: (indexed.stage[r], (r in staying) == chosen[r].is_queue, r))
    unloads = [r for r in reversed(loads) if not chosen[r].is_queue] + [
        r for r in loads if chosen[r].is_queue
    ]
    nodes = loads + [request + n for request in unloads if request not in staying]
    nodes += [node for r in requests if r not in together and r not in staying for node in (r, r + n)]
    nodes += [request for request in requests if request in staying and request not in together]
    return Route(vehicle.record.id, tuple(map(stop, nodes)))


def _first_fit(
    indexed: IndexedProblem, vehicle: VehicleType, requests: list[int], lasting: set[int]
) -> dict[int, Compartment] | None:
    """Return a compartment for each request. Only those in `lasting` keep their room from the others."""
    contents: list[list[int]] = [[] for _ in vehicle.compartments]
    chosen = {}
    for request in sorted(requests, key=lambda r: (r in lasting, min(indexed.stage[r], 0), -indexed.size[r])):
        goods = indexed.goods[request]
        for part, inside in zip(vehicle.compartments, contents, strict=True):
            fits = part.accepts[goods] and indexed.size[[request, *inside]].sum() <= part.capacity
            if fits and not indexed.incompatible_goods[goods, indexed.goods[inside]].any():
                chosen[request] = part.record
                inside += [request] if request in lasting else []
                break
        else:
            return None
    return chosen
