"""One run of one solver. Every plan, a peer's too, is costed by the checker."""

import json
import math
import subprocess
import time
from pathlib import Path
from typing import Any

import numpy as np

import stackroute
from stackroute.checker import inspect_plan
from stackroute.problem import Plan, Problem, Route, Stop

PEERS = ("ortools", "pyvrp")
# The peers count in whole numbers, so they get thousandths.
SCALE = 1000


def measure(problem: Problem, solver: str, seconds: float, seed: int, peer_python: str) -> dict[str, Any]:
    """Without a plan the figures are `None`. In `routes`, n loads the nth request, -n unloads it."""
    started = time.perf_counter()
    if solver in PEERS:
        plan = _run_peer(problem, solver, seconds, seed, peer_python)
    else:
        plan = stackroute.solve(problem, method=solver, time_limit=seconds, seed=seed).plan
    taken = round(time.perf_counter() - started, 2)
    if plan is None:
        return {"vehicles": None, "cost": None, "seconds": taken}
    verdict = inspect_plan(problem, plan)
    if verdict.violations:
        raise RuntimeError(f"{solver} gave a plan that does not check: {verdict.violations[0]}")
    number = {request.id: index + 1 for index, request in enumerate(problem.requests)}
    routes = [
        [number[stop.request] * (1 if stop.action == "pickup" else -1) for stop in route.stops]
        for route in verdict.plan.routes
    ]
    return {"vehicles": verdict.vehicles, "cost": verdict.cost, "seconds": taken, "routes": routes}


def _run_peer(problem: Problem, solver: str, seconds: float, seed: int, python: str) -> Plan | None:
    task = _in_whole_numbers(problem) | {"seconds": seconds, "seed": seed}
    script = Path(__file__).with_name(f"peer_{solver}.py")
    answer = subprocess.run(
        [python, script], input=json.dumps(task), stdout=subprocess.PIPE, text=True, check=True
    )
    routes = json.loads(answer.stdout)
    if routes is None:
        return None

    def stop(node: int) -> Stop:
        return Stop(problem.requests[(node - 1) // 2].id, "pickup" if node % 2 else "delivery")

    return Plan(tuple(Route(stops=tuple(map(stop, nodes))) for nodes in routes))


def _in_whole_numbers(problem: Problem) -> dict[str, Any]:
    """Node 0 is the depot, and request r has 2r + 1 and 2r + 2. Times round up, so that plans stay valid."""
    (vehicle,) = problem.vehicles
    visits = [visit for request in problem.requests for visit in (request.pickup, request.delivery)]
    places = np.array(
        [problem.location_index[name] for name in [vehicle.start, *(v.location for v in visits)]]
    )
    travel = SCALE * problem.distance(places[:, None], places)
    windows = [vehicle.window, *(visit.window for visit in visits)]
    return {
        "distances": np.rint(travel).astype(int).tolist(),
        "durations": np.ceil(travel).astype(int).tolist(),
        "windows": [(math.ceil(SCALE * early), math.floor(SCALE * late)) for early, late in windows],
        "services": [0, *(math.ceil(SCALE * visit.service) for visit in visits)],
        "sizes": [round(request.size) for request in problem.requests],
        "capacity": round(vehicle.capacity),
        # Vehicles come first: one costs more than any difference in distance between good plans.
        "fixed_cost": 10_000 * SCALE,
    }
