"""One side of the paired runs: a process that answers each line of JSON on its input with one solve.

It runs under either release's Python, so it uses only the public interface of c61b807.
"""

import json
import os
import sys
import time
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

import stackroute
from stackroute import Problem
from stackroute.bench import suite


def _one_compartment(requests: int, access: str, rehandle_time: float = 0.0) -> Problem:
    problem = stackroute.generate_pdptwms(instance_class="C2", requests=requests, stacks=1)
    [vehicle] = problem.vehicles
    hold = [compartment.replace(access=access) for compartment in vehicle.compartments]
    return problem.replace(vehicles=[vehicle.replace(compartments=hold, rehandle_time=rehandle_time)])


def _compartments_with_weights(requests: int) -> Problem:
    problem = stackroute.generate_pdptwmc(requests=requests)
    items = [item.replace(weight=1 + 7 * index % 10) for index, item in enumerate(problem.requests)]
    return problem.replace(requests=items, vehicles=[problem.vehicles[0].replace(max_weight=20)])


# The heuristic's kinds of problem. Each function takes the number of requests.
HEURISTIC_PROBLEMS: dict[str, Callable[[int], Problem]] = {
    "free": lambda requests: _one_compartment(requests, "free"),
    "one-stack": lambda requests: _one_compartment(requests, "lifo"),
    "two-stacks": lambda requests: stackroute.generate_pdptwms(instance_class="C2", requests=requests),
    "rehandling": lambda requests: _one_compartment(requests, "rehandle", 1.0),
    "compartments": _compartments_with_weights,
    "double-tsp": lambda requests: stackroute.read("R00", requests=requests, stacks=3),
}


@cache
def _suite_instances(name: str, data: str) -> dict[str, Any]:
    return {instance.name: instance for instance in suite(name, data).instances}


def _problem(part: str, instance: str, data: str) -> Problem:
    if part == "heuristic":
        kind, _, requests = instance.rpartition("-")
        return HEURISTIC_PROBLEMS[kind](int(requests))
    return _suite_instances(part, data)[instance].load()


def _measure(part: str, instance: str, data: str, settings: dict[str, Any]) -> dict[str, Any]:
    problem = _problem(part, instance, data)
    cpu, wall = time.process_time(), time.perf_counter()
    result = stackroute.solve(problem, **settings)
    return {
        "cpu": time.process_time() - cpu,
        "wall": time.perf_counter() - wall,
        "status": result.status,
        "vehicles": result.vehicles if problem.objective == "vehicles-then-cost" else None,
        "cost": result.cost,
        "bound": result.bound,
        "iterations": result.statistics.get("iterations"),
    }


def _serve() -> None:
    # Whatever a solver prints must not get among the answers.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    warnings.simplefilter("ignore")
    # The first solve of each method pays for its imports.
    for problem in (stackroute.read("R00", requests=4), stackroute.generate_pdtspms(requests=4)):
        stackroute.solve(problem)
    stackroute.solve(stackroute.generate_pdptwms(requests=8), method="branch-and-price")
    print(json.dumps({"package": os.path.dirname(stackroute.__file__)}), file=answers, flush=True)  # noqa: PTH120
    for line in sys.stdin:
        try:
            answer = _measure(**json.loads(line))
        except Exception as error:  # One failed run must not lose the others.
            answer = {"status": "failed", "error": str(error) or repr(error)}
        print(json.dumps(answer), file=answers, flush=True)


if __name__ == "__main__":
    _serve()
