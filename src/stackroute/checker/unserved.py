"""The requests that no route touches, and whether the plan may leave them out."""

from stackroute.checker.violation import Violation
from stackroute.problem import Plan, Problem


def unserved_requests(
    problem: Problem, plan: Plan, *, allowed: bool
) -> tuple[tuple[str, ...], list[Violation]]:
    """Return the requests that no route touches, and the violations that this causes.

    A plan that lists no unserved request leaves the list to the checker. Any other list must be exact.
    """
    known = {request.id: request for request in problem.requests}
    touched = {stop.request for route in plan.routes for stop in route.stops}
    touched.update(item.request for vehicle in problem.vehicles for item in vehicle.on_board)
    absent = tuple(request.id for request in problem.requests if request.id not in touched)
    stated = dict.fromkeys(plan.unserved)
    violations = []
    for name in absent:
        if not allowed and known[name].penalty is None:
            violations.append(Violation("missing", f"request {name!r} is not served", request=name))
        elif stated and name not in stated:
            message = f"request {name!r} is neither served nor listed as unserved"
            violations.append(Violation("missing", message, request=name))
    for name in stated:
        if name not in known:
            message = f"{name!r} is listed as unserved, but there is no such request"
            violations.append(Violation("unknown_request", message, request=name))
        elif name in touched:
            message = f"request {name!r} is listed as unserved, but is on a route or on board"
            violations.append(Violation("unserved", message, request=name))
    return absent, violations
