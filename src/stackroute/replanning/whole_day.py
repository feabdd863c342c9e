"""One replan, from the old plan to the checked result for the whole day."""

import dataclasses
import time
from collections.abc import Callable
from os import PathLike
from typing import Any

from stackroute.checker import Verdict, inspect_plan
from stackroute.control import Outcome, Progress
from stackroute.errors import InputError
from stackroute.input_warnings import collecting_warnings
from stackroute.instances import read_plan
from stackroute.problem import Plan, Problem, Result, Route
from stackroute.problem.request import notes_by_request
from stackroute.replanning.moment import Moment, time_of
from stackroute.replanning.new_orders import add_orders
from stackroute.replanning.rest_of_day import RestOfDay
from stackroute.report.notebook import with_view
from stackroute.report.words import counted, moment
from stackroute.solve import solve
from stackroute.solving.results import require_consistent

# The share of the time, and the iterations, for fitting new orders into the old plan.
_INSERTION_SHARE, _INSERTION_ITERATIONS = 0.3, 200


def replan(
    problem: Problem,
    plan: Plan | Result | str | PathLike[str],
    *,
    at: Moment,
    add: Any = None,
    time_limit: float | None = 60.0,
    progress: Callable[[Progress], None] | None = None,
    **settings: Any,
) -> Result:
    """Plan the rest of a day anew, starting from the old plan.

    What is done stays done, what is loaded stays where it lies, and each vehicle goes on from the stop that
    it is serving or driving to. A vehicle that has left its last stop does not go out again.

    Args:
        problem: The problem. Requests that the old plan does not serve are planned too.
        plan: The old plan, or a result, or the path of a file that holds one. It is taken to have been driven
            as it says.
        at: The moment: a number, or for a problem with a clock, text such as `"12:00"`, a time or a datetime.
        add: New orders, in any form that `add_orders` takes.
        time_limit: Seconds, or `None` for no limit.
        progress: A function that is called with each `Progress`, in the figures of the whole day.
        **settings: The other keywords of `solve`, but not `start`.

    Returns:
        A result for the whole day, which checks against `add_orders(problem, add)`. Its status and its bound
        hold among the plans that keep what was fixed, as one of its `remarks` says.

    Raises:
        InputError: If the old plan is not legal, or the moment, the orders or a setting are not valid.
        UnsupportedError: If the method cannot honour a feature of what is left to plan.
    """
    started = time.monotonic()
    if not isinstance(problem, Problem):
        raise InputError(f"replan needs a Problem, such as read() returns (got {type(problem).__name__})")
    if "start" in settings:
        raise InputError("a replan starts from the old plan, and takes no other start", path=("start",))
    with collecting_warnings() as doubts:
        routes = driven_routes(problem, plan)
        now = time_of(problem, at, routes)
    problem = problem if add is None else add_orders(problem, add, at=now)
    if rules := settings.pop("route_rules", ()):
        added = problem.replace(route_rules=rules).route_rules or ()
        problem = problem.replace(route_rules=(*(problem.route_rules or ()), *added))
        routes = driven_routes(problem, Plan(routes))
    rest = RestOfDay(problem, routes, now)

    def shifted(state: Any) -> Any:
        offsets = {"cost": rest.sunk_cost, "bound": rest.sunk_cost, "vehicles": len(rest.finished)}
        known = {name: value for name in offsets if (value := getattr(state, name)) is not None}
        return dataclasses.replace(state, **{name: value + offsets[name] for name, value in known.items()})

    def time_left(share: float = 1.0) -> Any:
        is_number = isinstance(time_limit, int | float) and time_limit > 0
        return share * max((time_limit or 0) - time.monotonic() + started, 0.0) if is_number else time_limit

    start, is_interrupted = _complete_start(rest, time_left(_INSERTION_SHARE), settings)
    result = solve(
        rest.problem,
        start=start,
        time_limit=0.0 if is_interrupted else time_left(),
        progress=None if progress is None else lambda state: progress(shifted(state)),
        **settings,
    )
    whole = shifted(result).replace(
        stopped_by="interrupt" if is_interrupted else result.stopped_by,
        vehicles_bound=None if result.vehicles_bound is None else result.vehicles_bound + len(rest.finished),
        history=[shifted(milestone) for milestone in result.history],
        seconds=time.monotonic() - started,
        warnings=[*problem.warnings, *map(str, doubts)],
        notes=notes_by_request(problem.requests),
        remarks=[
            *problem.remarks,
            f"Replanned at {moment(problem, now)}, with {counted(rest.fixed_stops, 'stop')} held fixed. "
            "The status and any bound hold for the plans that keep what was done and loaded by then.",
        ],
    )
    if result.plan is not None:
        whole = _with_day(whole, rest.whole_day(result.plan))
    return with_view(problem, whole)


def driven_routes(problem: Problem, plan: Plan | Result | str | PathLike[str]) -> tuple[Route, ...]:
    """Return an old plan's routes with their times and loading. Raises `InputError` if it is not legal."""
    if isinstance(plan, Result):
        if plan.plan is None:
            raise InputError(f"the old result holds no plan: its status is {plan.status}")
        plan = plan.plan
    plan = read_plan(plan, problem) if isinstance(plan, str | PathLike) else plan
    # The list of unserved requests is dropped, since the problem may have gained some.
    verdict = inspect_plan(
        problem, Plan(plan.routes) if isinstance(plan, Plan) else plan, allow_unserved=True
    )
    if verdict.violations:
        more = f" (and {len(verdict.violations) - 1} more)" if len(verdict.violations) > 1 else ""
        raise InputError(f"the old plan does not check against this problem: {verdict.violations[0]}{more}")
    return verdict.plan.routes


def _complete_start(
    rest: RestOfDay, time_limit: float | None, settings: dict[str, Any]
) -> tuple[Plan | None, bool]:
    """Return the old plan with the new orders fitted in, if that succeeds, and whether Ctrl-C was pressed."""
    required = {request.id for request in rest.problem.requests if request.penalty is None}
    if settings.get("allow_unserved") or required.isdisjoint(
        inspect_plan(rest.problem, rest.start, allow_unserved=True).plan.unserved
    ):
        return rest.start, False
    fuller = solve(
        rest.problem,
        method="heuristic",
        start=rest.start,
        allow_unserved=True,
        time_limit=time_limit,
        iterations=_INSERTION_ITERATIONS,
        **{name: settings[name] for name in ("seed", "memory_limit") if name in settings},
    )
    return fuller.plan if required.isdisjoint(fuller.unserved) else None, fuller.stopped_by == "interrupt"


def _with_day(result: Result, day: Verdict) -> Result:
    """Return a result whose figures have been shifted by the sunk cost, with the whole day's plan."""
    require_consistent(Outcome(day.plan, proved=True, bound=result.cost), day)
    bound = day.cost if result.status == "optimal" else result.bound and min(result.bound, day.cost)
    return result.replace(
        routes=day.plan.routes,
        unserved=day.plan.unserved,
        distance=day.distance,
        cost=day.cost,
        cost_parts=day.cost_parts,
        bound=bound,
        gap=None if bound is None else (day.cost - bound) / day.cost if day.cost else 0.0,
    )
