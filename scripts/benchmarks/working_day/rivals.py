"""A day of `days.py` as PyVRP and as VROOM state it, and their routes as plans."""

import warnings
from typing import Any

import numpy as np

from benchmarks.peers import run_pyvroom
from stackroute import Plan, Problem, Request, Route, Stop, Visit


def by_pyvrp(problem: Problem, seconds: float, seed: int) -> Plan | None:
    """Solve a day without breaks on which each stop has its own place, so that setup is just service."""
    import pyvrp

    (van,) = problem.vehicles

    def times(visit: Visit) -> tuple[int, int, int]:
        return round(visit.window[0]), round(visit.window[1]), round(visit.setup + visit.service)

    def client(request: Request) -> Any:
        (visit,) = request.visits
        opens, closes, service = times(visit)
        size = round(request.size)
        loads = ([0], [size]) if request.pickup else ([size], [0])
        return pyvrp.Client(int(visit.location), *loads, service, opens, closes)

    def shipment(request: Request) -> Any:
        places = (int(visit.location) for visit in request.visits)
        return pyvrp.Shipment(
            *places, *times(request.pickup), *times(request.delivery), amount=[round(request.size)]
        )

    singles, pairs = ([r for r in problem.requests if len(r.visits) == stops] for stops in (1, 2))
    fleet = pyvrp.VehicleType(
        van.count,
        [round(van.capacity)],
        fixed_cost=round(van.fixed_cost),
        tw_early=round(van.window[0]),
        tw_late=round(van.window[1]),
        shift_duration=round(van.max_duration),
    )
    matrix = problem.distances.astype(np.int64)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(place.x, place.y) for place in problem.locations],
        clients=list(map(client, singles)),
        depots=[pyvrp.Depot(0)],
        vehicle_types=[fleet],
        distance_matrices=[matrix],
        duration_matrices=[matrix],
        shipments=list(map(shipment, pairs)),
    )
    with warnings.catch_warnings(action="ignore"):
        best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=seed, collect_stats=False).best

    def stop(step: Any) -> Stop:
        if step.is_client():
            return _only_stop(singles[step.idx])
        return Stop(pairs[step.idx].id, "pickup" if step.is_pickup() else "delivery")

    routes = [[stop(step) for step in route.schedule() if not step.is_depot()] for route in best.routes()]
    return Plan([Route(van.id, stops) for stops in routes]) if best.is_feasible() else None


def by_vroom(problem: Problem, seconds: float, exploration: int) -> Plan:
    """Solve a day without a limit on the duration. The plan may leave requests out."""
    (van,) = problem.vehicles

    def task(request: Request, visit: Visit) -> dict[str, Any]:
        times = {"setup": round(visit.setup), "service": round(visit.service)}
        window = list(map(round, visit.window))
        return {
            "id": int(request.id),
            "location_index": int(visit.location),
            "time_windows": [window],
            **times,
        }

    jobs, shipments = [], []
    for request in problem.requests:
        amount = [round(request.size)]
        if len(request.visits) == 1:
            jobs.append(task(request, *request.visits) | {_only_stop(request).action: amount})
        else:
            ends = {"pickup": task(request, request.pickup), "delivery": task(request, request.delivery)}
            shipments.append(ends | {"amount": amount})
    vehicle = {
        "start_index": 0,
        "end_index": 0,
        "capacity": [round(van.capacity)],
        "time_window": list(map(round, van.window)),
        "costs": {"fixed": round(van.fixed_cost)},
        "breaks": [
            {"id": number, "service": round(rest.duration), "time_windows": [list(map(round, rest.window))]}
            for number, rest in enumerate(van.breaks)
        ],
    }
    document = {
        "vehicles": [vehicle | {"id": number} for number in range(van.count)],
        "jobs": jobs,
        "shipments": shipments,
        "matrices": {"car": {"durations": problem.distances.astype(np.int64).tolist()}},
    }
    solution = run_pyvroom.solve(document, exploration, seconds)

    def stop(step: dict[str, Any]) -> Stop:
        request = problem.requests[step["id"]]
        return _only_stop(request) if step["type"] == "job" else Stop(request.id, step["type"])

    routes = [[stop(s) for s in route["steps"][1:-1] if s["type"] != "break"] for route in solution["routes"]]
    return Plan([Route(van.id, stops) for stops in routes])


def _only_stop(request: Request) -> Stop:
    return Stop(request.id, "pickup" if request.pickup else "delivery")
