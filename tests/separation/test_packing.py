import random

import pytest

import stackroute
from stackroute._core import PackingStopped, StopToken
from stackroute.models.tour_problem import TourProblem
from stackroute.problem import Compartment, Location, Problem, Request, Vehicle
from tests.support.exhaustive import can_drive
from tests.support.one_vehicle import KINDS, as_stops, random_order, uneven_hold_problem


def movable_walls(seed, requests):
    return uneven_hold_problem(seed, requests, walls=True)


@pytest.mark.parametrize("kind", [*KINDS, movable_walls])
def test_packing_equals_exhaustive_loading(kind):
    verdicts = set()
    for seed in range(40):
        rng, problem = random.Random(seed), kind(seed, 6)
        tours = TourProblem(problem)
        for _ in range(10):
            order = random_order(rng, 6, problem.pickups_first)
            loadable = can_drive(problem, problem.vehicles[0], as_stops(order, 6))
            assert (tours.load(order, StopToken()) is not None) == loadable
            if loadable:
                assert stackroute.check(problem, tours.plan_of([0, *order, 13])) == []
                first, last = sorted(rng.sample(range(13), 2))
                assert tours.load(order[first:last], StopToken()) is not None
            verdicts.add(loadable)
    assert verdicts == {True, False}


def test_a_wall_stays_in_place_while_the_hold_is_empty():
    hold = [Compartment(name, accepts=[name]) for name in "ab"]
    problem = Problem(
        [Location("here", 0, 0)],
        [Request(name, "here", "here", 2, goods=name) for name in "ab"],
        [Vehicle("v", "here", count=1, capacity=3, compartments=hold)],
    )
    assert TourProblem(problem).load([1, 3, 2, 4], StopToken()) is None
    # The first item must now take the compartment that the second will need.
    shared = problem.vehicles[0].replace(compartments=[hold[0], hold[1].replace(accepts=None)])
    assert TourProblem(problem.replace(vehicles=[shared])).load([1, 3, 2, 4], StopToken()) == [1, 1]


def test_a_hard_packing_gives_no_verdict_when_stopped():
    # Even sizes cannot fill stacks of odd capacity, which only a full search finds out.
    sizes = [2 * (20 + index) for index in range(41)]
    stacks = [Compartment(name, sum(sizes) / 2 + step, access="lifo") for name, step in (("a", 1), ("b", -1))]
    requests = [Request(f"r{index}", "here", "here", size) for index, size in enumerate(sizes)]
    problem = Problem(
        [Location("here", 0, 0)], requests, [Vehicle("v", "here", count=1, compartments=stacks)]
    )
    with pytest.raises(PackingStopped):
        TourProblem(problem).load(list(range(1, 42)), StopToken(0))


def test_a_delivery_before_its_pickup_is_refused():
    with pytest.raises(ValueError, match="no part of a tour"):
        TourProblem(KINDS[1](0)).load([0, 1, 6, 4, 5, 2, 3, 8, 7, 9], StopToken())
