"""Seeded problems whose best plan was made to miss a limit by a hair, or to meet it exactly."""

import random
from itertools import accumulate

from stackroute import solve
from stackroute.solving.reasons import evident_infeasibility
from tests.support import one_vehicle
from tests.support.fleet_problems import fleet_problem

HAIRS = (1e-4, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 1e-8, 0.0)


def near_miss(seed, limit, hair, requests=4):
    """`limit` is a key of `LIMITS`. It is tightened twice, so that the second best plan misses too."""
    rng = random.Random(f"near miss {seed}")
    draw, tightened = LIMITS[limit]
    problem = draw(rng, requests)
    for _ in range(2):
        plan = solve(problem, iterations=1, time_limit=None).plan
        if plan:
            tighter = tightened(problem, max(plan.routes, key=lambda route: len(route.stops)), hair, rng)
            problem = problem if evident_infeasibility(tighter) else tighter
    return problem


def _with_cargo(problem, rng):
    unit = rng.choice([1, 1, 0.1, 7, 130])
    amounts = (
        {field: unit * rng.choice([1, 1.5, 2, 3]) for field in ("size", "weight")} for _ in problem.requests
    )
    (vehicle,) = problem.vehicles
    parts = [part.replace(capacity=6 * unit, min_capacity=0) for part in vehicle.compartments]
    return problem.replace(
        requests=[request.replace(**cargo) for request, cargo in zip(problem.requests, amounts, strict=True)],
        vehicles=[vehicle.replace(capacity=None, compartments=parts)],
    )


def _one_vehicle(rng, requests):
    kind = rng.choice([one_vehicle.corridor_problem, one_vehicle.corridor_problem, one_vehicle.stack_problem])
    return _with_cargo(kind(rng.randrange(2**31), requests), rng)


def _fleet(rng, requests):
    hold = rng.choice(["free", "stack", "stacks"])
    problem = fleet_problem(rng.randrange(2**31), hold, requests, width=rng.choice([22, 40]))
    return problem.replace(vehicles=[problem.vehicles[0].replace(count=rng.choice([1, 2, 2]))])


def _peak(problem, stops, field):
    amount = {request.id: getattr(request, field) for request in problem.requests}
    changes = (amount[stop.request] * (1 if stop.action == "pickup" else -1) for stop in stops)
    return max(accumulate(changes), default=0)


def _refitted(problem, **changes):
    return problem.replace(vehicles=[problem.vehicles[0].replace(**changes)])


def _stacks(problem, route, hair, rng):
    parts = problem.vehicles[0].compartments
    peak = max(_peak(problem, [s for s in route.stops if s.compartment == part.id], "size") for part in parts)
    return _refitted(problem, compartments=[part.replace(capacity=peak - hair) for part in parts])


def _capacity(problem, route, hair, rng):
    return _refitted(problem, capacity=_peak(problem, route.stops, "size") - hair)


def _weight(problem, route, hair, rng):
    return _refitted(problem, max_weight=_peak(problem, route.stops, "weight") - hair)


def _window(problem, route, hair, rng):
    stop = rng.choice(route.stops[1:])

    def closed_early(request):
        visit = getattr(request, stop.action)
        window = (min(visit.window[0], stop.start - 1), stop.start - hair)
        return request.replace(**{stop.action: visit.replace(window=window)})

    return problem.replace(
        requests=[closed_early(r) if r.id == stop.request else r for r in problem.requests]
    )


def _shift(problem, route, hair, rng):
    last, index = route.stops[-1], problem.location_index
    visit = next(request.delivery for request in problem.requests if request.id == last.request)
    way_home = float(problem.duration(index[visit.location], index[problem.vehicles[0].end]))
    return _refitted(problem, window=(0, last.start + visit.service + way_home - hair))


LIMITS = {
    "stacks": (_one_vehicle, _stacks),
    "capacity": (_one_vehicle, _capacity),
    "weight": (_one_vehicle, _weight),
    "fleet capacity": (lambda rng, requests: _with_cargo(_fleet(rng, requests), rng), _capacity),
    "fleet weight": (lambda rng, requests: _with_cargo(_fleet(rng, requests), rng), _weight),
    "window": (_fleet, _window),
    "shift": (_fleet, _shift),
}
