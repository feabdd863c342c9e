"""VROOM's `max_distance` beside a matrix of costs, which leaves our own distances no room for metres."""

from stackroute.instances.vroom import labels
from stackroute.problem import Problem, Route, Vehicle


class MetresLimit:
    """The route rule that forbids a route with more metres than its vehicle's notes allow."""

    def __init__(self, problem: Problem, vehicles: list[Vehicle]) -> None:
        self._vehicles: dict[str | None, Vehicle] = {vehicle.id: vehicle for vehicle in vehicles}
        self._requests = {request.id: request for request in problem.requests}
        self._index = problem.location_index
        self._metres = {p.id: p.distances for p in problem.profiles if p.distances is not None}

    def __call__(self, route: Route) -> float | None:
        """Return 0 for a route that is short enough, and else `None`."""
        if (vehicle := self._vehicles.get(route.vehicle)) is None:
            return 0.0
        visits = (getattr(self._requests[stop.request], stop.action) for stop in route.stops)
        names = [vehicle.start, *(visit.location for visit in visits if visit), vehicle.end]
        places = [self._index[name] for name in names if name]
        metres = self._metres[labels.metres_profile(vehicle.profile)][places[:-1], places[1:]].sum()
        return 0.0 if metres <= int((vehicle.notes or {})[labels.MOST_METRES]) else None


def with_metres_limit(problem: Problem) -> Problem:
    """Return the problem with that rule, if any vehicle needs it."""
    limited = [vehicle for vehicle in problem.vehicles if labels.MOST_METRES in (vehicle.notes or {})]
    return problem.replace(route_rules=[MetresLimit(problem, limited)]) if limited else problem
