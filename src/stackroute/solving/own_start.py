"""The plan from which a problem itself asks to start, as VROOM's `steps` do."""

from stackroute.checker import inspect_plan
from stackroute.problem import Plan, Problem


def legal_start(problem: Problem, allow_unserved: bool) -> tuple[Plan | None, str | None]:
    """Return as much of the problem's `starting_plan` as is legal, and a warning if that is not all of it."""
    if problem.starting_plan is None:
        return None, None
    routes = problem.starting_plan.routes
    verdict = inspect_plan(problem, Plan(routes), allow_unserved)
    if not verdict.violations:
        return verdict.plan, None
    fault, illegal = verdict.violations[0], {violation.route for violation in verdict.violations}
    kept = tuple(route for number, route in enumerate(routes) if number not in illegal)
    rest = inspect_plan(problem, Plan(kept), allow_unserved)
    if rest.violations or not kept:
        return None, f"the problem's starting plan is not legal, and is passed over: {fault}"
    return rest.plan, f"the illegal routes of the problem's starting plan are passed over: {fault}"
