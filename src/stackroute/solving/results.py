"""Building a result from a method's outcome, by way of the checker."""

import dataclasses
import math
import platform
from collections.abc import Sequence
from functools import cache
from importlib.metadata import version

from stackroute.backends import load_backend
from stackroute.checker import Verdict, inspect_plan
from stackroute.control import Outcome, Run
from stackroute.errors import InternalError
from stackroute.problem import Plan, Problem, Result, Route
from stackroute.solving.trivial_plan import trivial_plan
from stackroute.solving.unloading_first import with_unloading_first

# The share of the cost by which a proved value may differ from the checker's. docs/correctness.md states it.
_RESOLUTION = 1e-8
# A bound of a search that was cut short comes from a solver, and has that solver's tolerance.
_SOLVER_TOLERANCE = 1e-6

# Reading the metadata takes a noticeable part of a small solve.
_installed_version = cache(version)


def require_legal(problem: Problem, plan: Plan) -> Verdict:
    """Return the checker's verdict on a method's plan, or raise an `InternalError` if it is not legal."""
    verdict = inspect_plan(problem, plan)
    if verdict.violations:
        raise InternalError(f"a method made a plan that the checker rejects: {verdict.violations[0]}")
    return verdict


def require_own_value(method: str, outcome: Outcome) -> None:
    """Raise an `InternalError` if a proof comes without the objective value that the method proved.

    Comparing that value with the checker's cost exposes a method that has optimised something else.
    """
    if outcome.proved and outcome.plan is not None and outcome.bound is None:
        raise InternalError(f"{method} proved a plan optimal without stating its objective value")


def require_consistent(outcome: Outcome, verdict: Verdict) -> None:
    """Raise an `InternalError` if a bound exceeds the checked cost, or a proved value differs from it."""
    bound, cost = outcome.bound, verdict.cost
    if bound is None or (bound < cost and not outcome.proved):
        return
    if not math.isclose(
        bound, cost, rel_tol=_RESOLUTION if outcome.proved else _SOLVER_TOLERANCE, abs_tol=1e-12
    ):
        raise InternalError(f"the bound {bound} contradicts the checked plan, which costs {cost}")


def build_result(problem: Problem, run: Run, method: str, outcome: Outcome, reasons: Sequence[str]) -> Result:
    """Return the result of a solve, with its plan checked and priced by the checker.

    Where the method has no plan, the result has the starting plan, or else the trivial one if that is legal.

    Args:
        problem: The problem that was solved.
        run: The settings, the clock and the starting plan.
        method: The method's name.
        outcome: What the method returned.
        reasons: Why the problem is infeasible, if it is.

    Raises:
        InternalError: If the checker rejects the plan, or a legal plan contradicts a bound or a proof.
    """
    if plan := outcome.plan or run.start:
        verdict: Verdict | None = require_legal(problem, _without_times(plan))
    elif (verdict := trivial_plan(problem)) and not outcome.proved:
        # With vehicles first, the method's bound is for some other number of vehicles.
        bound = outcome.bound if problem.objective == "cost" else None
        statistics = {**outcome.statistics, "trivial_plan": True}
        outcome = dataclasses.replace(outcome, bound=bound, statistics=statistics)
    if verdict and outcome.proved and outcome.plan is None:
        raise InternalError(f"{method} calls a problem infeasible although a plan for it is legal")
    versions = {"stackroute": _installed_version("stackroute"), "python": platform.python_version()}
    if outcome.backend is not None:
        versions[outcome.backend] = load_backend(outcome.backend).version
    result = Result(
        "infeasible" if outcome.proved else "unknown",
        stopped_by="interrupt" if run.stop.reason() == "interrupt" else outcome.stopped_by,
        bound=outcome.bound,
        vehicles_bound=outcome.vehicles_bound if problem.objective == "vehicles-then-cost" else None,
        seconds=run.stop.elapsed(),
        method=method,
        backend=outcome.backend,
        seed=run.settings.seed,
        versions=versions,
        statistics=outcome.statistics,
        warnings=problem.warnings,
        remarks=problem.remarks,
    )
    if verdict is not None:
        return _with_plan(result, problem, verdict, outcome)
    if outcome.proved:
        return result.replace(
            reasons=reasons or ["no order of the stops can be loaded and driven by this fleet"]
        )
    return result


def _without_times(plan: Plan) -> Plan:
    """Return a plan whose schedule is left to the checker. A starting plan may come with a poor one."""
    routes = (
        Route(route.vehicle, tuple(s if s.start is None else s.replace(start=None) for s in route.stops))
        for route in plan.routes
    )
    return Plan(tuple(routes), plan.unserved)


def _with_plan(result: Result, problem: Problem, verdict: Verdict, outcome: Outcome) -> Result:
    require_consistent(outcome, verdict)
    if (reordered := with_unloading_first(problem, verdict.plan)) is not verdict.plan:
        verdict = require_legal(problem, reordered)
        require_consistent(outcome, verdict)
    cost, bound = verdict.cost, outcome.bound
    vehicles_first = problem.objective == "vehicles-then-cost"
    least_vehicles = min(len(problem.required_requests), 1)
    vehicles_bound = verdict.vehicles if outcome.proved else max(outcome.vehicles_bound or 0, least_vehicles)
    if (outcome.vehicles_bound or 0) > verdict.vehicles and vehicles_first:
        raise InternalError(f"a bound of {outcome.vehicles_bound} vehicles contradicts the checked plan")
    fewest = not vehicles_first or vehicles_bound >= verdict.vehicles
    optimal = outcome.proved or (fewest and bound is not None and bound >= cost)
    bound = cost if optimal else bound if bound is None else min(bound, cost)
    return result.replace(
        status="optimal" if optimal else "feasible",
        stopped_by=None if optimal and result.stopped_by != "interrupt" else result.stopped_by,
        vehicles=verdict.vehicles,
        distance=verdict.distance,
        cost=cost,
        bound=bound,
        gap=None if bound is None else (cost - bound) / cost if cost else 0.0,
        vehicles_bound=vehicles_bound if vehicles_first else None,
        routes=verdict.plan.routes,
        unserved=verdict.plan.unserved,
        cost_parts=verdict.cost_parts,
    )
