"""Routes of a working day: legality and cost against exhaustive search."""

import itertools
import random
from collections import Counter

import pytest

from stackroute.checker import inspect_plan
from stackroute.problem import Plan, Problem, Route
from tests.support.exhaustive import route_cost
from tests.support.plans import bare_route, random_order
from tests.support.working_days import random_day_order, working_day


def alone(problem, vehicle):
    """The problem without the goods on board of the other vehicles, which would add routes."""
    gone = {item.request for other in problem.vehicles if other != vehicle for item in other.on_board}
    return problem.replace(
        vehicles=[other if other == vehicle else other.replace(on_board=()) for other in problem.vehicles],
        requests=[r.replace(penalty=None) for r in problem.requests if r.id not in gone],
    )


def checked_cost(problem, route):
    """The cost of a route, or None. A completed route must check again, to the same verdict."""
    verdict = inspect_plan(problem, Plan([route]), allow_unserved=True)
    if verdict.violations:
        return None, verdict
    again = inspect_plan(problem, verdict.plan, allow_unserved=True)
    assert again == verdict
    assert [(r.departure, r.end, r.breaks) for r in again.plan.routes] == [
        (r.departure, r.end, r.breaks) for r in verdict.plan.routes
    ]
    return verdict.cost, verdict


def day_routes(seeds, rules=None):
    for seed in seeds:
        whole, rng = working_day(seed, 4, rules), random.Random(seed)
        for vehicle in whole.available_vehicles:
            problem = alone(whole, vehicle)
            for _ in range(3 * bool(problem.requests)):
                yield seed, problem, vehicle, random_day_order(rng, problem, vehicle)


def same(cost, expected):
    return cost == (None if expected is None else pytest.approx(expected, abs=1e-6))


TIMES = ["ride time", "windows", "setup", "duration", "breaks", "duration cost", "no pickup", "amounts"]


@pytest.mark.parametrize("rules", [None, TIMES])
def test_bare_routes(rules):
    kinds = Counter()
    for seed, problem, vehicle, order in day_routes(range(150), rules):
        cost, verdict = checked_cost(problem, bare_route(problem, order, vehicle.id))
        assert same(cost, route_cost(problem, vehicle, order)), (seed, order, verdict.violations)
        kinds.update({found.kind for found in verdict.violations} or ["legal"])
    assert kinds["legal"] > 100
    assert min(kinds[kind] for kind in ("window", "break", "max_ride_time", "max_duration")) > 0


def test_any_part_of_a_schedule_is_completed_at_the_same_cost():
    completed = 0
    for seed, problem, vehicle, order in day_routes(range(120), TIMES):
        cost, verdict = checked_cost(problem, bare_route(problem, order, vehicle.id))
        if cost is None:
            continue
        [full], rng = verdict.plan.routes, random.Random(seed)
        stops = [stop.replace(start=None) if rng.random() < 0.7 else stop for stop in full.stops]
        blanks = {field: None for field in ("departure", "end", "breaks") if rng.random() < 0.6}
        assert same(checked_cost(problem, full.replace(stops=stops, **blanks))[0], cost), seed
        completed += 1
    assert completed > 80


def loading_case(seed, count=5):
    """A route whose cost depends on its loading, with many requests that have only one stop."""
    rng = random.Random(seed)
    ends = [rng.choice(["delivery", "delivery", "pickup", "both"]) for _ in range(count)]
    moves = [m for m in random_order(rng, range(count)) if ends[m[0]] != ("delivery" if m[1] else "pickup")]
    requests = [{"id": f"r{item}", "size": rng.choice([0, 1, 1, 2, 3])} for item in range(count)]
    for position, (item, is_pickup) in enumerate(moves):
        window = (3 * position, 3 * position + rng.randint(0, 4)) if rng.random() < 0.3 else None
        requests[item]["pickup" if is_pickup else "delivery"] = {"location": "here", "window": window}
        if not is_pickup and rng.random() < 0.15:
            requests[item]["max_ride_time"] = rng.randint(3, 12)
    access = rng.choice(
        [["rehandle"], ["rehandle-preventive"], ["lifo", "fifo", "rehandle", "free"], ["fifo"]]
    )
    hold = [
        {"id": f"c{index}", "access": rng.choice(access), "capacity": rng.choice([None, None, 4])}
        for index in range(rng.choice([1, 1, 2]))
    ]
    loads = [item for item in rng.sample(range(count), count) if ends[item] == "delivery"]
    vehicle = {
        "id": "v",
        "start": "here",
        "end": rng.choice(["here", None]),
        "compartments": hold,
        "on_board": [{"request": f"r{item}", "compartment": "c0"} for item in loads[: rng.choice([0, 0, 1])]],
        "rehandle_time": rng.choice([0, 1]),
        "rehandle_cost": rng.choice([0, 1, 1]),
        "cost_per_duration": rng.choice([0, 2]),
        "breaks": rng.choice([[], [], [{"window": (2, 4), "duration": 2}]]),
    }
    return Problem([{"id": "here", "x": 0, "y": 0}], requests, [vehicle]), loads, moves


def test_loadings_and_orders_of_loading_are_the_cheapest():
    costs = Counter()
    for seed in range(250):
        (problem, loads, moves), rng = loading_case(seed), random.Random(seed)
        [vehicle] = problem.vehicles
        if seed % 3 == 0:
            problem = problem.replace(route_rules=[lambda route: 2 * (route.stops[0].request < "r2")])
        fixed = len(vehicle.on_board)
        listed = [item for item in loads if rng.random() < 0.3]
        options = [
            route_cost(problem, vehicle, [*((item, True) for item in (*loads[:fixed], *order)), *moves])
            for order in itertools.permutations(loads[fixed:])
            if [item for item in (*loads[:fixed], *order) if item in listed] == listed
        ]
        expected = min((cost for cost in options if cost is not None), default=None)
        stops = bare_route(problem, [*((item, True) for item in listed), *moves]).stops
        cost, verdict = checked_cost(problem, Route(None, stops))
        assert same(cost, expected), (seed, verdict.violations)
        if cost is not None:
            given = [(stop.request, stop.action) for stop in stops]
            made = [(stop.request, stop.action) for stop in verdict.plan.routes[0].stops]
            assert [stop for stop in made if stop in given] == given
        costs[cost and "some"] += 1
    assert min(costs[None], costs[0], costs["some"]) > 15
