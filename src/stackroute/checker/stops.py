"""Matching a plan's stops with the problem's requests: the rules that hold whatever the vehicle."""

from collections.abc import Iterator
from dataclasses import dataclass

from stackroute.checker.violation import Violation, ViolationKind, listed
from stackroute.problem import Action, Plan, Problem, Request, Stop, Visit


@dataclass(slots=True)
class ResolvedStop:
    """A stop of the plan, joined with its request.

    `index` counts in the route as it was given. `position` leaves out the stops of unknown requests.
    """

    route: int
    index: int
    position: int
    given: Stop
    request: Request
    visit: Visit
    is_pickup: bool
    # The position of the request's other end. Without one the stop takes time, but moves no load.
    partner: int | None = None
    # The stated list, or None when it is not stated or makes no sense.
    rehandled: tuple[str, ...] | None = None

    def violation(self, kind: ViolationKind, complaint: str) -> Violation:
        """Return a violation that is placed at this stop."""
        return _at_stop(kind, complaint, self.route, self.index, self.given)


def _at_stop(kind: ViolationKind, complaint: str, route: int, index: int, stop: Stop) -> Violation:
    return Violation(kind, f"{stop.action} of {stop.request!r}: {complaint}", route, index, stop.request)


def resolve_stops(problem: Problem, plan: Plan) -> tuple[list[list[ResolvedStop]], list[Violation]]:
    """Return the stops of each route, and what is wrong with their order or their number."""
    requests = {request.id: request for request in problem.requests}
    first: dict[tuple[str, Action], ResolvedStop] = {}
    routes: list[list[ResolvedStop]] = []
    violations = []
    for number, route in enumerate(plan.routes):
        stops: list[ResolvedStop] = []
        for index, given in enumerate(route.stops):
            request = requests.get(given.request)
            if request is None:
                violations.append(
                    _at_stop("unknown_request", "there is no such request", number, index, given)
                )
                continue
            is_pickup = given.action == "pickup"
            visit = request.pickup if is_pickup else request.delivery
            stop = ResolvedStop(number, index, len(stops), given, request, visit, is_pickup)
            stops.append(stop)
            earlier = first.setdefault((request.id, given.action), stop)
            if earlier is not stop:
                violations.append(stop.violation("duplicate", f"was already made at {_place(earlier)}"))
        routes.append(stops)
    for name in requests:
        violations += _pair(name, first.get((name, "pickup")), first.get((name, "delivery")))
    for stops in routes:
        violations += _accept_rehandled_lists(stops)
        if problem.pickups_first:
            violations += _late_pickups(stops)
    return routes, violations


def _place(stop: ResolvedStop) -> str:
    return f"route {stop.route + 1}, stop {stop.index + 1}"


def _pair(name: str, pickup: ResolvedStop | None, delivery: ResolvedStop | None) -> Iterator[Violation]:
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


def _late_pickups(stops: list[ResolvedStop]) -> Iterator[Violation]:
    delivery = next((stop for stop in stops if not stop.is_pickup), None)
    if delivery:
        complaint = f"follows the delivery at stop {delivery.index + 1}, but all pickups must come first"
        for stop in stops[delivery.position :]:
            if stop.is_pickup:
                yield stop.violation("pickups_first", complaint)


def _accept_rehandled_lists(stops: list[ResolvedStop]) -> Iterator[Violation]:
    aboard: set[str] = set()
    for stop in stops:
        if stop.partner is None:
            continue
        (aboard.add if stop.is_pickup else aboard.remove)(stop.request.id)
        names = stop.given.rehandled
        if not names:
            stop.rehandled = names
        elif stop.is_pickup:
            yield stop.violation("rehandled", f"rehandles {listed(names)}, but only a delivery may rehandle")
        elif absent := [name for name in names if name not in aboard]:
            yield stop.violation(
                "rehandled", f"rehandles {listed(absent)}, not among the items left on board"
            )
        elif len(set(names)) < len(names):
            yield stop.violation("rehandled", "names a rehandled item twice")
        else:
            stop.rehandled = names
