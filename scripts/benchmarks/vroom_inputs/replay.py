"""A replay of a VROOM solution on its input, by VROOM's API alone. It shares no code with our reader."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

Json = dict[str, Any]
_ALWAYS = [[0, 2**32 - 1]]


class IllegalSolutionError(Exception):
    """A solution breaks a rule of its input."""


class Rank(NamedTuple):
    """What VROOM compares solutions by, in this order. The least is best, and the cost is unrounded."""

    minus_priority: int
    minus_tasks: int
    cost: Fraction


def _require(holds: bool, rule: str) -> None:
    if not holds:
        raise IllegalSolutionError(rule)


def replay(document: Json, solution: Json) -> Rank:
    """Return the rank of a solution, from the order of its steps alone.

    Raises:
        IllegalSolutionError: If a route breaks a rule, or a task is not accounted for exactly once.
    """
    tasks = {("job", job["id"]): job for job in document.get("jobs", ())}
    for shipment in document.get("shipments", ()):
        shared = {key: shipment[key] for key in ("skills", "priority") if key in shipment}
        for end, other in (("pickup", "delivery"), ("delivery", "pickup")):
            own = {end: shipment.get("amount"), "partner": (other, shipment[other]["id"])}
            tasks[end, shipment[end]["id"]] = shipment[end] | shared | own
    vehicles = {vehicle["id"]: vehicle for vehicle in document["vehicles"]}
    is_timed = any("time_windows" in task for task in tasks.values()) or any(
        "time_window" in vehicle or vehicle.get("breaks") for vehicle in vehicles.values()
    )
    routes = solution["routes"]
    _require(len({route["vehicle"] for route in routes}) == len(routes), "a vehicle has one route")
    served = [key for route in routes for step in route["steps"] if (key := _key(step)) in tasks]
    _require(sorted([*served, *map(_key, solution["unassigned"])]) == sorted(tasks), "each task counts once")
    matrices = document.get("matrices") or {"car": {"durations": document["matrix"]}}
    cost = Fraction(0)
    for route in routes:
        vehicle, steps = vehicles[route["vehicle"]], [_key(step) for step in route["steps"][1:-1]]
        _check_loads(vehicle, tasks, steps)
        cost += _cost(vehicle, matrices[vehicle.get("profile", "car")], tasks, steps, is_timed)
    return Rank(-sum(tasks[key].get("priority", 0) for key in served), -len(served), cost)


def _key(step: Json) -> tuple[str, int | None]:
    return step["type"], step.get("id")


def _check_loads(vehicle: Json, tasks: dict[Any, Json], steps: list[Any]) -> None:
    breaks = {rest["id"]: rest for rest in vehicle.get("breaks", ())}
    in_order = sorted(breaks, key=lambda name: min(breaks[name].get("time_windows", _ALWAYS)))
    _require([name for kind, name in steps if kind == "break"] == in_order, "all breaks are taken in order")
    served = [key for key in steps if key in tasks]
    _require(len(served) <= vehicle.get("max_tasks", math.inf), "max_tasks")
    for position, key in enumerate(served):
        _require(set(tasks[key].get("skills", ())) <= set(vehicle.get("skills", ())), "skills")
        if key[0] != "job":
            side = served[position:] if key[0] == "pickup" else served[:position]
            _require(tasks[key]["partner"] in side, "precedence")
    for dimension, capacity in enumerate(vehicle.get("capacity", ())):

        def entry(key: Any, end: str, dimension: int = dimension) -> int:
            task = tasks[key]
            is_old = end == "delivery" and not task.keys() & {"pickup", "delivery"}
            amount = task.get("amount" if is_old else end)
            return amount[dimension] if amount else 0

        load = sum(entry(key, "delivery") for key in served if key[0] == "job")
        _require(load <= capacity, "load")
        for key in steps:
            if key in tasks:
                load += entry(key, "pickup") - entry(key, "delivery")
                _require(load <= capacity, "load")
            elif "max_load" in breaks[key[1]]:
                _require(load <= breaks[key[1]]["max_load"][dimension], "max_load")


def _cost(
    vehicle: Json, matrices: Json, tasks: dict[Any, Json], steps: list[Any], is_timed: bool
) -> Fraction:
    """Return the cost of a route, once its earliest schedule is found to be in time."""
    breaks, speed = {rest["id"]: rest for rest in vehicle.get("breaks", ())}, vehicle.get("speed_factor", 1)
    slowness = Fraction(math.floor(1 / speed * 100 + 0.5), 100)
    now, closes = vehicle.get("time_window", _ALWAYS[0])
    place, totals, working = vehicle.get("start_index"), dict.fromkeys(matrices, 0), 0
    # The time that has passed in this gap, breaks aside, in which the vehicle could drive.
    slack = Fraction(0)
    for key in [*steps, ("end", None)]:
        if key[0] == "break":
            start = _start(now, breaks[key[1]])
            slack += start - now
            busy = breaks[key[1]].get("service", 0)
        else:
            target = tasks[key]["location_index"] if key in tasks else vehicle.get("end_index")
            leg = {name: 0 if None in (place, target) else matrices[name][place][target] for name in matrices}
            totals = {name: totals[name] + leg[name] for name in matrices}
            start, busy = now + max(leg["durations"] * slowness - slack, 0), 0
            if key in tasks:
                start = _start(start, tasks[key])
                busy = _time(tasks[key], "service", vehicle) + _time(tasks[key], "setup", vehicle) * (
                    place != target
                )
            place, slack = target, Fraction(0)
        now, working = start + busy, working + busy
    _require(now <= closes, "the vehicle's time window")
    _require(totals["durations"] * slowness <= vehicle.get("max_travel_time", math.inf), "max_travel_time")
    _require(totals.get("distances", 0) <= vehicle.get("max_distance", math.inf), "max_distance")
    rates = {"fixed": 0, "per_hour": 3600, "per_km": 0, "per_task_hour": 0} | vehicle.get("costs", {})
    driving = totals["durations"] * (slowness if is_timed else 1 / Fraction(str(speed)))
    travel = driving * Fraction(rates["per_hour"], 3600) + totals.get("distances", 0) * Fraction(
        rates["per_km"], 1000
    )
    return rates["fixed"] + totals.get("costs", travel) + working * Fraction(rates["per_task_hour"], 3600)


def _start(ready: Fraction, task: Json) -> Fraction:
    starts = [max(ready, early) for early, late in task.get("time_windows", _ALWAYS) if ready <= late]
    _require(bool(starts), "time windows")
    return min(starts)


def _time(task: Json, key: str, vehicle: Json) -> int:
    return task.get(f"{key}_per_type", {}).get(vehicle.get("type"), task.get(key, 0))
