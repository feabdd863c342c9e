"""Costs and limits at which a proof could silently go wrong."""

import dataclasses

import numpy as np
import pytest

import stackroute
from stackroute import Compartment, Location, Problem, Request, Vehicle
from stackroute._core import PackingStopped, SeparationLimits, StopToken
from stackroute.backends import Backend
from stackroute.backends.model import Model, Variable
from stackroute.control import Run, Settings
from stackroute.control.polling import Stopped
from stackroute.models import branch_and_cut, three_index
from stackroute.models.formulations import FORMULATIONS
from stackroute.models.objective import ScaledObjective
from stackroute.models.tour_problem import TourProblem
from stackroute.separation import Point
from stackroute.separation.lifo import LifoCuts
from tests.support.exhaustive import exhaustive_optimum


def matrix_problem(distances):
    n = len(distances) // 2
    return Problem(
        [Location(str(node)) for node in range(len(distances))],
        [Request(f"r{item}", str(item), str(item + n)) for item in range(1, n + 1)],
        [Vehicle("v", "0", count=1)],
        distances=distances,
    )


def cold_cost(problem):
    outcome = branch_and_cut(problem, Run())
    assert outcome.proved
    return stackroute.inspect_plan(problem, outcome.plan).cost


@pytest.mark.parametrize("forbidden", [1e9, 1e15, 1e30])
@pytest.mark.parametrize("seed", range(4))
def test_a_huge_cost_does_not_blur_the_small_ones(seed, forbidden):
    distances = np.random.default_rng(seed).integers(1, 10, (9, 9)).astype(float)
    distances[1, 2] = forbidden
    problem = matrix_problem(distances)
    assert cold_cost(problem) == exhaustive_optimum(problem).cost


def test_a_huge_cost_does_not_make_a_double_tsp_look_symmetric():
    distances = 1 - np.eye(6)
    distances[0, 1:5], distances[1:5, 5] = [1e18, 100, 1, 10], [1e18, 1, 100, 10]
    distances[2, 3] = distances[3, 2] = 50
    problem = Problem(
        [Location(str(node)) for node in range(6)],
        [Request(f"r{item}", str(item), "5") for item in range(1, 5)],
        [Vehicle("v", "0", end=None, count=1)],
        distances=distances,
        pickups_first=True,
    )
    assert cold_cost(problem) == exhaustive_optimum(problem).cost


@pytest.mark.parametrize("cost", [0, 1e-310])
def test_costs_of_next_to_nothing(cost):
    assert cold_cost(matrix_problem(np.full((5, 5), cost))) == 5 * cost


def test_noise_in_a_legal_nested_tour_yields_no_lifo_cut():
    one_stack = Vehicle("v", "0", count=1, compartments=[Compartment("s", access="lifo")])
    tours = TourProblem(matrix_problem(np.ones((5, 5))).replace(vehicles=[one_stack]))
    values = tours.arc_values([0, 1, 2, 4, 3, 5]) * (1 + 1e-12)
    point = Point(tours.graph, values, SeparationLimits(10, 0.02), StopToken())
    assert list(LifoCuts(tours.graph, tours.hold)(point)) == []


def test_a_stop_inside_the_packing_keeps_the_best_plan():
    problem, costs = stackroute.read("R00", requests=10, stacks=2), []

    def stop_once_there_is_a_plan(point):
        if any(costs):
            raise PackingStopped

    run = Run(Settings(separators=[stop_once_there_is_a_plan]), report=lambda seen: costs.append(seen.cost))
    outcome = branch_and_cut(problem, run)
    assert not outcome.proved
    assert outcome.bound <= stackroute.inspect_plan(problem, outcome.plan).cost <= min(filter(None, costs))


@pytest.mark.parametrize("name", ["M1", "M2"])
def test_building_a_large_formulation_can_be_stopped(name):
    with pytest.raises(Stopped):
        FORMULATIONS[name](TourProblem(stackroute.read("R00", requests=3)), StopToken(0))


def test_a_bound_far_below_the_scale_allows_for_every_arc():
    # A stopped Gurobi once gave this bound where the optimum was 2.146e-4, among legs of 1e9.
    costs = np.where(np.arange(100) % 2, 1e9, 1e-5)
    model = Model([Variable(f"x{arc}", cost, 0.0, 1.0, True) for arc, cost in enumerate(costs)], [])
    objective = ScaledObjective(model, costs, None, 0.0)
    scale = 1 / objective.cost(1.0)
    assert objective.bound(2.182e-4 * scale + 1e-6) < 2.146e-4
    assert objective.bound(2e9 * scale) == pytest.approx(2e9, rel=1e-12)


@pytest.mark.parametrize("method", [branch_and_cut, three_index])
@pytest.mark.parametrize(
    ("factor", "proved"), [(1 - 1e-10, True), (1 - 1e-7, False), (1 + 1e-7, False), (0.9, True)]
)
def test_a_proof_hands_over_the_solvers_own_objective(monkeypatch, method, factor, proved):
    """A slip within a solver's tolerance leaves only a bound. A gross one must reach the result's check."""

    def slipping(*arguments):
        answer = solve_mip(*arguments)
        return dataclasses.replace(answer, bound=answer.bound * factor)

    solve_mip, problem = Backend.solve_mip, matrix_problem(np.random.default_rng(0).random((5, 5)))
    monkeypatch.setattr(Backend, "solve_mip", slipping)
    outcome, cost = method(problem, Run()), exhaustive_optimum(problem).cost
    assert (outcome.proved, outcome.stopped_by) == (proved, None)
    if proved:
        assert outcome.bound == pytest.approx(cost * factor, rel=1e-13)
    else:
        assert 0.999 * cost < outcome.bound < cost


@pytest.mark.parametrize("method", [branch_and_cut, three_index])
def test_the_bound_of_a_proof_keeps_the_last_of_eleven_digits(method):
    problem = matrix_problem(np.random.default_rng(0).integers(0, 9, (5, 5)) + 1e10)
    assert method(problem, Run()).bound == exhaustive_optimum(problem).cost
