"""One call of a solver, and what came of it."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from stackroute.bench.entrant import OUR_SOLVER, Solver, load_solver
from stackroute.checker import inspect_plan
from stackroute.errors import InputError, InternalError, StackrouteError
from stackroute.problem import Problem, Result

Failure = Literal["refused", "error", "crashed", "hung", "out_of_memory"]


@dataclass(frozen=True)
class Task:
    """All that a worker is told. The process is killed `grace` seconds after its time limit."""

    problem: Problem
    solver: str | Solver
    keywords: Mapping[str, Any]
    grace: float


@dataclass
class Answer:
    """A run that failed has a result too, which says only how long it lasted."""

    result: Result
    failure: Failure | None = None
    error: str | None = None
    megabytes: float | None = None
    provenance: dict[str, Any] = field(default_factory=dict)


def failed(failure: Failure, error: str, started: float) -> Answer:
    return Answer(Result("unknown", seconds=time.perf_counter() - started), failure, error)


def attempt(task: Task) -> Answer:
    started = time.perf_counter()
    try:
        result = load_solver(task.solver)(task.problem, **task.keywords)
        if task.solver != OUR_SOLVER:
            result = _checked(task, result, time.perf_counter() - started)
        return Answer(result)
    except MemoryError:
        return failed("out_of_memory", "the system refused more memory", started)
    except StackrouteError as error:
        return failed("error" if isinstance(error, InternalError) else "refused", str(error), started)
    except Exception as error:  # Whatever ends one run must not lose the others.
        return failed("error", repr(error), started)


def _checked(task: Task, result: object, seconds: float) -> Result:
    """Another solver's plan is judged and priced by our checker, and timed by us unless it gives a time."""
    if not isinstance(result, Result):
        raise InputError(f"the solver must return a Result (got {type(result).__name__})")
    result = result.replace(seconds=result.seconds or seconds)
    if result.plan is None or (not result.routes and result.cost is not None):
        return result
    verdict = inspect_plan(task.problem, result.plan)
    if verdict.violations:
        raise InternalError(f"the solver's plan does not check: {verdict.violations[0]}")
    cost = verdict.cost
    bound = cost if result.status == "optimal" and result.bound is None else result.bound
    return result.replace(
        vehicles=verdict.vehicles,
        distance=verdict.distance,
        cost=cost,
        bound=bound,
        gap=None if bound is None else max(cost - bound, 0) / cost if cost else 0.0,
        routes=verdict.plan.routes,
    )
