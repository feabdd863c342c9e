"""From a method's outcome to a result, by way of the checker."""

import math
import platform
from collections.abc import Sequence
from importlib.metadata import version

from stackroute.backends import load_backend
from stackroute.checker import Verdict, inspect_plan
from stackroute.control import Outcome, Run
from stackroute.errors import InternalError
from stackroute.problem import Plan, Problem, Result


def require_legal(problem: Problem, plan: Plan) -> Verdict:
    """The checker's verdict on a plan of our own making."""
    verdict = inspect_plan(problem, plan)
    if verdict.violations:
        raise InternalError(f"a method made a plan that the checker rejects: {verdict.violations[0]}")
    return verdict


def build_result(problem: Problem, run: Run, method: str, outcome: Outcome, reasons: Sequence[str]) -> Result:
    if outcome.plan is None and outcome.proved and run.start is not None:
        raise InternalError(f"{method} calls a problem infeasible although its starting plan is legal")
    plan = outcome.plan or run.start
    verdict = None if plan is None else require_legal(problem, plan)
    versions = {"stackroute": version("stackroute"), "python": platform.python_version()}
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
    )
    if verdict is not None:
        return _with_plan(result, problem, verdict, outcome)
    if outcome.proved:
        return result.replace(
            reasons=reasons or ["no order of the stops can be loaded and driven by this fleet"]
        )
    return result


def _with_plan(result: Result, problem: Problem, verdict: Verdict, outcome: Outcome) -> Result:
    cost, bound = verdict.cost, outcome.bound
    if bound is not None:
        agrees = math.isclose(bound, cost, rel_tol=1e-6, abs_tol=1e-12)
        if not agrees and (bound > cost or outcome.proved):
            raise InternalError(f"the bound {bound} contradicts the checked plan, which costs {cost}")
    vehicles_first = problem.objective == "vehicles-then-cost"
    vehicles_bound = verdict.vehicles if outcome.proved else outcome.vehicles_bound or 1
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
    )
