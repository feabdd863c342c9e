"""A result in the form of VROOM's output."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from stackroute.errors import InputError
from stackroute.files import FilePath, write_text
from stackroute.instances.json_files.json_output import json_text
from stackroute.instances.vroom import labels
from stackroute.instances.vroom.labels import Label
from stackroute.instances.vroom.route_steps import Step, Units, route_steps
from stackroute.problem import Action, Problem, Request, Result, Route, Vehicle

_INTERNAL_ERROR, _INPUT_ERROR = 1, 2
_TIMES = ("setup", "service", "duration", "waiting_time")


def vroom_json(problem: Problem, result: Result) -> str:
    """Return a result as VROOM would write it, in ASCII with escapes.

    Args:
        problem: The problem. If it came from a VROOM file, its ids and descriptions are that file's.
        result: What `solve` returned for it. Without a plan, the output has only a `code` and an `error`.

    Raises:
        InputError: If the result does not belong to the problem, or its routes have no times.
    """
    return json_text(_document(problem, result), ascii_only=True)


def write_vroom_result(problem: Problem, result: Result, path: FilePath) -> None:
    """Write a result as VROOM would, atomically.

    Args:
        problem: The problem.
        result: What `solve` returned for it.
        path: The file, which will hold what `vroom_json` returns.

    Raises:
        InputError: If the result does not belong to the problem, or the file cannot be written.
    """
    write_text(path, vroom_json(problem, result))


def _document(problem: Problem, result: Result) -> dict[str, Any]:
    if not isinstance(problem, Problem) or not isinstance(result, Result):
        got = f"{type(problem).__name__} and {type(result).__name__}"
        raise InputError(f"VROOM's output needs a Problem and a Result (got {got})")
    if result.status == "infeasible":
        return {"code": _INPUT_ERROR, "error": " ".join(["No plan exists.", *result.reasons])}
    if result.status == "unknown":
        return {"code": _INTERNAL_ERROR, "error": "No plan was found within the limits."}
    return _Output(problem).document(result)


class _Output:
    """The parts of the output for one problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.requests = {request.id: request for request in problem.requests}
        self.vehicles: dict[str | None, Vehicle] = {vehicle.id: vehicle for vehicle in problem.vehicles}
        self.tasks = labels.task_labels(problem)
        self.units = Units(problem)

    def document(self, result: Result) -> dict[str, Any]:
        self.require_own(result)
        ranks: Counter[str | None] = Counter()
        routes: list[dict[str, Any]] = []
        for route in result.routes:
            if route.stops:
                vehicle = self.vehicles[route.vehicle]
                label = labels.vehicle_label(self.problem, vehicle, ranks[vehicle.id], len(routes) + 1)
                ranks[vehicle.id] += 1
                routes.append(self.route(route, vehicle, label))
        unassigned = [task for name in result.unserved for task in self.unassigned(self.requests[name])]

        def total(key: str) -> float:
            return self.units.tidy(sum(route[key] for route in routes))

        summary: dict[str, Any] = {
            "cost": total("cost"),
            "routes": len(routes),
            "unassigned": len(unassigned),
        }
        for key in ("delivery", "amount", "pickup") if self.units.measures else ():
            summary[key] = self.units.total([route[key] for route in routes])
        summary |= {key: total(key) for key in (*_TIMES, "priority")}
        if all(self.units.metres(vehicle) for vehicle in self.problem.vehicles):
            summary["distance"] = total("distance")
        summary |= {
            "violations": [],
            "computing_times": {"loading": 0, "solving": round(1000 * result.seconds)},
        }
        return {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes}

    def require_own(self, result: Result) -> None:
        routes = [route for route in result.routes if route.stops]
        names = {*result.unserved, *(stop.request for route in routes for stop in route.stops)}
        if not names <= self.requests.keys() or any(route.vehicle not in self.vehicles for route in routes):
            raise InputError("the result names a request or a vehicle that the problem lacks")
        if any(stop.start is None for route in routes for stop in route.stops):
            raise InputError("VROOM's output needs the times of the stops, which solve() gives")

    def unassigned(self, request: Request) -> Iterator[dict[str, Any]]:
        actions: tuple[Action, ...] = ("pickup", "delivery")
        for action in actions:
            if visit := getattr(request, action):
                named = _named(self.tasks[request.id, action])
                yield {**named, "type": labels.step_type(request, action), **self.place(visit.location)}

    def place(self, name: str | None) -> dict[str, Any]:
        if name is None:
            return {}
        place = self.problem.locations[self.problem.location_index[name]]
        point = [place.x, place.y] if place.lon is None else [place.lon, place.lat]
        index = {"location_index": int(name)} if labels.is_number(name) else {}
        return index if point[0] is None else {"location": point, **index}

    def route(self, route: Route, vehicle: Vehicle, label: Label) -> dict[str, Any]:
        steps = route_steps(self.problem, self.requests, vehicle, route, self.units)
        written = list(self.steps(steps, vehicle, label))
        fields: dict[str, Any] = {"vehicle": label.id, "cost": self.cost(route, vehicle, steps, written)}
        fields |= {"description": label.description} if label.description else {}
        if self.units.measures:
            delivered = self.units.total([step.unloaded for step in steps])
            collected = self.units.total([step.loaded for step in steps[1:]])
            fields |= {"delivery": delivered, "amount": delivered, "pickup": collected}
        fields |= {key: self.units.tidy(sum(step[key] for step in written)) for key in _TIMES}
        fields["duration"] = written[-1]["duration"]
        fields["priority"] = sum(labels.priority(self.requests[s.stop.request]) for s in steps if s.stop)
        if "distance" in written[-1]:
            fields["distance"] = written[-1]["distance"]
        return fields | {"steps": written, "violations": []}

    def steps(self, steps: list[Step], vehicle: Vehicle, label: Label) -> Iterator[dict[str, Any]]:
        """Yield the steps with times that add up, although each moment is rounded by itself."""
        units, has_metres = self.units, self.units.metres(vehicle)
        free, driven = units.time(steps[0].arrival), 0.0
        for step in steps:
            arrival, start = units.time(step.arrival), units.time(step.start)
            setup, service = units.time(step.setup), units.time(step.service)
            driven = units.tidy(driven + arrival - free)
            free = start + setup + service
            fields: dict[str, Any] = {"type": step.type, **self.place(step.location)}
            if step.stop:
                fields |= _named(self.tasks[step.stop.request, step.stop.action])
                fields |= {"job": fields["id"]}
            elif step.break_index is not None:
                fields |= _named(_break_label(vehicle, step.break_index, label))
            fields |= {"setup": setup, "service": service, "waiting_time": units.tidy(start - arrival)}
            fields |= {"load": units.total([step.load])} if units.measures else {}
            fields |= {"arrival": arrival, "duration": driven}
            fields |= {"distance": units.length(step.metres)} if has_metres else {}
            yield fields | {"violations": []}

    def cost(self, route: Route, vehicle: Vehicle, steps: list[Step], written: list[dict[str, Any]]) -> float:
        last = steps[-1]
        travel = vehicle.cost_per_distance * last.distance + vehicle.cost_per_driving * last.driving
        working = sum(
            step.setup + step.service - (step.stop.rehandle_time or 0) for step in steps if step.stop
        )
        rehandled = (self.requests[name].size for stop in route.stops for name in stop.rehandled or ())
        others = vehicle.fixed_cost + vehicle.cost_per_service * working
        others += vehicle.rehandle_cost * sum(rehandled)
        others += vehicle.cost_per_duration * ((route.end or 0) - (route.departure or 0))
        others += sum(rule(route) or 0 for rule in self.problem.route_rules or ())
        if not self.units.are_whole:
            return self.units.tidy(travel + others)
        # With time windows, VROOM prices the whole seconds that it reports, and rounds. Else it cuts off.
        unit = (vehicle.notes or {}).get(labels.DISTANCE_UNIT)
        if self.problem.has_deadlines or any(v.breaks for v in self.problem.vehicles):
            rate = vehicle.cost_per_distance * vehicle.speed_factor if unit else vehicle.cost_per_driving
            travel += (0 if unit == "costs" else rate) * (written[-1]["duration"] - last.driving) + 0.5
        return math.floor(travel + 1e-6) + math.floor(others + 1e-6)


def _named(label: Label) -> dict[str, Any]:
    return {"id": label.id} | ({"description": label.description} if label.description else {})


def _break_label(vehicle: Vehicle, index: int, driver: Label) -> Label:
    own = zip(labels.members(vehicle.notes), labels.members(vehicle.breaks[index].notes), strict=False)
    return next((rest for member, rest in own if member == driver), Label(index + 1, ""))
