"""One call of a solver, and what came of it."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from stackroute.bench.definition.solver_config import OUR_SOLVER, Solver, load_solver
from stackroute.checker import inspect_plan
from stackroute.errors import InputError, InternalError, StackrouteError
from stackroute.problem import Problem, Result

Failure = Literal["refused", "error", "crashed", "hung", "out_of_memory"]


@dataclass(frozen=True)
class Task:
    """One run, as a worker gets it.

    Attributes:
        problem: The problem.
        solver: As in `SolverConfig`.
        keywords: The solver's keywords, with the seed.
        grace: The seconds after 110% of the time limit at which the run's process is killed.
    """

    problem: Problem
    solver: str | Solver
    keywords: Mapping[str, Any]
    grace: float


@dataclass
class TaskResult:
    """What a worker returns for a task.

    Attributes:
        result: The solver's result. After a failure it holds only the time that the run took.
        failure: The kind of failure, if there was one.
        error: The failure's message.
        megabytes: The peak memory.
        provenance: The code and the machine, as `provenance` gives them.
    """

    result: Result
    failure: Failure | None = None
    error: str | None = None
    megabytes: float | None = None
    provenance: dict[str, Any] = field(default_factory=dict)


def failed(failure: Failure, error: str, started: float) -> TaskResult:
    """Return the result of a task that failed. `started` is its start by `time.perf_counter`."""
    return TaskResult(Result("unknown", seconds=time.perf_counter() - started), failure, error)


def run_task(task: Task) -> TaskResult:
    """Call the task's solver in this process. An exception becomes a failed result."""
    started = time.perf_counter()
    try:
        result = load_solver(task.solver)(task.problem, **task.keywords)
        if task.solver != OUR_SOLVER:
            result = _checked(task, result, time.perf_counter() - started)
        return TaskResult(result)
    except MemoryError:
        return failed("out_of_memory", "the system refused more memory", started)
    except StackrouteError as error:
        return failed("error" if isinstance(error, InternalError) else "refused", str(error), started)
    except Exception as error:  # Whatever ends one run must not lose the others.
        return failed("error", repr(error), started)


def _checked(task: Task, result: object, seconds: float) -> Result:
    """Check and price another solver's plan. `seconds` is used unless the solver gives a time."""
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
