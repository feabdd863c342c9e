"""Solving the model: for the fewest vehicles if they come first, and then for the least cost."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from stackroute.backends import load_backend
from stackroute.backends.mip import MipOptions, MipResult
from stackroute.control import Outcome, Progress, Run
from stackroute.control.polling import Stopped
from stackroute.errors import InternalError
from stackroute.models._grid import needs_grid
from stackroute.models.branch_and_cut import DEFAULT_BACKEND
from stackroute.models.deadline import solve_with_deadline
from stackroute.models.fleet.formulation import ThreeIndexModel
from stackroute.models.fleet.graph import FleetGraph, VehiclePath
from stackroute.models.fleet.lazy_rows import LazyRouteRows
from stackroute.models.objective import IMPRECISE, ScaledObjective
from stackroute.models.scope import require_three_index
from stackroute.problem import Problem


def three_index(problem: Problem, run: Run) -> Outcome:
    """Solve a fleet problem by branch-and-cut on the three-index model.

    Args:
        problem: A problem with at least one request.
        run: The settings, the stop token and the starting plan, if there is one.

    Returns:
        The best plan, with a proof or bounds.

    Raises:
        UnsupportedError: If the model cannot state the problem.
        BackendError: If the backend is not available, or fails.
    """
    require_three_index(problem)
    if run.stop.stopped():
        return Outcome(run.start, stopped_by=run.stop.reason())  # without the time to load a solver
    search, stopped_by = _ThreeIndexSolve(problem, run), None
    try:
        if problem.objective == "vehicles-then-cost":
            search.minimise_vehicles()
        if search.is_feasible and search.is_precise:
            search.minimise_cost()
    except Stopped:
        # A solver's own clock may run out a moment before ours.
        stopped_by = run.stop.reason() or "time_limit"
    except MemoryError:
        stopped_by = "memory_limit"
    if not search.is_precise:
        search.statistics["no_proof"] = IMPRECISE
    return Outcome(
        search.plan,
        stopped_by is None and search.is_precise,
        search.bound,
        stopped_by=stopped_by,
        backend=search.backend.name,
        statistics=search.statistics,
        vehicles_bound=search.vehicles_bound if search.is_feasible else None,
    )


class _ThreeIndexSolve:
    """The best plan and the bounds of a solve. A step that a limit cuts short raises `Stopped`."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.backend = load_backend(run.settings.backend or DEFAULT_BACKEND)
        self.run, self.graph = run, FleetGraph(problem, on_grid=needs_grid(self.backend))
        self.plan = run.start
        self.paths = [] if run.start is None else self.graph.paths_of(run.start)
        self.is_feasible = self.is_precise = True
        self.bound: float | None = None
        self.vehicles_bound: int | None = None
        self.statistics: dict[str, Any] = {"formulation": "three-index", "root_bound": None}
        self.statistics |= dict.fromkeys(
            ("solver_seconds", "callback_seconds", "nodes", "cuts", "path_cuts"), 0
        )

    def minimise_vehicles(self) -> None:
        def on_progress(best: float | None, bound: float) -> None:
            if math.isfinite(bound):
                self.vehicles_bound = max(self.vehicles_bound or 1, math.ceil(bound - 1e-4))

        self.vehicles_bound = 1
        if len(self.paths) != 1:
            formulation = ThreeIndexModel(self.graph, len(self.paths) or self.graph.n, self.run.stop)
            formulation.reprice(per_vehicle=1.0, keep_costs=False)
            self.is_precise = not self._solve(formulation, on_progress).imprecise
            if self.is_precise:
                self.vehicles_bound = len(self.paths)

    def minimise_cost(self) -> None:
        while not self._solve_at_one_scale():
            self.bound = None

    def _solve_at_one_scale(self) -> bool:
        """Solve for the cost. Return false if the plan found is so cheap that it needs a new scale."""
        fleet = self.vehicles_bound
        formulation = ThreeIndexModel(self.graph, fleet or self.graph.n, self.run.stop, fleet or 1)
        costs = np.array(
            [variable.cost for variable in formulation.model.variables[: formulation.flows.width]]
        )
        objective = ScaledObjective(formulation.model, costs, self._cost(), 0.0, self.run.stop)

        def on_progress(best: float | None, bound: float) -> None:
            self.bound = objective.bound(bound)
            cost = None if best is None else objective.cost(best)
            self.run.report(Progress("branch-and-cut", cost, self.vehicles_bound, self.bound))

        try:
            answer = self._solve(formulation, on_progress)
        finally:
            is_resolved = self.plan is None or objective.resolves(self.graph.cost(self.paths))
            self.bound = self.bound if is_resolved else None
        if is_resolved:
            self.is_precise, self.bound = objective.conclusion(answer, self._cost())
        if math.isfinite(answer.root_bound):
            self.statistics["root_bound"] = objective.relaxed_cost(answer.root_bound)
        return is_resolved

    def _cost(self) -> float | None:
        return None if self.plan is None else self.graph.cost(self.paths)

    def _solve(
        self, formulation: ThreeIndexModel, on_progress: Callable[[float | None, float], None]
    ) -> MipResult:
        run, rows = self.run, LazyRouteRows(formulation.flows)
        start = None if self.plan is None else formulation.solution(self.paths)
        options = MipOptions(
            run.stop,
            rows,
            start,
            start is not None,
            run.settings.threads,
            run.settings.seed,
            None,
            on_progress,
        )
        started = time.perf_counter()
        answer = solve_with_deadline(self.backend, formulation.model, options)
        self.statistics["solver_seconds"] += time.perf_counter() - started
        self.statistics["callback_seconds"] += answer.callback_seconds
        self.statistics["nodes"] += answer.nodes
        self.statistics["cuts"] += rows.counts.total()
        self.statistics["path_cuts"] += rows.counts["path"]
        if answer.status == "infeasible":
            if self.plan is not None:
                raise InternalError(
                    f"{self.backend.name} calls the model infeasible, although a plan is known"
                )
            self.is_feasible = False
        found = (
            rows.legal_plans.copy() if answer.values is None else [formulation.flows.paths_in(answer.values)]
        )
        paths = min(found, key=self._rank, default=None)
        if paths and (self.plan is None or self._rank(paths) < self._rank(self.paths)):
            self.plan, self.paths = formulation.plan_of(paths), paths
        on_progress(answer.objective, answer.bound)
        if answer.status == "stopped" and not answer.imprecise:
            raise Stopped
        return answer

    def _rank(self, paths: list[VehiclePath]) -> tuple[int, float]:
        return 0 if self.vehicles_bound is None else len(paths), self.graph.cost(paths)
