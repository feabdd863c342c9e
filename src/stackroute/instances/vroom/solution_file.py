"""Routes that are stated as VROOM's steps: in its solutions, and in the vehicles of its input."""

from collections.abc import Iterable, Sequence
from typing import Any

from stackroute.errors import InputError
from stackroute.instances.vroom import labels
from stackroute.instances.vroom.schema import VehicleStep
from stackroute.parsing.json_input import build, placed
from stackroute.parsing.source import Source
from stackroute.problem import Plan, Problem, Route, Stop
from stackroute.problem.record import Count, Record, record


@record
class VroomRoute(Record):
    """What we read of a route in a solution."""

    vehicle: Count
    steps: tuple[VehicleStep, ...]
    description: str = ""


@record
class VroomSolution(Record):
    """What we read of a solution."""

    routes: tuple[VroomRoute, ...]


def is_solution(fields: dict[str, Any]) -> bool:
    """Return whether the fields of a JSON plan are in VROOM's form."""
    routes = fields.get("routes")
    if not isinstance(routes, list):
        return False
    return any(isinstance(route, dict) and "steps" in route for route in routes) or (
        not routes and "unassigned" in fields
    )


def plan_of(source: Source, fields: dict[str, Any], problem: Problem) -> Plan:
    """Return the vehicles and the order of the stops in a solution. The checker works out the times."""

    def kept(value: Any, *keys: str) -> Any:
        return {key: value[key] for key in keys if key in value} if isinstance(value, dict) else value

    given = [kept(route, "vehicle", "steps", "description") for route in fields["routes"]]
    for route in given:
        if isinstance(route, dict) and isinstance(route.get("steps"), list):
            route["steps"] = [kept(step, "type", "id") for step in route["steps"]]
    kinds = {str(member.id): kind.id for kind in problem.vehicles for member in labels.members(kind.notes)}
    names = {kind.id for kind in problem.vehicles}

    def kind_of(route: VroomRoute) -> str:
        number = str(route.vehicle)
        return kinds.get(number) or (route.description if route.description in names else number)

    routes = build(source, VroomSolution, {"routes": given}).routes
    try:
        return plan_of_steps(problem, [(kind_of(route), route.steps) for route in routes])
    except InputError as error:
        raise placed(source, error) from None


def plan_of_steps(problem: Problem, routes: Iterable[tuple[str, Sequence[VehicleStep]]]) -> Plan:
    """Return the plan for routes that are a kind of vehicle and its steps. All else is left unserved."""
    requests = {request.id: request for request in problem.requests}
    meanings: dict[tuple[str, int | None], Stop] = {
        (labels.step_type(requests[name], action), label.id): Stop(name, action)
        for (name, action), label in labels.task_labels(problem).items()
    }
    found = []
    for index, (kind, steps) in enumerate(routes):
        stops = []
        for position, step in enumerate(steps):
            if (step.type, step.id) in meanings:
                stops.append(meanings[step.type, step.id])
            elif step.type not in ("start", "break", "end"):
                reason = f"a step names the unknown {step.type} {step.id}"
                raise InputError(reason, path=("routes", index, "steps", position, "id"))
        if stops:
            found.append(Route(kind, tuple(stops)))
    served = {stop.request for route in found for stop in route.stops}
    served |= {item.request for vehicle in problem.vehicles for item in vehicle.on_board}
    return Plan(tuple(found), tuple(name for name in requests if name not in served))
