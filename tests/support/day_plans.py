"""Legal plans for small working days, found by chance and the checker alone."""

import itertools
import random

from stackroute import Plan, Route, Stop, inspect_plan
from tests.support.working_days import working_day


def planned_day(seed, requests=4, rules=None):
    """A problem of `working_day` and a completed plan for it with at least one route."""
    problems = (working_day(f"{seed}.{attempt}", requests, rules) for attempt in itertools.count())
    pairs = ((problem, legal_plan(random.Random(seed), problem)) for problem in problems)
    return next((problem, plan) for problem, plan in pairs if plan and plan.routes)


def legal_plan(rng, problem, tries=12):
    """A completed plan, which may leave out any request, or `None` if the goods on board find none."""
    routes = [
        Route(v.id, _deliveries(problem, v)) for v in problem.available_vehicles for _ in range(_copies(v))
    ]
    best = _completed(problem, routes)
    on_board = {item.request for vehicle in problem.vehicles for item in vehicle.on_board}
    for request in problem.requests:
        for _ in range(tries if best and routes and request.id not in on_board else 0):
            at = rng.randrange(len(routes))
            trial = [*routes[:at], inserted(rng, routes[at], request), *routes[at + 1 :]]
            if found := _completed(problem, trial):
                best, routes = found, trial
                break
    return best


def _copies(vehicle):
    return min(vehicle.count or 2, 2)


def _deliveries(problem, vehicle):
    delivered = {request.id for request in problem.requests if request.delivery}
    return [Stop(item.request, "delivery") for item in vehicle.on_board[::-1] if item.request in delivered]


def inserted(rng, route, request):
    stops, at = list(route.stops), 0
    for action in ("pickup", "delivery"):
        if getattr(request, action):
            at = rng.randint(at, len(stops)) + 1
            stops.insert(at - 1, Stop(request.id, action))
    return route.replace(stops=stops)


def _completed(problem, routes):
    verdict = inspect_plan(problem, Plan(routes), allow_unserved=True)
    return None if verdict.violations else verdict.plan
