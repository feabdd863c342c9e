"""The branch-and-cut driver: builds a formulation, hands it to a backend and reads the answer."""

import dataclasses
import math
import time
from typing import Any

from stackroute._core import PackingStopped
from stackroute.backends import load_backend
from stackroute.backends.mip import MipOptions, MipResult
from stackroute.control import Outcome, Progress, Run
from stackroute.models.cut_loop import CutLoop
from stackroute.models.formulations import FORMULATIONS
from stackroute.models.objective import ScaledObjective
from stackroute.models.scope import require_supported
from stackroute.models.tour_problem import TourProblem
from stackroute.problem import Problem

DEFAULT_BACKEND = "scip"


def branch_and_cut(problem: Problem, run: Run) -> Outcome:
    """Solve a one-vehicle problem with at least one request, starting from `run.start` if there is one."""
    require_supported(problem)
    settings = run.settings
    backend = load_backend(settings.backend or DEFAULT_BACKEND)
    if run.stop.stopped():
        return Outcome(run.start, stopped_by=run.stop.reason(), backend=backend.name)

    tours = TourProblem(problem)
    formulation = FORMULATIONS[settings.formulation](tours)
    start = start_length = None
    if run.start is not None:
        start = formulation.solution(tours.tour_of(run.start), tours.loading_of(run.start))
        start_length = float(tours.graph.costs @ start[: len(tours.graph.arcs)])
    objective = ScaledObjective(formulation.model, tours.graph.costs, start_length, tours.vehicle.fixed_cost)
    loop = CutLoop(tours, run)
    latest_bound = -math.inf

    def on_progress(best: float | None, bound: float) -> None:
        nonlocal latest_bound
        latest_bound = bound
        cost = None if best is None else objective.cost(best)
        run.report(Progress("branch-and-cut", cost, None if best is None else 1, objective.bound(bound)))

    options = MipOptions(
        run.stop, loop, start, start is not None, settings.threads, settings.seed, on_progress=on_progress
    )
    started = time.perf_counter()
    try:
        answer = backend.solve_mip(formulation.model, options)
    except PackingStopped:
        # The limit came while a tour was being packed, so the solver could be told neither yes nor no.
        answer = MipResult("stopped", bound=latest_bound)
    statistics = {"solver_seconds": time.perf_counter() - started, **_statistics(answer, loop, objective)}

    plan = run.start
    if answer.values is not None:
        tour = tours.tour_in(answer.values)
        if start_length is None or tours.graph.costs @ tours.arc_values(tour) < start_length:
            plan = tours.plan_of(tour)
    return Outcome(
        plan if answer.status != "infeasible" else None,
        proved=answer.status != "stopped",
        bound=objective.bound(answer.bound),
        # A solver's own clock may run out a moment before ours.
        stopped_by=(run.stop.reason() or "time_limit") if answer.status == "stopped" else None,
        backend=backend.name,
        statistics={"formulation": settings.formulation, **statistics},
    )


def _statistics(answer: MipResult, loop: CutLoop, objective: ScaledObjective) -> dict[str, Any]:
    families = {name: dataclasses.asdict(tally) for name, tally in loop.tallies.items()}
    return {
        "nodes": answer.nodes,
        "root_bound": objective.cost(answer.root_bound) if math.isfinite(answer.root_bound) else None,
        "cuts": sum(family["cuts"] for family in families.values()),
        "path_cuts": families["path"]["cuts"],
        "callback_seconds": answer.callback_seconds,
        "families": families,
    }
