"""A cut family or a preprocessing step is skipped where the table of features does not list it."""

import pytest

from stackroute import Compartment
from stackroute.problem import features
from stackroute.problem.features import Component
from tests.colgen.test_optimum import fleet_cases, work_done
from tests.support.all_routes import context_for
from tests.support.branch_and_price import assert_optimal, priced_case
from tests.support.exhaustive import best_of, exhaustive_optimum
from tests.support.fleet_problems import HOLDS, fleet_problem


@pytest.fixture
def withdraw(monkeypatch):
    """Declares a component right for no problem at all."""

    def withdraw(component):
        rows = [row._replace(supported_by=row.supported_by & ~component) for row in features.FEATURES]
        monkeypatch.setattr(features, "FEATURES", tuple(rows))

    return withdraw


@pytest.mark.parametrize(
    ("component", "family", "loading_in"),
    [
        (Component.SUBSET_ROW_CUTS, "subset-row", "pricing"),
        (Component.TWO_PATH_CUTS, "two-path", "pricing"),
        (Component.ROUNDED_CAPACITY_CUTS, "capacity", "pricing"),
        (Component.INFEASIBLE_PATH_CUTS, "lifo-successor", "master"),
    ],
)
def test_a_family_of_cuts(component, family, loading_in, withdraw):
    cases = fleet_cases("free", "stack")
    assert work_done(cases, loading_in=loading_in)[family]
    withdraw(component)
    assert not work_done(cases, loading_in=loading_in)[family]


@pytest.mark.parametrize(
    ("component", "size"),
    [
        (Component.WINDOW_TIGHTENING, lambda network: (network.times.late - network.times.early).sum()),
        (Component.ARC_ELIMINATION, lambda network: (network.travel < float("inf")).sum()),
    ],
)
def test_a_step_that_shrinks_the_network(component, size, withdraw):
    problem = fleet_problem(2)
    problem = problem.replace(vehicles=[problem.vehicles[0].replace(window=(15, 60))])
    before = size(context_for(problem).subproblems.by_type[0].network)
    withdraw(component)
    assert size(context_for(problem).subproblems.by_type[0].network) > before
    work_done(fleet_cases(*HOLDS, seeds=[2]))


@pytest.mark.parametrize("access", ["rehandle", "rehandle-preventive"])
def test_the_reduction_of_the_hold(access, withdraw):
    problem = fleet_problem(2, "free", 5)
    parts = [Compartment("pile", access=access), Compartment("bay", capacity=1)]
    problem = problem.replace(vehicles=[problem.vehicles[0].replace(compartments=parts)])
    assert len(context_for(problem).subproblems.by_type[0].hold.compartments) == 1
    withdraw(Component.HOLD_REDUCTION)
    assert context_for(problem).subproblems.by_type[0].hold.compartments == parts
    assert_optimal(problem, exhaustive_optimum(problem))


def test_putting_a_huge_fixed_cost_first(withdraw):
    problem, optima = priced_case(2, "stack", "cost", 1e5)
    assert context_for(problem).objective.vehicles_first
    withdraw(Component.FIXED_COSTS_FIRST)
    assert not context_for(problem).objective.vehicles_first
    assert_optimal(problem, best_of(problem, optima))


def test_the_bound_on_vehicles(withdraw):
    problem, optima = priced_case(2, "stack", "vehicles-then-cost", 15)
    nodes = assert_optimal(problem, best_of(problem, optima))["nodes"]
    withdraw(Component.VEHICLE_BOUND)
    assert assert_optimal(problem, best_of(problem, optima))["nodes"] > nodes
