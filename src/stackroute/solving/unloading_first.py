"""The last step of a solve: at one place, unload before loading where that is legal and costs nothing."""

from collections.abc import Iterator
from contextlib import suppress

from stackroute.checker import SearchLimitError
from stackroute.checker.evaluation import RouteChecker
from stackroute.problem import Plan, Problem, Route, Stop, Visit, with_tolerance

# After one attempt on each route, further ones may check this many stops, and the plan three times over.
_SPARE_STOPS = 20_000
_MAX_DEAD_ENDS = 200
# A delivery may move to an earlier call at its place, past this many stops at other places.
_MOST_STOPS_BETWEEN = 30
# A cost may rise by this share, which is what rounding does to a sum that is taken in another order.
_ROUNDING = 1e-13


def with_unloading_first(problem: Problem, plan: Plan) -> Plan:
    """Return a checked plan with deliveries moved before the pickups at their place, or else the plan itself.

    No route becomes illegal or dearer, and every item stays in its compartment.
    """
    loading_places = {request.pickup.location for request in problem.requests if request.pickup}
    if not any(
        request.delivery and request.delivery.location in loading_places for request in problem.requests
    ):
        return plan
    reordering = _Reordering(problem, _SPARE_STOPS + 3 * sum(len(route.stops) for route in plan.routes))
    routes = tuple(map(reordering.improved, plan.routes))
    changed = any(new is not old for new, old in zip(routes, plan.routes, strict=True))
    return Plan(routes, plan.unserved) if changed else plan


class _Reordering:
    def __init__(self, problem: Problem, stops_to_check: int) -> None:
        self.checker = RouteChecker(problem, _MAX_DEAD_ENDS)
        self.stops_to_check = stops_to_check

    def improved(self, route: Route) -> Route:
        """Move all the deliveries at once or, where that fails, each half of them in turn."""
        late = [stop.request for at, stop in enumerate(route.stops) if any(self._places(route.stops, at))]
        if not late:
            return route
        cost = self.checker.evaluate_alone(route).cost
        self.stops_to_check = max(self.stops_to_check, 0) + len(route.stops)
        groups = [late]
        while groups and self.stops_to_check > 0:
            names = groups.pop()
            attempts = (self._judged(route, stops, cost) for stops in self._orders(route.stops, names))
            if found := next(filter(None, attempts), None):
                route, cost = found
            elif len(names) > 1:
                groups += [names[len(names) // 2 :], names[: len(names) // 2]]
        return route

    def _visit(self, stop: Stop) -> Visit | None:
        request = self.checker.requests[stop.request]
        return request.pickup if stop.action == "pickup" else request.delivery

    def _places(self, stops: tuple[Stop, ...], at: int) -> Iterator[int]:
        """Yield the positions of the pickups that a delivery might go before, the nearest first."""
        if stops[at].action == "pickup" or (own := self._visit(stops[at])) is None:
            return
        elsewhere = 0
        for before in range(at - 1, -1, -1):
            visit = self._visit(stops[before])
            if visit is None or stops[before].request == stops[at].request or elsewhere > _MOST_STOPS_BETWEEN:
                return
            if own.span[0] > with_tolerance(visit.span[1]):
                return
            if visit.location != own.location:
                elsewhere += 1
            elif stops[before].action == "pickup":
                yield before

    def _orders(self, stops: tuple[Stop, ...], names: list[str]) -> Iterator[tuple[Stop, ...]]:
        """Yield the order with these deliveries as early as may be and, for a single one, shorter moves."""
        wanted, order = set(names), stops
        for at, stop in enumerate(stops):
            if stop.request in wanted and (places := list(self._places(order, at))):
                if len(names) == 1:
                    yield from (_moved(stops, at, place) for place in reversed(places))
                    return
                order = _moved(order, at, places[-1])
        if order is not stops:
            yield order

    def _judged(self, route: Route, stops: tuple[Stop, ...], cost: float) -> tuple[Route, float] | None:
        """Return the route in another order, and its cost, if it is legal and no dearer."""
        if self.stops_to_check <= 0:
            return None
        # The work of scheduling grows with the square of the number of breaks.
        breaks = len(self.checker.vehicles[route.vehicle or ""].breaks)
        self.stops_to_check -= len(stops) * max(breaks - 1, 1) ** 2
        # The old rehandling needs no search, but may no longer fit.
        for keeps_rehandling in (True, False) if any(stop.rehandled for stop in stops) else (True,):
            with suppress(SearchLimitError):
                found = self.checker.evaluate_alone(Route(route.vehicle, _untimed(stops, keeps_rehandling)))
                if not found.violations and found.cost <= cost * (1 + _ROUNDING):
                    return found.route(), min(found.cost, cost)
        return None


def _moved(stops: tuple[Stop, ...], at: int, place: int) -> tuple[Stop, ...]:
    return (*stops[:place], stops[at], *stops[place:at], *stops[at + 1 :])


def _untimed(stops: tuple[Stop, ...], keeps_rehandling: bool) -> tuple[Stop, ...]:
    """Return the stops without times, and without the rehandling of what is not yet loaded."""
    loaded, bare = set(), []
    for stop in stops:
        loaded.add(stop.request)
        moved = tuple(name for name in stop.rehandled or () if name in loaded) if keeps_rehandling else None
        bare.append(Stop(stop.request, stop.action, stop.compartment, None, moved))
    return tuple(bare)
