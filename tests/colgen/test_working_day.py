"""The rules of a working day against exhaustive search: in the labels, in the master and in whole proofs."""

import functools
import random
from collections import Counter

import numpy as np
import pytest

from stackroute import Break, Location, Problem, Request, Vehicle, Visit, solve
from stackroute._core.pricing import Directions
from stackroute.colgen.master.rows import ArcRow, SubsetRow, arcs_along, row_table
from stackroute.colgen.pricing.reduced_costs import DualMapping
from stackroute.control import StopToken
from tests.support.all_routes import context_for
from tests.support.branch_and_price import assert_optimal, case, random_settings
from tests.support.exhaustive import Optimum
from tests.support.exhaustive_day import OrderSearch
from tests.support.fleet_problems import HOLDS, fleet_day
from tests.support.working_days import working_day

THRESHOLD, BUDGET = -1e-6, 10**9
SCHEDULE_RULES = ("ride time", "duration", "breaks", "windows", "setup", "rates")


@functools.cache
def day_with_all_routes(seed, rules):
    """A problem with one kind of vehicle, and the cost of each of its legal routes."""
    problem = fleet_day(seed, 4, rules)
    vehicle = problem.vehicles[seed % 2].replace(rehandle_time=0)
    if "one stop" in rules:
        # In one stack, what stays on board to the end comes out in one order only.
        vehicle = vehicle.replace(**HOLDS["stack"])
    problem = problem.replace(vehicles=[vehicle], objective="cost")
    search, routes = OrderSearch(problem, vehicle), {}
    pending = [search.initial]
    while pending:
        route = pending.pop()
        if route.stops and (cost := search.cost(route, np.inf)) is not None:
            staying = [(item, False) for item, _ in reversed(route.stops) if item in route.aboard]
            routes[(8, *(item + 4 * (not loads) for item, loads in (*route.stops, *staying)), 9)] = cost
        stops = [(item, item not in route.aboard) for item in range(4) if item not in route.done]
        pending += filter(None, (search.extended(route, *stop) for stop in stops))
    return problem, routes


@pytest.mark.parametrize(
    "rules",
    [
        *((rule,) for rule in SCHEDULE_RULES),
        ("fifo",),
        ("ride time", "setup"),
        ("ride time", "duration", "breaks"),
        ("rates", "windows", "ride time"),
        ("rates", "breaks", "duration", "one stop"),
        SCHEDULE_RULES,
    ],
    ids="+".join,
)
def test_labels_alone_find_the_cheapest_legal_route(rules):
    """Neither a relaxation nor a lost route would show in a proof, where the evaluator has the last word."""
    rng, priced = random.Random(0), 0
    for seed in range(10):
        problem, routes = day_with_all_routes(seed, rules)
        context = context_for(problem, paths="elementary")
        indexed, costs, pricer = (
            context.indexed,
            context.objective.costs,
            context.subproblems.by_type[0].pricer,
        )
        for favourite in favourites(rng, list(routes)):
            rows = [SubsetRow((0, 1, 2), (0, 1, 2, 3)), ArcRow("favourite", arcs_along(indexed, favourite))]
            duals = np.array(
                [*(rng.uniform(0, 60) for _ in range(4)), rng.uniform(-20, 0), rng.choice([3, 99])]
            )
            least = min(list(routes.values()) - row_table(indexed, rows).coefficients(list(routes)) @ duals)
            reduced_costs = DualMapping(indexed, costs, rows, context.neighbourhoods.flags).at(duals)
            priced += least < 0
            for directions in Directions:
                limits = (THRESHOLD, 0, directions, rng.random() < 0.5, False, 5, 0, BUDGET, StopToken())
                found = pricer.price(context.graphs[0], reduced_costs, *limits)
                assert abs(found.least - min(least, THRESHOLD)) < 1e-6
                assert found.routes.keys() <= routes.keys()
    assert priced > 100


def favourites(rng, routes):
    """Legal routes, and orders that miss being one by a moved stop, which the duals are to favour."""
    for route in rng.sample(routes, min(len(routes), 20)):
        yield route
        for _ in range(3):
            moved = list(route)
            moved.insert(rng.randrange(1, len(route) - 1), moved.pop(rng.randrange(1, len(route) - 1)))
            yield moved


def test_rules_and_settings_mixed_at_random():
    for seed in range(40):
        assert_optimal(*case(working_day, seed, 4), **random_settings(random.Random(seed)))


@pytest.mark.parametrize(
    ("settings", "evidence"),
    [
        ({}, "subset-row"),
        ({"cuts": "none"}, "branched"),
        ({"cuts": "none", "without": "heuristic"}, "nodes_enumerated"),
    ],
)
def test_penalties_in_fractional_masters(settings, evidence):
    work = Counter()
    for seed in range(10):
        statistics = assert_optimal(*case(fleet_day, seed, 6, ("penalty",)), **settings)
        work.update(statistics.pop("cuts", {}))
        work.update(statistics, branched=statistics.get("nodes", 0) > 1)
    assert work[evidence]


def on_a_line(requests, **vehicle):
    places = [Location(str(x), x, 0) for x in range(31)]
    return Problem(places, requests, [Vehicle("van", "0", **vehicle)], objective="cost")


@pytest.mark.parametrize(("penalty", "optimum"), [(19, Optimum(0, 19)), (21, Optimum(1, 20))])
def test_the_empty_plan_is_best_if_the_penalty_is_below_the_route(penalty, optimum):
    assert_optimal(on_a_line([Request("a", Visit("5"), Visit("10"), penalty=penalty)]), optimum)


def test_no_request_counts_for_more_than_its_penalty_in_a_bound():
    near = Request("near", Visit("9"), Visit("10"), penalty=21)
    far = Request("far", Visit("11"), Visit("30"), penalty=1)
    assert_optimal(on_a_line([near, far]), Optimum(1, 21))


def test_a_huge_penalty_that_must_be_paid_does_not_hide_the_distances():
    late = Request("late", Visit("30", (0, 5)), Visit("1"), penalty=1e10, max_ride_time=50)
    others = [Request(str(x), Visit(str(x)), Visit(str(x + 2)), penalty=1e10) for x in (3, 4, 9)]
    assert_optimal(on_a_line([late, *others]), Optimum(1, 1e10 + 22))


def test_waiting_that_costs_far_more_than_all_arcs_is_not_taken_for_infeasibility():
    request = Request("a", Visit("1", (0, 5)), Visit("2", (1e6, 2e6)))
    problem = on_a_line([request], cost_per_duration=1, breaks=[Break((50, 60), 10)])
    assert_optimal(problem, Optimum(1, 4 + 1e6 + 2 - 4))


def test_a_huge_penalty_that_must_be_paid_leaves_the_distances_proved():
    places = [Location("yard", 0, 0), Location("a", 10.5, 0), Location("b", 0, 10.4)]
    requests = [Request(name, None, name, penalty=1e9) for name in "ab"]
    result = solve(Problem(places, requests, [Vehicle("v", "yard", count=1, max_stops=1)]))
    assert (result.status, result.unserved, result.distance) == ("optimal", ("a",), 20.8)


@pytest.mark.parametrize("directions", list(Directions))
@pytest.mark.parametrize(("opens", "legal"), [(35, True), (36, False)])
def test_a_ride_begins_after_the_setup_in_both_directions(directions, opens, legal):
    """The other request comes first. It shares the place of the pickup, so that the setup is not sure."""
    ride = Request("ride", Visit("5", (0, 20), setup=5), Visit("10", (opens, 50)), max_ride_time=10)
    context = context_for(on_a_line([ride, Request("other", Visit("5", (0, 6)), Visit("6", (0, 8)))]))
    mapping = DualMapping(context.indexed, context.objective.costs, [], context.neighbourhoods.flags)
    limits = (THRESHOLD, 0, directions, False, False, 5, 0, BUDGET, StopToken())
    found = context.subproblems.by_type[0].pricer.price(
        context.graphs[0], mapping.at(np.array([21.0, 21.0])), *limits
    )
    assert ((4, 1, 3, 0, 2, 5) in found.routes) == legal
