"""Both searches under the rules of a working day."""

import pytest

from stackroute import Break, Compartment, Location, Problem, Request, Vehicle, Visit
from stackroute.checker import inspect_plan
from stackroute.control import Run, Settings, StopToken
from stackroute.heuristics import genetic_search, ruin_and_recreate
from stackroute.heuristics.fullest_plan import fullest_plan
from stackroute.heuristics.matrices import travel_matrices
from stackroute.problem.indexed import IndexedProblem
from tests.heuristics.helpers import METHODS, assert_optimal, checked, fleet_problem
from tests.support.exhaustive import partial_optimum
from tests.support.working_days import working_day


@pytest.mark.parametrize("seed", range(60))
def test_every_rule_mixed(seed):
    assert_optimal(working_day(seed))


@pytest.mark.parametrize("seed", range(20))
def test_every_rule_mixed_by_the_genetic_search(seed):
    assert_optimal(working_day(seed), genetic_search)


@pytest.mark.parametrize("seed", range(30))
def test_the_fullest_plan_serves_the_most_requests_without_a_penalty(seed):
    problem = working_day(seed)
    if best := partial_optimum(problem):
        verdict = inspect_plan(problem, fullest_plan(problem, None, 600, 0, StopToken()), allow_unserved=True)
        assert not verdict.violations
        assert sum(request.id in verdict.plan.unserved for request in problem.required_requests) == best[0]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(12))
def test_a_larger_day_is_legal_and_costs_what_is_reported(method, seed):
    problem = working_day(seed, 16)
    problem = problem.replace(requests=[r.replace(penalty=r.penalty or 300) for r in problem.requests])
    reports = []
    plan = method(problem, Run(Settings(iterations=200), report=reports.append)).plan
    if plan is None:
        assert problem.required_requests
        return
    verdict = inspect_plan(problem, plan)
    assert not verdict.violations
    assert not plan.routes or verdict.cost <= reports[-1].cost + 1e-6
    assert checked(problem, method, verdict.plan, iterations=20, seed=1).cost <= verdict.cost + 1e-6


@pytest.mark.parametrize("seed", range(3))
def test_a_fleet_keeps_its_breaks_and_durations(seed):
    """There are enough routes for the near ones to go first, and for set partitioning."""
    breaks = [Break((100, 130), 20), Break((200, 210), 10)]
    problem = fleet_problem(seed, 60, ["free"], "cost", max_duration=150, breaks=breaks)
    optional = [r.replace(penalty=60) if index % 2 else r for index, r in enumerate(problem.requests)]
    verdict = checked(problem.replace(requests=optional), iterations=600)
    assert verdict.vehicles >= 10


def village(penalty, count=30, **vehicle):
    """Deliveries to one place, 50 away from the depot."""
    requests = [Request(f"r{i}", delivery=Visit("village"), penalty=penalty) for i in range(count)]
    places = [Location("depot", 0, 0), Location("village", 50, 0)]
    return Problem(places, requests, [Vehicle("van", "depot", fixed_cost=100, **vehicle)])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("penalty", "cost"), [(7, 200), (6, 180)])
def test_requests_pay_for_a_vehicle_together_or_not_at_all(method, penalty, cost):
    assert checked(village(penalty), method, iterations=1000).cost == cost


@pytest.mark.parametrize("method", METHODS)
def test_no_vehicle_drives_for_penalties_when_vehicles_come_first(method):
    problem = village(1000).replace(objective="vehicles-then-cost")
    assert checked(problem, method, iterations=300).vehicles == 0


def test_huge_penalties_do_not_drown_the_costs():
    problem = fleet_problem(0, 14, objective="cost")
    too_large = problem.requests[0].replace(id="large", size=99)
    ranked = problem.replace(requests=[r.replace(penalty=1e12) for r in (*problem.requests, too_large)])
    expected = checked(problem, iterations=4000).cost
    assert checked(ranked, iterations=4000).cost - 1e12 == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("access", ["lifo", "fifo", "rehandle"])
def test_loads_at_the_start_are_ordered_for_the_shortest_route(access):
    places = [Location(f"p{x}", x, 0) for x in range(25)]
    requests = [Request(place.id, delivery=Visit(place.id)) for place in places[1:]]
    hold = [Compartment(name, 12, access=access) for name in "ab"]
    van = Vehicle("van", "p0", None, count=1, compartments=hold, rehandle_cost=1)
    assert checked(Problem(places, requests, [van]), iterations=200).cost == 24


def test_one_insertion_each_fills_a_day_to_the_minute():
    """The scan must refuse nothing legal: 40 to drive, one setup, twenty services and the break make 145."""
    visit = Visit("town", windows=[(0, 5), (100, 300)], service=3, setup=15)
    requests = [Request(f"r{i}", delivery=visit) for i in range(20)]
    van = Vehicle("van", "depot", count=1, max_duration=145, breaks=[Break((150, 160), 30)], window=(70, 225))
    problem = Problem([Location("depot", 0, 0), Location("town", 20, 0)], requests, [van])
    assert len(fullest_plan(problem, None, 0, 0, StopToken()).routes[0].stops) == 40
    assert (
        checked(problem.replace(vehicles=[van.replace(max_duration=144)]), ruin_and_recreate, iterations=50)
        is None
    )


def test_a_vehicle_without_rules_of_the_schedule_uses_its_whole_window():
    requests = [Request(f"r{i}", delivery=Visit("town", service=3)) for i in range(20)]
    van = Vehicle("van", "depot", count=1, window=(0, 100))
    problem = Problem([Location("depot", 0, 0), Location("town", 20, 0)], requests, [van])
    assert len(fullest_plan(problem, None, 0, 0, StopToken()).routes[0].stops) == 40


def test_speeds_rates_and_starts_share_one_matrix():
    fleet = [Vehicle(f"v{i}", f"p{i}", speed_factor=1 + i, cost_per_driving=i) for i in range(5)]
    indexed = IndexedProblem(fleet_problem(0, 4).replace(vehicles=fleet))
    assert len(travel_matrices(indexed, StopToken()).arrays) == 1
