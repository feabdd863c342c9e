"""Matching a plan's stops with the problem's requests: the rules that hold whatever the vehicle."""

from collections.abc import Iterator
from dataclasses import dataclass

from stackroute.checker.violation import Violation, ViolationKind, listed
from stackroute.problem import Action, Plan, Problem, Request, Stop, Visit


@dataclass(slots=True)
class Call:
    """A stop of a known request. Stops of unknown ones are left out, so `position` may trail `index`."""

    route: int
    index: int
    position: int
    stop: Stop
    request: Request
    visit: Visit
    is_pickup: bool
    # The position of the request's other end. Without one the call takes time, but moves no load.
    partner: int | None = None
    # The stated list, or None when it is not stated or makes no sense.
    rehandled: tuple[str, ...] | None = None

    def violation(self, kind: ViolationKind, complaint: str) -> Violation:
        return _at_stop(kind, complaint, self.route, self.index, self.stop)


def _at_stop(kind: ViolationKind, complaint: str, route: int, index: int, stop: Stop) -> Violation:
    return Violation(kind, f"{stop.action} of {stop.request!r}: {complaint}", route, index, stop.request)


def match_calls(problem: Problem, plan: Plan) -> tuple[list[list[Call]], list[Violation]]:
    """The calls of each route, and what is wrong with their order or their number."""
    requests = {request.id: request for request in problem.requests}
    first: dict[tuple[str, Action], Call] = {}
    routes: list[list[Call]] = []
    violations = []
    for number, route in enumerate(plan.routes):
        calls: list[Call] = []
        for index, stop in enumerate(route.stops):
            request = requests.get(stop.request)
            if request is None:
                violations.append(
                    _at_stop("unknown_request", "there is no such request", number, index, stop)
                )
                continue
            is_pickup = stop.action == "pickup"
            visit = request.pickup if is_pickup else request.delivery
            call = Call(number, index, len(calls), stop, request, visit, is_pickup)
            calls.append(call)
            earlier = first.setdefault((request.id, stop.action), call)
            if earlier is not call:
                violations.append(call.violation("duplicate", f"was already made at {_place(earlier)}"))
        routes.append(calls)
    for name in requests:
        violations += _pair(name, first.get((name, "pickup")), first.get((name, "delivery")))
    for calls in routes:
        violations += _accept_rehandled_lists(calls)
        if problem.pickups_first:
            violations += _late_pickups(calls)
    return routes, violations


def _place(call: Call) -> str:
    return f"route {call.route + 1}, stop {call.index + 1}"


def _pair(name: str, pickup: Call | None, delivery: Call | None) -> Iterator[Violation]:
    if pickup and delivery:
        if pickup.route != delivery.route:
            yield delivery.violation("split", f"its pickup is on another route, at {_place(pickup)}")
        elif pickup.position > delivery.position:
            yield delivery.violation("precedence", f"comes before its pickup, at stop {pickup.index + 1}")
        else:
            pickup.partner, delivery.partner = delivery.position, pickup.position
    elif pickup:
        yield pickup.violation("missing", "it is never delivered")
    elif delivery:
        yield delivery.violation("missing", "it is never picked up")


def _late_pickups(calls: list[Call]) -> Iterator[Violation]:
    delivery = next((call for call in calls if not call.is_pickup), None)
    if delivery:
        complaint = f"follows the delivery at stop {delivery.index + 1}, but all pickups must come first"
        for call in calls[delivery.position :]:
            if call.is_pickup:
                yield call.violation("pickups_first", complaint)


def _accept_rehandled_lists(calls: list[Call]) -> Iterator[Violation]:
    aboard: set[str] = set()
    for call in calls:
        if call.partner is None:
            continue
        (aboard.add if call.is_pickup else aboard.remove)(call.request.id)
        names = call.stop.rehandled
        if not names:
            call.rehandled = names
        elif call.is_pickup:
            yield call.violation("rehandled", f"rehandles {listed(names)}, but only a delivery may rehandle")
        elif absent := [name for name in names if name not in aboard]:
            yield call.violation(
                "rehandled", f"rehandles {listed(absent)}, not among the items left on board"
            )
        elif len(set(names)) < len(names):
            yield call.violation("rehandled", "names a rehandled item twice")
        else:
            call.rehandled = names
