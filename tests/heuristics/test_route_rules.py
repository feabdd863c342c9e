"""Rules that are known only as a function of a whole route."""

import threading
from collections import Counter

import pytest

from stackroute.checker import inspect_plan
from stackroute.control import Run, Settings, StopToken
from stackroute.heuristics.fullest_plan import fullest_plan
from tests.heuristics.helpers import METHODS, checked, fleet_problem, optimum_of
from tests.support.ruled_problems import first_in_first_out, long_routes_cost_more, ruled_problem

each_method = pytest.mark.parametrize("method", METHODS)


def ride_together(groups, size):
    """The first `groups` groups of `size` consecutive requests are never split."""

    def rule(route):
        counts = Counter(int(stop.request[1:]) // size for stop in route.stops)
        return 0 if all(count == 2 * size for group, count in counts.items() if group < groups) else None

    return rule


def without_windows(problem):
    requests = [
        r.replace(pickup=r.pickup.replace(window=None), delivery=r.delivery.replace(window=None))
        for r in problem.requests
    ]
    return problem.replace(requests=requests)


def at_most(stops):
    return lambda route: 0 if len(route.stops) <= stops else None


@each_method
def test_small_problems_are_nearly_always_solved(method):
    missed = []
    for seed in range(40):
        problem = ruled_problem(seed)
        found, optimum = checked(problem, method, iterations=1000), optimum_of(problem)
        assert (found is None) == (optimum is None)
        if optimum and found.cost != pytest.approx(optimum.cost):
            missed.append(seed)
    assert len(missed) <= 2, missed


@each_method
def test_a_rule_does_nearly_as_well_as_the_same_limit_as_a_resource(method):
    problem = fleet_problem(5, 30, objective="cost")
    limited = checked(problem.replace(vehicles=[problem.vehicles[0].replace(max_stops=6)]), iterations=3000)
    ruled = checked(problem.replace(route_rules=[at_most(6)]), method, iterations=1500)
    assert ruled.cost <= 1.03 * limited.cost


@each_method
@pytest.mark.parametrize(("groups", "size"), [(1, 2), (12, 2), (2, 3)])
def test_requests_that_must_ride_together(method, groups, size):
    problem = without_windows(fleet_problem(6, 24, objective="cost"))
    problem = problem.replace(
        vehicles=[problem.vehicles[0].replace(max_stops=12)], route_rules=[ride_together(groups, size)]
    )
    first, later = (checked(problem, method, iterations=count) for count in (30, 600))
    assert later.cost < first.cost


@each_method
def test_no_route_may_be_short(method):
    problem = without_windows(fleet_problem(7, 16, objective="cost"))
    rules = [lambda route: 0 if 6 <= len(route.stops) <= 10 else None]
    assert checked(problem.replace(route_rules=rules), method, iterations=1000).vehicles >= 4


@each_method
@pytest.mark.parametrize("accesses", [["free"], ["lifo", "lifo"], ["rehandle"]])
def test_extra_costs_are_part_of_every_cost(method, accesses):
    plain = fleet_problem(8, 20, accesses, objective="cost", rehandle_time=1)
    problem, reports = plain.replace(route_rules=[long_routes_cost_more] * 4), []
    blind = inspect_plan(problem, checked(plain, iterations=300).plan)
    run = Run(Settings(iterations=300), start=blind.plan, report=reports.append)
    verdict = inspect_plan(problem, method(problem, run).plan)
    assert not verdict.violations
    assert reports[0].cost < blind.cost
    assert reports[-1].cost == pytest.approx(verdict.cost)
    assert verdict.vehicles > blind.vehicles


def test_answers_are_cached():
    asked = Counter()

    def rule(route):
        asked[route] += 1
        return first_in_first_out(route)

    METHODS[0](fleet_problem(0, 4, ["free"]).replace(route_rules=[rule]), Run(Settings(iterations=2000)))
    assert 0 < asked.total() < 1.5 * len(asked)


def test_the_fullest_plan_keeps_the_rules():
    problem = without_windows(fleet_problem(9, 12, count=2))
    problem = problem.replace(route_rules=[at_most(8), ride_together(6, 2)])
    verdict = inspect_plan(problem, fullest_plan(problem, None, 300, 0, StopToken()), allow_unserved=True)
    assert not verdict.violations
    assert len(verdict.plan.unserved) == 4


@each_method
@pytest.mark.parametrize("threads", [1, 3])
def test_an_exception_reaches_the_caller_and_ends_every_thread(method, threads):
    """The run has no limit, so threads that went on would hang the test."""
    error, calls = LookupError("no such tariff"), iter(range(10**9))

    def rule(route):
        in_worker = threading.current_thread() is not threading.main_thread()
        if in_worker == (threads > 1) and next(calls) == 500:
            raise error
        return 0

    stop = StopToken()
    with pytest.raises(LookupError) as raised:
        method(fleet_problem(0, 40).replace(route_rules=[rule]), Run(Settings(threads=threads), stop))
    assert raised.value is error
    assert raised.traceback[-1].name == "rule"
    assert next(calls) < 20_000
    assert not stop.stopped()


@each_method
@pytest.mark.parametrize("calls_before", [1000, 2500, 4000])
def test_no_rule_is_called_once_the_run_has_stopped(method, calls_before):
    stop, calls, reports = StopToken(), [], []

    def rule(route):
        calls.append(route)
        if len(calls) == calls_before:
            stop.interrupt()
        return at_most(6)(route)

    problem = fleet_problem(0, 30).replace(route_rules=[rule])
    outcome = method(problem, Run(stop=stop, report=reports.append))
    assert (len(calls), outcome.stopped_by) == (calls_before, "interrupt")
    verdict = inspect_plan(problem, outcome.plan)
    assert not verdict.violations
    assert verdict.cost == pytest.approx(reports[-1].cost)
