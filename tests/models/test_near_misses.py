"""A plan that misses a limit by a hair must not hide the optimum from a MIP solver."""

import random
from itertools import cycle

import pytest

from stackroute import Location, Problem, Request, Vehicle, Visit, solve
from stackroute.backends.evaluation import is_feasible
from stackroute.control import StopToken
from stackroute.models.fleet.formulation import ThreeIndexModel
from stackroute.models.fleet.graph import FleetGraph
from tests.models.near_misses import HAIRS, near_miss
from tests.support.backends import ALL_BACKENDS
from tests.support.contenders import Contender
from tests.support.differential import Entry, contradictions
from tests.support.exhaustive import optima_by_vehicles

# Without the grid, CBC proves a wrong optimum of each.
CASES = [
    ("three-index", 78, "shift", 1e-6, 3),
    ("three-index", 84, "window", 3e-7, 3),
    ("three-index", 189, "fleet capacity", 3e-7, 3),
    ("three-index", 230, "window", 3e-6, 3),
    ("three-index", 264, "fleet weight", 3e-7, 3),
    ("M1", 183, "stacks", 1e-5, 4),
    ("M2", 183, "stacks", 1e-5, 4),
]
# Every width of a miss, on the limits of one vehicle in turn.
CASES += [
    ("M1", seed, limit, hair, 4)
    for seed, (hair, limit) in enumerate(zip(HAIRS, cycle(["capacity", "weight", "stacks"])))
]


@pytest.mark.parametrize("backend", ALL_BACKENDS)
@pytest.mark.parametrize(("formulation", "seed", "limit", "hair", "requests"), CASES)
def test_the_optimum_is_proved_beside_a_near_miss(backend, formulation, seed, limit, hair, requests):
    problem, contender = near_miss(seed, limit, hair, requests), Contender(formulation, backend)
    result, reports = contender.run(problem, contender.settings(), seconds=600)
    assert result.status in ("optimal", "infeasible")
    assert not list(contradictions(problem, optima_by_vehicles(problem), [Entry(limit, result, reports)]))


@pytest.mark.parametrize("seed", range(6))
def test_a_plan_with_stops_on_the_way_is_a_start_on_the_grid(seed):
    rng = random.Random(seed)
    places = [Location(f"p{i}", round(rng.uniform(0, 30), 1), 0) for i in range(13)]
    requests = [Request(f"r{i}", Visit(f"p{i}", (0, 480)), Visit(f"p{i + 6}", (0, 480))) for i in range(6)]
    graph = FleetGraph(Problem(places, requests, [Vehicle("van", "p12")]), on_grid=True)
    plan = solve(graph.problem, method="heuristic", iterations=50, time_limit=None).plan
    formulation = ThreeIndexModel(graph, graph.n, StopToken())
    assert is_feasible(formulation.model, formulation.solution(graph.paths_of(plan)))
