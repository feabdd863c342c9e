"""A legal plan that takes no search, for a solve that ends before its method has found one."""

import numpy as np

from stackroute.checker import Verdict, inspect_plan
from stackroute.problem import Compartment, Plan, Problem, Route, Stop
from stackroute.problem.indexed import IndexedProblem, VehicleType
from stackroute.solving.reasons.short_routes import serves_alone


def trivial_plan(problem: Problem) -> Verdict | None:
    """Return the checker's verdict on the trivial plan, or `None` if that plan is not legal.

    Each request gets a vehicle of its own. Once those that could carry it have run out, it joins the shortest
    of their routes, after the requests that are already there.
    """
    indexed = IndexedProblem(problem)
    fleet = sorted(indexed.vehicle_types, key=lambda vehicle: vehicle.fixed_cost)
    able = np.array([serves_alone(indexed, vehicle) for vehicle in fleet], dtype=bool)
    if not fleet or not able.any(axis=0).all():
        return None
    routes: list[list[list[int]]] = [[] for _ in fleet]
    served = [0] * len(fleet)
    # Requests that few vehicles can serve choose first, and the urgent ones among them.
    deadlines = indexed.late[: indexed.stops].reshape(2, -1).min(axis=0)
    for request in np.lexsort((deadlines, able.sum(axis=0))).tolist():
        # The requests of one type go round its vehicles, so this is the length of its shortest route.
        kind = min(np.flatnonzero(able[:, request]).tolist(), key=lambda k: served[k] // fleet[k].count)
        if served[kind] < fleet[kind].count:
            routes[kind].append([])
        routes[kind][served[kind] % fleet[kind].count].append(request)
        served[kind] += 1
    plan = [
        _route(indexed, vehicle, items) for vehicle, own in zip(fleet, routes, strict=True) for items in own
    ]
    if None in plan:
        return None
    verdict = inspect_plan(problem, Plan(tuple(filter(None, plan))))
    return None if verdict.violations else verdict


def _route(indexed: IndexedProblem, vehicle: VehicleType, requests: list[int]) -> Route | None:
    """Serve the requests one after another or, with pickups first, unload them in reverse order.

    The route states its whole loading, so that the checker has nothing to search for.
    """
    contents: list[list[int]] = [[] for _ in vehicle.compartments]
    chosen: dict[int, Compartment] = {}
    for request in sorted(requests, key=lambda request: -indexed.size[request]):
        goods = indexed.goods[request]
        for part, inside in zip(vehicle.compartments, contents, strict=True):
            fits = part.accepts[goods] and indexed.size[[request, *inside]].sum() <= part.capacity
            if fits and not indexed.incompatible_goods[goods, indexed.goods[inside]].any():
                chosen[request] = part.record
                inside += [request] if indexed.pickups_first else []
                break
        else:
            return None
    records = indexed.problem.requests
    pickups = [Stop(records[r].id, "pickup", chosen[r].id, None, ()) for r in requests]
    deliveries = [Stop(records[r].id, "delivery", chosen[r].id, None, ()) for r in requests]
    if indexed.pickups_first:
        return Route(vehicle.record.id, (*pickups, *reversed(deliveries)))
    return Route(
        vehicle.record.id, tuple(stop for pair in zip(pickups, deliveries, strict=True) for stop in pair)
    )
