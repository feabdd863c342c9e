"""VROOM's ranking of plans, as penalties: the sum of priorities, then the number of tasks, then the cost."""

import math

import numpy as np

from stackroute.instances.vroom import labels
from stackroute.problem import Problem, Request, Vehicle

_ROWS_AT_ONCE = 500


def with_ranking_penalties(problem: Problem) -> Problem:
    """Return the problem with penalties under which the cheapest plan is the best by VROOM's ranking.

    One task is worth more than any plan costs, and one step of priority more than all tasks but one.
    There are no penalties where none can matter, since more methods then apply, nor where the flags have
    asked for another ranking.
    """
    requests = problem.requests
    is_ranked = problem.objective != "cost" or any(request.penalty is not None for request in requests)
    if is_ranked or (problem.starting_plan is None and _one_vehicle_can_serve_all(problem)):
        return problem
    tasks = _in_lowest_terms([len(request.visits) for request in requests])
    priorities = _in_lowest_terms([len(request.visits) * labels.priority(request) for request in requests])
    # Equal priorities rank plans as the number of tasks does.
    step = 0 if priorities == tasks else sum(tasks) - 1
    unit = math.floor(_cost_limit(problem)) + 1
    worth = [unit * (step * priority + count) for priority, count in zip(priorities, tasks, strict=True)]
    return problem.replace(
        requests=[request.replace(penalty=penalty) for request, penalty in zip(requests, worth, strict=True)]
    )


def _in_lowest_terms(values: list[int]) -> list[int]:
    divisor = math.gcd(*values) or 1
    return [value // divisor for value in values]


def _cost_limit(problem: Problem) -> float:
    """Return a cost that no plan exceeds: each stop and each route's end is reached by the dearest leg."""
    visits = [visit for request in problem.requests for visit in request.visits]
    places = [problem.location_index[visit.location] for visit in visits]
    stops = np.zeros(len(visits))
    routes: list[float] = []
    legs: dict[tuple[object, ...], np.ndarray] = {}
    for vehicle in problem.available_vehicles:
        per_second = vehicle.cost_per_driving + vehicle.cost_per_duration
        travel = (vehicle.profile, vehicle.speed_factor, vehicle.cost_per_distance, per_second)
        if travel not in legs:
            legs[travel] = _dearest_legs(problem, vehicle, per_second)
        busy = np.array([visit.setup_for(vehicle.id) + visit.service_for(vehicle.id) for visit in visits])
        at_stops = (vehicle.cost_per_service + vehicle.cost_per_duration) * busy
        if per_size := vehicle.rehandle_cost + vehicle.cost_per_duration * vehicle.rehandle_time:
            at_stops += per_size * sum(request.size for request in problem.requests)
        stops = np.maximum(stops, legs[travel][places] + at_stops)
        route = vehicle.fixed_cost + (legs[travel][problem.location_index[vehicle.end]] if vehicle.end else 0)
        if vehicle.cost_per_duration:
            # No route need wait beyond the last opening of a window.
            last = max(part.all_windows[-1][0] for part in (*visits, *vehicle.breaks))
            waiting = max(last - (vehicle.window or (0, 0))[0], 0)
            route += vehicle.cost_per_duration * (waiting + sum(rest.duration for rest in vehicle.breaks))
        routes += [route] * min(vehicle.count or len(problem.requests), len(problem.requests))
    return float(stops.sum() + sum(sorted(routes, reverse=True)[: len(problem.requests)]))


def _dearest_legs(problem: Problem, vehicle: Vehicle, per_second: float) -> np.ndarray:
    """Return, for each location, the most that it can cost the vehicle to get there."""
    travel, indices = problem.travel(vehicle), np.arange(len(problem.locations))
    dearest = np.zeros(len(indices))
    for first in range(0, len(indices), _ROWS_AT_ONCE):
        origins = indices[first : first + _ROWS_AT_ONCE, None]
        costs = vehicle.cost_per_distance * travel.distance(origins, indices)
        if per_second:
            costs = costs + per_second * travel.duration(origins, indices)
        dearest = np.maximum(dearest, costs.max(axis=0))
    return dearest


def _one_vehicle_can_serve_all(problem: Problem) -> bool:
    """Return whether some vehicle can surely serve the deliveries, then each shipment, then the pickups."""
    if problem.route_rules or any(request.max_ride_time is not None for request in problem.requests):
        return False
    for vehicle in problem.available_vehicles:
        limits = (vehicle.max_distance, vehicle.max_stops, vehicle.max_duration, vehicle.max_driving)
        if vehicle.breaks or limits != (None,) * 4 or problem.has_deadlines_for([vehicle]):
            continue
        if any(r.vehicles is not None and vehicle.id not in r.vehicles for r in problem.requests):
            continue
        loads = np.array([_load(request, vehicle) for request in problem.requests])
        in_turn = np.array([len(r.visits) == 2 and not problem.pickups_first for r in problem.requests])
        peak = loads[~in_turn].sum(axis=0) + loads[in_turn].max(axis=0, initial=0)
        room = [
            vehicle.capacity,
            vehicle.hold[0].capacity,
            vehicle.max_weight,
            *(vehicle.limits or {}).values(),
        ]
        if all(most is None or load <= most for load, most in zip(peak, room, strict=True)):
            return True
    return False


def _load(request: Request, vehicle: Vehicle) -> list[float]:
    amounts, returns = request.amounts or {}, request.returns or {}
    further = (amounts.get(measure, 0) + returns.get(measure, 0) for measure in vehicle.limits or ())
    return [request.size, request.size, request.weight, *further]
