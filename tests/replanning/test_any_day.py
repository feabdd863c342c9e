"""Replans of seeded working days, against the checker."""

import itertools
import random

import pytest

from stackroute import Plan, Problem, Request, Route, Stop, Visit, inspect_plan, replan
from stackroute.checker.evaluation import RouteChecker
from stackroute.replanning.rest_of_day import RestOfDay
from stackroute.replanning.under_way import UnderWay
from stackroute.report.checking import checked
from stackroute.report.itinerary import itineraries
from tests.support.day_plans import inserted, legal_plan, planned_day
from tests.support.working_days import RULES


def some_moment(rng, plan):
    route = rng.choice(plan.routes)
    starts = [stop.start for stop in route.stops]
    return rng.choice([rng.choice(starts), *(rng.uniform(route.departure, starts[-1] + 3) for _ in range(3))])


def past(problem, plan, at):
    """For each vehicle that has left, all that began before the moment, and any stop that it has reached."""
    facts = []
    for tour in itineraries(problem, checked(problem, plan)):
        if tour.leaves < at:
            stops = [
                (stop.request.id, stop.action, stop.compartment.id, stop.start, sorted(stop.rehandled))
                for stop in tour.stops
                if stop.start < at or (stop.driving and stop.arrival < at)
            ]
            breaks = [(rest.start, rest.end) for rest in tour.breaks if rest.start < min(at, rest.end)]
            facts.append((tour.vehicle.id, tour.leaves, stops, breaks))
    return sorted(facts)


def assert_keeps_the_past(problem, old, new, at):
    before, after = past(problem, old, at), past(problem, new, at)
    assert [facts[:3] for facts in after] == [facts[:3] for facts in before]
    # A driver who has nothing left to do may now be taking the break after the end of the route.
    assert all(late[3] == early[3][: len(late[3])] for early, late in zip(before, after, strict=True))


def served_only(problem, plan):
    """The problem without those required requests that the plan leaves out."""
    requests = [r for r in problem.requests if r.penalty is not None or r.id not in plan.unserved]
    return problem.replace(requests=requests), Plan(plan.routes)


@pytest.mark.parametrize("seed", range(80))
def test_any_plan_for_the_rest_makes_a_legal_day_at_its_cost_plus_the_sunk_cost(seed):
    problem, plan = planned_day(seed, requests=5)
    rng = random.Random(seed)
    at = some_moment(rng, plan)
    rest = RestOfDay(problem, plan.routes, at)
    for part in filter(None, [rest.start, legal_plan(rng, rest.problem)]):
        verdict = inspect_plan(rest.problem, part, allow_unserved=True)
        assert verdict.violations == []
        day = rest.whole_day(verdict.plan)
        assert day.cost == pytest.approx(rest.sunk_cost + verdict.cost)
        assert_keeps_the_past(problem, plan, day.plan, at)
        if part is rest.start:
            assert day.cost <= inspect_plan(problem, plan, allow_unserved=True).cost + 1e-7


@pytest.mark.parametrize("seed", range(50))
def test_the_rest_allows_just_the_routes_that_can_follow_the_past(seed):
    # A plan cannot state only its past breaks, so these days have none.
    rules = random.Random(seed).sample([rule for rule in RULES if rule != "breaks"], 11)
    problem, plan = planned_day(seed, requests=5, rules=rules)
    rng = random.Random(seed)
    at = some_moment(rng, plan)
    rest = RestOfDay(problem, plan.routes, at)
    whole, part = RouteChecker(problem), RouteChecker(rest.problem)
    on_board = {item.request for vehicle in rest.problem.vehicles for item in vehicle.on_board}
    free = [request for request in rest.problem.requests if request.pickup and request.id not in on_board]
    for route, tour in zip(plan.routes, itineraries(problem, checked(problem, plan)), strict=True):
        state = UnderWay.at(at, route, tour) if tour.leaves < at else None
        if state is None or tour.vehicle.has_movable_walls:
            continue
        name = route.vehicle if tour.vehicle.count == 1 else f"{route.vehicle} (route {tour.number})"
        for _ in range(8):
            due = [stop.request.id for stop in state.loads if not stop.stays_on_board]
            future = Route(name, [Stop(request, "delivery") for request in rng.sample(due, len(due))])
            for request in rng.sample(free, rng.randint(0, min(2, len(free)))):
                future = inserted(rng, future, request)
            joined = whole.evaluate_alone(state.continued(route.vehicle, future.stops))
            loads = [Stop(item.request, "pickup") for item in part.vehicles[name].on_board]
            (start,) = (each for each in rest.start.routes if each.vehicle == name)
            pins = [stop for stop in start.stops if stop.request not in whole.requests]
            alone = part.evaluate_alone(Route(name, [*loads, *pins, *future.stops]))
            assert bool(alone.violations) == bool(joined.violations)
            assert joined.violations or joined.cost == pytest.approx(state.sunk_cost + alone.cost)


@pytest.mark.parametrize("seed", range(20))
def test_a_replan_keeps_the_past_is_legal_and_is_no_dearer(seed):
    problem, plan = served_only(*planned_day(seed))
    rng = random.Random(seed)
    for at in sorted(some_moment(rng, plan) for _ in range(2)):
        old = inspect_plan(problem, plan)
        result = replan(problem, plan, at=at, iterations=30, time_limit=None)
        new = inspect_plan(problem, result.plan)
        assert (new.violations, new.cost, new.vehicles) == ([], pytest.approx(result.cost), result.vehicles)
        assert_keeps_the_past(problem, plan, result.plan, at)
        saves_vehicles = problem.objective == "vehicles-then-cost" and new.vehicles < old.vehicles
        assert saves_vehicles or new.cost <= old.cost + 1e-7
        assert (result.status, result.bound) == ("optimal", result.cost)
        plan = result.plan


@pytest.mark.parametrize("seed", range(4))
def test_after_rehandling_the_proof_is_that_of_every_order_of_the_stops_left(seed):
    rng = random.Random(seed)
    places = [{"id": at, "x": rng.randint(0, 30), "y": rng.randint(0, 30)} for at in range(11)]
    requests = [
        Request(name, Visit(str(at + 1), service=1), Visit(str(at + 6), service=1), size=rng.randint(1, 3))
        for at, name in enumerate("abcde")
    ]
    hold = [{"id": "deck", "access": rng.choice(["rehandle", "rehandle-preventive"])}]
    rates = {"rehandle_time": 2, rng.choice(["rehandle_cost", "cost_per_duration"]): 3}
    problem = Problem(
        places, requests, [{"id": "van", "start": "0", "count": 1, "compartments": hold} | rates]
    )
    words = ["a+", "b+", "c+", "a-", "d+", "e+", "e-", "d-", "c-", "b-"]
    stops = [Stop(name, "pickup" if sign == "+" else "delivery") for name, sign in words]
    (old,) = inspect_plan(problem, Plan([Route("van", stops)])).plan.routes
    days = (
        inspect_plan(problem, Plan([Route("van", [*old.stops[:6], *order], departure=old.departure)]))
        for order in itertools.permutations(stops[6:])
    )
    result = replan(problem, Plan([old]), at=old.stops[5].start, iterations=30, time_limit=None)
    assert (result.status, result.cost) == ("optimal", pytest.approx(min(day.cost for day in days)))
