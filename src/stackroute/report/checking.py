"""The check that a plan must pass before any report is made of it."""

from stackroute.checker import inspect_plan
from stackroute.checker.figures import wrong_figures
from stackroute.errors import InputError
from stackroute.problem import Plan, Problem, Result


def checked(problem: Problem, result: Result | Plan) -> Result:
    """Return the result with its routes filled in by the checker, and with the problem's warnings.

    A bare plan becomes a feasible result.

    Raises:
        InputError: If the plan breaks a rule, or its stated totals are wrong.
    """
    if not isinstance(problem, Problem) or not isinstance(result, Result | Plan):
        kinds = f"{type(problem).__name__} and {type(result).__name__}"
        raise InputError(f"a report needs a Problem, and a Result or a Plan (got {kinds})")
    if isinstance(result, Plan):
        result = Result("feasible", routes=result.routes, unserved=result.unserved)
    result = result.replace(warnings=list(dict.fromkeys([*result.warnings, *problem.warnings])))
    result = result.replace(remarks=list(dict.fromkeys([*result.remarks, *problem.remarks])))
    if result.plan is None:
        return result.replace(routes=(), unserved=())
    verdict = inspect_plan(problem, result.plan, allow_unserved=bool(result.unserved))
    totals = {name: getattr(verdict, name) for name in ("vehicles", "distance", "cost")}
    stated = {name: getattr(result, name) for name in totals}
    if violations := verdict.violations or list(wrong_figures(verdict, stated)):
        more = f" (and {len(violations) - 1} more)" if len(violations) > 1 else ""
        raise InputError(f"the plan does not check against this problem: {violations[0]}{more}")
    plan = verdict.plan
    return result.replace(routes=plan.routes, unserved=plan.unserved, cost_parts=verdict.cost_parts, **totals)
