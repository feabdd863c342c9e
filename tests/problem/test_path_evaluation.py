"""The compiled evaluator of a path, against the exhaustive solver's cost for the same order of stops."""

import math
import random

import pytest

from stackroute.control import StopToken
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.path_evaluation import PathEvaluation
from tests.support.exhaustive_day import OrderSearch
from tests.support.plans import PREVENTIVE, bare_route, on_a_line
from tests.support.working_days import random_day_order, working_day

TIME_RULES = (
    "windows",
    "setup",
    "breaks",
    "ride time",
    "duration",
    "duration cost",
    "no pickup",
    "no delivery",
)


def compare(seeds, rules):
    """Return how many orders that keep the other rules are legal, and how many only the evaluator forbids."""
    legal = forbidden = 0
    for seed in seeds:
        problem, rng = working_day(seed, 4, rules), random.Random(seed)
        indexed = IndexedProblem(problem)
        evaluation = PathEvaluation(indexed)
        for vehicle in indexed.vehicle_types:
            reference = OrderSearch(problem, vehicle.record)
            relaxed = without_schedule(problem)
            others = OrderSearch(relaxed, relaxed.vehicles[problem.vehicles.index(vehicle.record)])
            for order in (random_day_order(rng, problem, vehicle.record) for _ in range(8)):
                if vehicle.schedule is None or not order or others.cost_of(order) is None:
                    continue
                value = evaluation.value(
                    indexed.path(bare_route(problem, order, vehicle.record.id)), StopToken()
                )
                cost = reference.cost_of(order)
                assert value.exact
                assert value.cost == (math.inf if cost is None else pytest.approx(cost, rel=1e-9)), (
                    seed,
                    order,
                )
                legal, forbidden = legal + (cost is not None), forbidden + (cost is None)
    return legal, forbidden


def without_schedule(problem):
    def plain(visit):
        return visit and visit.location

    return problem.replace(
        requests=[
            r.replace(pickup=plain(r.pickup), delivery=plain(r.delivery), max_ride_time=None, returns=None)
            for r in problem.requests
        ],
        vehicles=[v.replace(window=None, breaks=(), max_duration=None) for v in problem.vehicles],
    )


@pytest.mark.parametrize(
    "rules", [None, TIME_RULES, ("rehandle cost", "duration cost", "breaks", "on board", "fifo")]
)
def test_the_cost_of_a_path_is_the_least_over_its_schedules_and_loadings(rules):
    assert min(compare(range(120), rules)) > 40


def test_a_narrow_beam_says_that_it_may_have_missed_the_best_loading():
    problem = on_a_line({name: {} for name in "ABCDE"}, holds=[PREVENTIVE], vehicles=[{"rehandle_cost": 1}])
    indexed = IndexedProblem(problem)
    path = (10, *range(10), 11)
    exact, quick = (PathEvaluation(indexed).value(path, StopToken(), beam) for beam in (1000, 1))
    assert (exact.exact, quick.exact) == (True, False)
    assert exact.cost <= quick.cost < math.inf
