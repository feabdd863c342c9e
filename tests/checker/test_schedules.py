"""The preferences among schedules, against brute force over whole numbers, and their tolerance."""

import functools
import itertools
import random

import pytest

from stackroute.checker import check, inspect_plan
from stackroute.problem import Plan, Problem
from tests.support.plans import bare_route, on_a_line, plan, random_order


def small_day(seed, unit=1, origin=0):
    """Three requests whose times are whole multiples of `unit`, counted from `origin`."""
    rng = random.Random(seed)
    order, requests = random_order(rng, range(3), 0.7), [{"id": f"r{item}"} for item in range(3)]

    def windows(opens, count):
        ends = itertools.accumulate(
            [opens, *(rng.randint(at % 2, 3 + at % 2) for at in range(2 * count - 1))]
        )
        times = [origin + unit * end for end in ends]
        return list(zip(times[::2], times[1::2], strict=True))

    for position, (item, is_pickup) in enumerate(order):
        spans = windows(3 * position + rng.randint(0, 2), rng.choice([1, 2]))
        wide = [(origin + unit * rng.randint(position, 3 * position), origin + unit * (3 * position + 4))]
        requests[item]["pickup" if is_pickup else "delivery"] = {
            "location": rng.choice("ab"),
            "service": unit * rng.choice([0, 0, 1]),
            "windows": rng.choice([spans, spans, wide]),
        }
        if not is_pickup and rng.random() < 0.6:
            began = order.index((item, True))
            requests[item]["max_ride_time"] = unit * (3 * (position - began) - rng.randint(0, 3))
    breaks = [
        {
            "windows": windows(opens + rng.randint(0, 3), rng.choice([1, 2])),
            "duration": unit * rng.randint(1, 2),
        }
        for opens in rng.choice([[], [], [2], [7], [1, 9]])
    ]
    vehicle = {
        "id": "v",
        "start": "a",
        "end": rng.choice(["a", None]),
        "breaks": breaks,
        "window": (origin, None),
    }
    places = [{"id": "a"}, {"id": "b"}]
    return Problem(places, requests, [vehicle], distances=[[0, unit], [unit, 0]]), order


def moments(record):
    return sorted(
        {time for opens, closes in record.all_windows for time in range(int(opens), int(closes) + 1)}
    )


def all_schedules(problem, order):
    """Each (departure, starts, end, breaks) in whole numbers: a leg needs enough moments free of breaks."""
    [vehicle] = problem.vehicles
    visits = [problem.requests[item].pickup if up else problem.requests[item].delivery for item, up in order]
    places = ["a", *(visit.location for visit in visits)]
    for breaks in itertools.product(*map(moments, vehicle.breaks)):
        spans = [(start, start + rest.duration) for start, rest in zip(breaks, vehicle.breaks, strict=True)]
        if any(one[1] > other[0] for one, other in itertools.pairwise(spans)):
            continue

        @functools.cache
        def is_free(begin, end, spans=spans):
            return all(end <= start or over <= begin for start, over in spans)

        partial = [((), None)]
        for at, visit in enumerate(visits):
            times = moments(visit)
            partial = [
                ((*starts, start), start + visit.service)
                for starts, over in partial
                for start in times
                if is_free(start, start + visit.service)
                and (
                    not at
                    or (start == over and places[at] == places[at + 1])
                    or any(is_free(t, t + 1) or places[at] == places[at + 1] for t in range(int(over), start))
                )
            ]
        for starts, over in partial:
            leaves = [t for t in range(starts[0]) if is_free(t, t + 1)] if places[1] == "b" else [starts[0]]
            if vehicle.end and places[-1] == "b":
                over = next(t + 1 for t in itertools.count(over) if is_free(t, t + 1))
            if leaves:
                yield leaves[-1], starts, over, breaks


def rank(problem, order, departure, starts, end, breaks):
    """What the checker minimises, or None if a ride is too long."""
    rides = [
        starts[order.index((item, False))] - starts[order.index((item, True))] - request.pickup.service
        for item, request in enumerate(problem.requests)
    ]
    limits = [request.max_ride_time for request in problem.requests]
    if any(limit is not None and ride > limit for ride, limit in zip(rides, limits, strict=True)):
        return None
    return end - departure, sum(rides), departure + sum(starts) + end


def schedule_of(problem, order):
    verdict = inspect_plan(problem, Plan([bare_route(problem, order)]))
    if verdict.violations:
        return None
    assert inspect_plan(problem, verdict.plan) == verdict
    [route] = verdict.plan.routes
    return route.departure, tuple(stop.start for stop in route.stops), route.end, route.breaks


# In the last few, the best schedule under the ride limits comes from a dominated label.
SEEDS = [*range(140), 458, 710, 726, 747]


def test_the_schedule_is_the_shortest_then_with_the_least_time_on_board_then_the_earliest():
    legal = 0
    for seed in SEEDS:
        problem, order = small_day(seed)
        ranks = {
            times: value for times in all_schedules(problem, order) if (value := rank(problem, order, *times))
        }
        found = schedule_of(problem, order)
        assert ranks.get(found, found) == min(ranks.values(), default=None), seed
        legal += bool(found)
    assert 40 < legal < len(SEEDS) - 15


@pytest.mark.parametrize(("unit", "origin"), [(0.1, 0), (60.1, 1.8e9)])
def test_fractions_and_epoch_times_give_the_same_schedule(unit, origin):
    for seed in SEEDS:
        problem, order = small_day(seed)
        whole, scaled = schedule_of(problem, order), schedule_of(*small_day(seed, unit, origin))
        assert (whole is None) == (scaled is None), seed
        if whole:
            starts = [round((start - origin) / unit, 5) for start in (scaled[0], *scaled[1], scaled[2])]
            assert rank(problem, order, starts[0], starts[1:-1], starts[-1], ()) == rank(
                problem, order, *whole
            )


def test_the_vehicle_waits_at_home_or_else_empty():
    late = {"delivery": {"window": (540, 550)}}
    [route] = inspect_plan(on_a_line({"A": late}), plan("A -A")).plan.routes
    assert (route.departure, route.stops[0].start, route.end) == (537, 538, 543)
    problem = on_a_line({"A": late, "C": {"pickup": {"window": (0, 5)}}})
    [route] = inspect_plan(problem, plan("C -C A -A")).plan.routes
    assert [stop.start for stop in route.stops] == [5, 5, 538, 540]


def test_the_tolerance_of_a_break_decides_no_tie():
    def visit(place, opens, closes, service=0):
        return {"location": place, "window": (opens, closes), "service": service}

    ends = [
        (visit("b", 6, 6), visit("a", 14, 14)),
        (visit("b", 7, 9), visit("a", 6, 21)),
        (visit("b", 2, 9, 1), visit("a", 5, 15, 1)),
    ]
    problem = Problem(
        [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 1, "y": 0}],
        [{"id": f"r{item}", "pickup": a, "delivery": b} for item, (a, b) in enumerate(ends)],
        [{"id": "v", "start": "a", "breaks": [{"window": (9, 9), "duration": 2}]}],
    )
    order = [(0, True), (2, True), (1, True), (2, False), (0, False), (1, False)]
    assert schedule_of(problem, order) == (5, (6, 6, 7, 8, 14, 14), 14, (9,))


def test_stated_times_cannot_gain_the_tolerance_stop_after_stop():
    problem = on_a_line({f"r{item}": {"pickup": {"service": 1}} for item in range(5)})

    def stated(gain):
        return plan(" ".join(f"r{item}@{item * (1 - gain)} -r{item}" for item in range(5)))

    assert check(problem, stated(2e-10)) == []
    assert {violation.kind for violation in check(problem, stated(6e-10))} == {"start_time"}


def test_a_long_route_with_several_windows_breaks_and_ride_limits():
    rng = random.Random(1)
    order, requests = random_order(rng, range(100)), {f"r{item}": {} for item in range(100)}
    for position, (item, is_pickup) in enumerate(order):
        opens = 1000 + 12 * position - 80 * rng.randrange(3) - rng.uniform(0, 20)
        visit = {"service": 3, "windows": [(opens + 80 * k, opens + 80 * k + 50) for k in range(3)]}
        requests[f"r{item}"]["pickup" if is_pickup else "delivery"] = visit
        requests[f"r{item}"]["max_ride_time"] = 12 * (position - order.index((item, True))) + 15
    breaks = [{"window": (1100 + 480 * k, 1300 + 480 * k), "duration": 20} for k in range(5)]
    problem = on_a_line(requests, vehicles=[{"breaks": breaks}])
    departure, starts, end, _ = schedule_of(problem, order)
    assert rank(problem, order, departure, [round(start, 6) for start in starts], end, ())


def test_a_route_without_windows_among_a_week_of_breaks():
    """This has too many pieces. The shortest schedule lies between two nights, around a lunch."""
    rng = random.Random(0)
    services = [rng.uniform(8, 12) for _ in range(40)]
    requests = [
        {"id": f"r{item}", rng.choice(["pickup", "delivery"]): {"location": "a", "service": service}}
        for item, service in enumerate(services)
    ]
    breaks = [
        {"window": (1440 * day + opens, 1440 * day + closes), "duration": duration}
        for day in range(7)
        for opens, closes, duration in ((0, 0, 540), (700, 800, 45), (1080, 1080, 360))
    ]
    vehicle = {
        "id": "v",
        "start": "a",
        "window": (0, 7 * 1440 - 360),
        "breaks": breaks,
        "cost_per_duration": 1,
    }
    problem = Problem([{"id": "a", "x": 0, "y": 0}], requests, [vehicle])
    stops = [{"request": r.id, "action": "pickup" if r.pickup else "delivery"} for r in problem.requests]
    verdict = inspect_plan(problem, Plan([{"vehicle": "v", "stops": stops}]))
    assert verdict.cost == pytest.approx(sum(services) + 45)
    assert check(problem, verdict.plan) == []
