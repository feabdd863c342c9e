"""The checks that span several records of a problem: references by id, and the goods on board."""

from collections.abc import Container, Iterator
from typing import TYPE_CHECKING

from stackroute.errors import FieldPath, InputError
from stackroute.problem.request import Request
from stackroute.problem.tolerance import with_tolerance
from stackroute.problem.vehicle import Vehicle

if TYPE_CHECKING:
    from stackroute.problem.problem import Problem


def require_consistent(problem: "Problem") -> None:
    """Raise an `InputError` for an unknown id, a matrix of the wrong size, or an impossible load."""
    requests = {request.id: request for request in problem.requests}
    known: dict[str, Container[str]] = {
        "location": problem.location_index,
        "request": requests,
        "vehicle": {vehicle.id for vehicle in problem.vehicles},
        "profile": {profile.id for profile in problem.profiles},
    }
    for kind, name, path in _references(problem):
        if name not in known[kind]:
            raise InputError(f"names the unknown {kind} {name!r}", path=path)
    owners = [((), problem), *((("profiles", at), profile) for at, profile in enumerate(problem.profiles))]
    for path, owner in owners:
        for field in ("distances", "durations"):
            if (matrix := getattr(owner, field)) is not None and len(matrix) != len(problem.locations):
                reason = f"has {len(matrix)} rows, but there are {len(problem.locations)} locations"
                raise InputError(reason, path=(*path, field))
    loaded: set[str] = set()
    for index, vehicle in enumerate(problem.vehicles):
        for position, item in enumerate(vehicle.on_board):
            fault = "is on board twice" if item.request in loaded else None
            if fault := fault or _why_not_on_board(problem, vehicle, position, requests):
                path = ("vehicles", index, "on_board", position)
                raise InputError(f"names {item.request!r}, which {fault}", path=path)
            loaded.add(item.request)
    for index, request in enumerate(problem.requests):
        if not request.visits and request.id not in loaded:
            raise InputError("needs a pickup, a delivery or both", path=("requests", index))


def _references(problem: "Problem") -> Iterator[tuple[str, str, FieldPath]]:
    """Yield the kind, the id and the place of each reference to another record."""
    for index, request in enumerate(problem.requests):
        for position, name in enumerate(request.vehicles or ()):
            yield "vehicle", name, ("requests", index, "vehicles", position)
        for action, visit in (("pickup", request.pickup), ("delivery", request.delivery)):
            if visit is not None:
                yield "location", visit.location, ("requests", index, action, "location")
                for field in ("service_by_vehicle", "setup_by_vehicle"):
                    for name in getattr(visit, field) or ():
                        yield "vehicle", name, ("requests", index, action, field)
    for index, vehicle in enumerate(problem.vehicles):
        yield "location", vehicle.start, ("vehicles", index, "start")
        if vehicle.end is not None:
            yield "location", vehicle.end, ("vehicles", index, "end")
        if vehicle.profile is not None:
            yield "profile", vehicle.profile, ("vehicles", index, "profile")
        for position, item in enumerate(vehicle.on_board):
            yield "request", item.request, ("vehicles", index, "on_board", position)


def _why_not_on_board(
    problem: "Problem", vehicle: Vehicle, position: int, requests: dict[str, Request]
) -> str | None:
    """Return why the item at this position cannot have been loaded after those before it, if it cannot."""
    items = [(requests[item.request], item.compartment) for item in vehicle.on_board[: position + 1]]
    request, name = items[-1]
    part = next(part for part in vehicle.hold if part.id == name)
    if request.pickup is not None:
        return "has a pickup; a request that is on board has none"
    if request.vehicles is not None and vehicle.id not in request.vehicles:
        return "does not list this vehicle among its vehicles"
    if part.accepts is not None and request.goods not in part.accepts:
        return f"has goods that compartment {name!r} does not accept"
    for other, where in items[:-1]:
        if where == name and not {(request.goods, other.goods), (other.goods, request.goods)}.isdisjoint(
            problem.incompatible
        ):
            return f"is incompatible with {other.id!r} in compartment {name!r}"
    loads = {each.id: sum(item.size for item, where in items if where == each.id) for each in vehicle.hold}
    totals = [
        (f"the capacity of compartment {name!r}", loads[part.id], part.capacity),
        (
            "the capacity",
            sum(max(loads[each.id], each.min_capacity) for each in vehicle.hold),
            vehicle.capacity,
        ),
        ("the max_weight", sum(item.weight for item, _ in items), vehicle.max_weight),
    ]
    for measure, limit in (vehicle.limits or {}).items():
        total = sum((item.amounts or {}).get(measure, 0.0) for item, _ in items)
        totals.append((f"the limit on {measure!r}", total, limit))
    for what, total, most in totals:
        if total > with_tolerance(most):
            return f"does not fit: {what} is {most:.14g}, and the load comes to {total:.14g}"
    return None
