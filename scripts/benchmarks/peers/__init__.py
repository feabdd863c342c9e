"""Other solvers, for campaigns. Each runs under a Python of its own, and the runner checks its plans."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

from stackroute import BackendError, Problem, Result, Route, Stop

# Not a setting, since the place of an environment is no part of what makes two runs the same.
PYTHON_VARIABLE = "STACKROUTE_PEER_PYTHON"
# The routing peers count in whole numbers, so they get thousandths.
SCALE = 1000


def cpsat(problem: Problem, *, time_limit: float, seed: int, threads: int = 1, **_: Any) -> Result:
    """Solve a double TSP with CP-SAT. The time leaves out starting Python and importing OR-Tools."""
    (vehicle,) = problem.vehicles
    task = {"stacks": len(vehicle.hold), "stack_capacity": round(vehicle.hold[0].capacity)}
    task |= {"time_limit": time_limit, "workers": threads, "seed": seed}
    for end in ("pickup", "delivery"):
        places = _places(problem, [getattr(request, end) for request in problem.requests])
        task[end] = problem.distance(places[:, None], places).astype(int).tolist()
    answer = _ask("run_cpsat.py", task)
    stops = [
        Stop(problem.requests[item - 1].id, end, vehicle.hold[answer["stack_of"][item - 1]].id)
        for end in ("pickup", "delivery")
        for item in answer[end]
    ]
    return Result(
        "optimal" if answer["proved"] else "feasible" if stops else "unknown",
        stopped_by=None if answer["proved"] else "time_limit",
        bound=answer["bound"],
        seconds=answer["seconds"],
        routes=[Route(vehicle.id, stops)] if stops else [],
        versions={"ortools": answer["version"]},
    )


def ortools(problem: Problem, *, time_limit: float, seed: int, **_: Any) -> Result:
    """Solve a PDPTW with LIFO loading by OR-Tools routing."""
    return _routed("run_ortools.py", problem, time_limit, seed)


def pyvrp(problem: Problem, *, time_limit: float, seed: int, **_: Any) -> Result:
    """Solve a PDPTW with free loading by PyVRP."""
    return _routed("run_pyvrp.py", problem, time_limit, seed)


def _ask(script: str, task: dict[str, Any]) -> Any:
    command = [os.environ.get(PYTHON_VARIABLE, sys.executable), Path(__file__).parent / script]
    try:
        done = subprocess.run(command, input=json.dumps(task), capture_output=True, text=True)
    except OSError as error:
        raise BackendError(f"the peer cannot be started; check --peer-python: {error}") from None
    if done.returncode:
        complaint = done.stderr.strip().rpartition("\n")[2]
        raise BackendError(f"the peer failed; is it in --peer-python? {complaint}")
    return json.loads(done.stdout)


def _routed(script: str, problem: Problem, seconds: float, seed: int) -> Result:
    routes = _ask(script, _in_whole_numbers(problem) | {"seconds": seconds, "seed": seed})
    if routes is None:
        return Result("unknown", "time_limit")

    def stop(node: int) -> Stop:
        return Stop(problem.requests[(node - 1) // 2].id, "pickup" if node % 2 else "delivery")

    return Result("feasible", "time_limit", routes=[Route(stops=list(map(stop, nodes))) for nodes in routes])


def _places(problem: Problem, visits: list[Any]) -> np.ndarray:
    names = [problem.vehicles[0].start, *(visit.location for visit in visits)]
    return np.array([problem.location_index[name] for name in names])


def _in_whole_numbers(problem: Problem) -> dict[str, Any]:
    """Node 0 is the depot, and request r has 2r + 1 and 2r + 2. Times round up, so that plans stay valid."""
    (vehicle,) = problem.vehicles
    visits = [visit for request in problem.requests for visit in (request.pickup, request.delivery)]
    places = _places(problem, visits)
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
