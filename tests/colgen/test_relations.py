"""What must hold between loading rules, between methods, and at the extremes of size and number."""

import json
import math

import numpy as np
import pytest

import stackroute
from stackroute import Compartment, Location, Problem, Request, Vehicle, Visit
from stackroute.cli import run
from tests.support.branch_and_price import assert_optimal, case, run_search
from tests.support.exhaustive import Optimum, exhaustive_optimum
from tests.support.fleet_problems import fleet_problem
from tests.support.random_problems import GOODS


def cost_with(problem, *compartments, **fields):
    vehicle = problem.vehicles[0].replace(compartments=compartments, capacity=6, **fields)
    problem = problem.replace(vehicles=[vehicle], objective="cost")
    outcome = run_search(problem)
    assert outcome.proved
    return round(stackroute.inspect_plan(problem, outcome.plan).cost, 7)


def test_loading_rules_are_ordered_and_meet_at_their_ends():
    strictly_between = 0
    for seed in range(4):
        problem = fleet_problem(seed, "free", 9, 30)
        free, lifo = cost_with(problem), cost_with(problem, Compartment("c", access="lifo"))
        assert cost_with(problem, Compartment("c", capacity=6, accepts=GOODS)) == free
        costs = []
        for access in ("rehandle-preventive", "rehandle"):
            pile = Compartment("c", access=access)
            assert cost_with(problem, pile, rehandle_time=0) == free
            assert cost_with(problem, pile, rehandle_time=1e6) == lifo
            costs.append(cost_with(problem, pile, rehandle_time=2))
        assert free <= costs[0] <= costs[1] <= lifo
        strictly_between += free < costs[1] < lifo
    assert strictly_between


@pytest.mark.parametrize("seed", range(3))
def test_the_three_index_model_agrees(seed):
    problem = fleet_problem(seed, "stack", 4)
    result = stackroute.solve(problem, method="branch-and-cut", formulation="three-index", iterations=10)
    assert result.status == "optimal"
    assert_optimal(problem, Optimum(result.vehicles, result.cost))


def test_more_than_128_requests():
    """Towns too far apart to share a vehicle, so that their optima add up."""
    towns = [fleet_problem(seed, "stack", 5).replace(objective="cost") for seed in range(3)]
    towns = [town.replace(vehicles=towns[0].vehicles) for town in towns]
    optima = [exhaustive_optimum(town).cost for town in towns]
    size, copies = len(towns[0].locations), 27
    distances = np.full((1 + copies * (size - 1),) * 2, 1000.0)
    requests, numbers = [], np.arange(size)
    for copy in range(copies):
        town, places = towns[copy % 3], np.where(numbers, numbers + copy * (size - 1), 0)
        distances[np.ix_(places, places)] = town.distance(numbers[:, None], numbers)
        for request in town.requests:
            pickup, delivery = (
                visit.replace(location=str(places[town.location_index[visit.location]]))
                for visit in (request.pickup, request.delivery)
            )
            requests.append(request.replace(id=f"{copy}{request.id}", pickup=pickup, delivery=delivery))
    locations = [Location(str(place)) for place in range(len(distances))]
    fleet = [towns[0].vehicles[0].replace(start="0", end="0")]
    problem = Problem(locations, requests, fleet, distances=distances)
    assert len(requests) > 128
    assert_optimal(problem, Optimum(0, sum(optima) * copies / 3), without="heuristic", paths="elementary")


def extreme_problem(seed, extreme):
    problem = fleet_problem(seed, "stack", 6)
    places = np.arange(len(problem.locations))
    times = problem.distance(places[:, None], places)
    forbidden = np.where(np.random.default_rng(seed).random(times.shape) < 0.2, 1e15, times)

    def later(visit):
        return visit.replace(window=tuple(time + 1.8e9 for time in visit.window))

    free_fleet = [problem.vehicles[0].replace(fixed_cost=0)]
    changes = {
        "forbidden costs": {"distances": forbidden, "durations": times},
        "forbidden times": {"distances": times, "durations": forbidden},
        "tiny costs": {"distances": times * 1e-200, "durations": times, "vehicles": free_fleet},
        "no costs": {"distances": times * 0, "durations": times, "vehicles": free_fleet},
        "large fixed costs": {"vehicles": [problem.vehicles[0].replace(fixed_cost=1e6)]},
        "epoch times": {
            "requests": [
                r.replace(pickup=later(r.pickup), delivery=later(r.delivery)) for r in problem.requests
            ]
        },
    }
    return problem.replace(**changes[extreme])


@pytest.mark.parametrize(
    "extreme",
    ["forbidden costs", "forbidden times", "tiny costs", "no costs", "large fixed costs", "epoch times"],
)
def test_extreme_numbers(extreme):
    for seed in range(4):
        assert_optimal(*case(extreme_problem, seed, extreme), without="heuristic" if seed % 2 else "none")


@pytest.mark.parametrize("paths", ["ng", "cyclic"])
def test_stops_that_take_no_time_and_no_room(paths):
    visit = Visit("b", (5, 5))
    requests = [Request(f"r{index}", visit, visit, size=0) for index in range(4)]
    problem = Problem([Location("a", 0, 0), Location("b", 3, 4)], requests, [Vehicle("v", "a", capacity=1)])
    assert_optimal(problem, Optimum(1, 10), paths=paths, ng_size=1)


@pytest.mark.parametrize(
    "flags",
    [
        "--paths ng --ng-size 2",
        "--paths cyclic --loading-in master",
        "--loading-in hybrid --kappa 1 --without all",
    ],
)
def test_the_command_line_steers_the_search(flags, tmp_path, capsys):
    problem, optimum = case(fleet_problem, 0, "stack")
    stackroute.write_problem(problem, path := tmp_path / "problem.json")
    assert run(["solve", str(path), "--method", "branch-and-price", "--json", *flags.split()]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["status"], result["method"]) == ("optimal", "branch-and-price")
    assert math.isclose(result["cost"], optimum.cost)
    assert ("graph_arcs" in result["statistics"]) == ("--without" not in flags)
