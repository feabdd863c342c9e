"""Matching a plan's stops with the problem's requests: the rules that hold whatever the vehicle."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from stackroute.checker.violation import Violation, ViolationKind, listed
from stackroute.problem import Action, Plan, Problem, Request, Stop, Visit


@dataclass(slots=True)
class ResolvedStop:
    """A stop of the plan, joined with its request.

    `index` counts in the route as it was given, and is `None` for a load at the start that the plan leaves
    out. `position` counts in the route as the checker drives it. A load at the start has no `visit`.
    """

    route: int | None
    index: int | None
    position: int
    given: Stop
    request: Request
    visit: Visit | None
    is_pickup: bool
    # The position of the request's other end. Without one the stop takes time, but moves no load.
    # An item that stays on board has its own position plus the number of stops.
    partner: int | None = None
    # The stated list, or None when it is not stated or makes no sense.
    rehandled: tuple[str, ...] | None = None
    # Whether this delivers a request without a pickup, whose load at the start the plan leaves out.
    lacks_load: bool = False
    # Whether this is such a load, so that its place in the order of loading is open.
    is_unordered: bool = False

    def violation(self, kind: ViolationKind, complaint: str) -> Violation:
        """Return a violation that is placed at this stop."""
        return _at_stop(kind, complaint, self.route, self.index, self.given)


def _at_stop(
    kind: ViolationKind, complaint: str, route: int | None, index: int | None, stop: Stop
) -> Violation:
    return Violation(kind, f"{stop.action} of {stop.request!r}: {complaint}", route, index, stop.request)


def resolve_stops(
    problem: Problem, requests: Mapping[str, Request], plan: Plan
) -> tuple[list[list[ResolvedStop]], list[Violation]]:
    """Return the stops of each route, and what is wrong with their order or their number."""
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
            if visit is None and not is_pickup:
                complaint = "it has no delivery, and stays on board to the end"
                violations.append(_at_stop("unknown_stop", complaint, number, index, given))
                continue
            stop = ResolvedStop(number, index, len(stops), given, request, visit, is_pickup)
            if visit is None and stops and stops[-1].visit is not None:
                complaint = f"follows stop {_number(stops[-1])}, but it is loaded before the departure"
                violations.append(stop.violation("precedence", complaint))
            stops.append(stop)
            earlier = first.setdefault((request.id, given.action), stop)
            if earlier is not stop:
                violations.append(stop.violation("duplicate", f"was already made at {_place(earlier)}"))
        routes.append(stops)
    on_board = {item.request for vehicle in problem.vehicles for item in vehicle.on_board}
    for (name, action), stop in first.items():
        if action == "delivery":
            violations += _pair(first.get((name, "pickup")), stop)
        elif stop.request.delivery is None:
            stop.partner = len(routes[stop.route or 0]) + stop.position
        elif (name, "delivery") not in first and name not in on_board:
            violations.append(stop.violation("missing", "it is never delivered"))
    if problem.pickups_first:
        violations += [found for stops in routes for found in _late_pickups(stops)]
    return routes, violations


def _number(stop: ResolvedStop) -> int:
    return (stop.index or 0) + 1


def _place(stop: ResolvedStop) -> str:
    return f"route {(stop.route or 0) + 1}, stop {_number(stop)}"


def _pair(pickup: ResolvedStop | None, delivery: ResolvedStop) -> Iterator[Violation]:
    if pickup is None:
        delivery.lacks_load = delivery.request.pickup is None
        if not delivery.lacks_load:
            yield delivery.violation("missing", "it is never picked up")
    elif pickup.route != delivery.route:
        yield delivery.violation("split", f"its pickup is on another route, at {_place(pickup)}")
    elif pickup.position > delivery.position and pickup.visit is not None:
        yield delivery.violation("precedence", f"comes before its pickup, at stop {_number(pickup)}")
    else:
        pickup.partner, delivery.partner = delivery.position, pickup.position


def _late_pickups(stops: list[ResolvedStop]) -> Iterator[Violation]:
    delivery = next((stop for stop in stops if not stop.is_pickup), None)
    if delivery:
        complaint = f"follows the delivery at stop {_number(delivery)}, but all pickups must come first"
        for stop in stops[delivery.position :]:
            if stop.is_pickup:
                yield stop.violation("pickups_first", complaint)


def accept_rehandled_lists(stops: list[ResolvedStop]) -> Iterator[Violation]:
    """Set the `rehandled` of each stop whose stated list makes sense, and yield the others' violations."""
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
