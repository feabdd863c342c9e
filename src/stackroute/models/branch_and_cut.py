"""The branch-and-cut driver: builds a formulation, hands it to a backend and reads the answer."""

import contextlib
import dataclasses
import math
import time
from typing import Any

from stackroute.backends import Backend, load_backend
from stackroute.backends.mip import MipOptions, MipResult
from stackroute.control import Outcome, Progress, Run
from stackroute.control.polling import Stopped
from stackroute.errors import InternalError
from stackroute.models._grid import needs_grid
from stackroute.models.deadline import solve_with_deadline
from stackroute.models.formulations import FORMULATIONS
from stackroute.models.objective import IMPRECISE, ScaledObjective
from stackroute.models.scope import require_supported
from stackroute.models.separation_loop import SeparationLoop
from stackroute.models.tour_problem import TourProblem
from stackroute.problem import Problem

DEFAULT_BACKEND = "scip"


def branch_and_cut(problem: Problem, run: Run) -> Outcome:
    """Solve a one-vehicle problem by branch-and-cut on M1, M2 or M3.

    Args:
        problem: A problem with at least one request.
        run: The settings, the stop token and the starting plan, if there is one.

    Returns:
        The best plan, with a proof or a bound.

    Raises:
        UnsupportedError: If the formulations cannot state the problem.
        BackendError: If the backend is not available, or fails.
    """
    require_supported(problem)
    if run.stop.stopped():
        return Outcome(run.start, stopped_by=run.stop.reason())  # without the time to load a solver
    backend = load_backend(run.settings.backend or DEFAULT_BACKEND)
    with contextlib.suppress(Stopped, MemoryError):
        tours = TourProblem(problem, on_grid=needs_grid(backend))
        while not run.stop.stopped():
            outcome, well_scaled = _search(tours, run, backend)
            if well_scaled:
                return outcome
            run = dataclasses.replace(run, start=outcome.plan)
    return Outcome(run.start, stopped_by=run.stop.reason() or "memory_limit", backend=backend.name)


def _search(tours: TourProblem, run: Run, backend: Backend) -> tuple[Outcome, bool]:
    """Solve once, with the costs scaled to the starting plan.

    The flag is false if the plan found is so much cheaper that the solve must be repeated at a new scale.
    """
    settings = run.settings
    formulation = FORMULATIONS[settings.formulation](tours, run.stop)
    start = length = None
    if run.start is not None:
        start_tour = tours.tour_of(run.start)
        start, length = (
            formulation.solution(start_tour, tours.loading_of(run.start)),
            tours.length(start_tour),
        )
    objective = ScaledObjective(
        formulation.model, tours.graph.costs, length, tours.vehicle.fixed_cost, run.stop
    )
    loop = SeparationLoop(tours, run)

    def on_progress(best: float | None, bound: float) -> None:
        cost = None if best is None else objective.cost(best)
        run.report(Progress("branch-and-cut", cost, None if best is None else 1, objective.bound(bound)))

    options = MipOptions(
        run.stop, loop, start, start is not None, settings.threads, settings.seed, on_progress=on_progress
    )
    started = time.perf_counter()
    answer = solve_with_deadline(backend, formulation.model, options)
    statistics = {"solver_seconds": time.perf_counter() - started, **_statistics(answer, loop, objective)}

    plan = run.start
    found = loop.loadable_tours.copy() if answer.values is None else [tours.tour_in(answer.values)]
    best = min(found, key=tours.length, default=None)
    if best is not None and (length is None or tours.length(best) < length):
        plan, length = tours.plan_of(best), tours.length(best)
    if answer.status == "infeasible" and plan is not None:
        raise InternalError(f"{backend.name} calls the model infeasible, although a legal plan is known")
    proved, bound = objective.conclusion(answer, length)
    met_limit = answer.status == "stopped" and not answer.imprecise
    if not (proved or met_limit):
        statistics["no_proof"] = IMPRECISE
    outcome = Outcome(
        plan,
        proved,
        bound,
        # A solver's own clock may run out a moment before ours.
        stopped_by=(run.stop.reason() or "time_limit") if met_limit else None,
        backend=backend.name,
        statistics={"formulation": settings.formulation, **statistics},
    )
    return outcome, length is None or objective.resolves(length)


def _statistics(answer: MipResult, loop: SeparationLoop, objective: ScaledObjective) -> dict[str, Any]:
    families = {name: dataclasses.asdict(counts) for name, counts in loop.statistics.items()}
    return {
        "nodes": answer.nodes,
        "root_bound": objective.relaxed_cost(answer.root_bound) if math.isfinite(answer.root_bound) else None,
        "cuts": sum(family["cuts"] for family in families.values()),
        "path_cuts": families["path"]["cuts"],
        "callback_seconds": answer.callback_seconds,
        "families": families,
    }
