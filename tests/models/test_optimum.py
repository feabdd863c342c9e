"""Branch-and-cut against exhaustive search."""

import functools

import pytest

import stackroute
from stackroute.control import Run, Settings
from stackroute.models import branch_and_cut
from tests.support.backends import ALL_BACKENDS
from tests.support.exhaustive import exhaustive_optimum
from tests.support.one_vehicle import KINDS, any_hold_problem, corridor_problem, double_tsp, stack_problem

FORMULATIONS = ["M1", "M2", "M3"]


@functools.cache
def case(kind, seed, requests):
    problem = kind(seed, requests)
    return problem, exhaustive_optimum(problem)


def solve_cold(problem, **settings):
    """Without a starting plan, which would hide a cut that removes the optimum."""
    return branch_and_cut(problem, Run(Settings(**settings)))


def assert_is_optimum(problem, optimum, outcome):
    assert outcome.proved
    if optimum is None:
        assert outcome.plan is None
        return
    verdict = stackroute.inspect_plan(problem, outcome.plan)
    assert verdict.violations == []
    assert verdict.cost == pytest.approx(optimum.cost)
    assert outcome.bound == pytest.approx(optimum.cost)
    root_bound = outcome.statistics["root_bound"]
    assert root_bound is None or root_bound <= optimum.cost + 1e-6


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(20))
def test_m3_equals_exhaustive_search(kind, seed):
    problem, optimum = case(
        kind, seed, 1 + seed if seed < 3 else 5 if seed % 4 == 1 and kind is not any_hold_problem else 4
    )
    assert_is_optimum(problem, optimum, solve_cold(problem))


@pytest.mark.parametrize("backend", ALL_BACKENDS)
@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize("kind", KINDS)
def test_every_formulation_on_every_backend(kind, formulation, backend):
    for seed in (4, 6):
        problem, optimum = case(kind, seed, 4)
        assert_is_optimum(problem, optimum, solve_cold(problem, formulation=formulation, backend=backend))


@pytest.mark.parametrize("cuts", ["none", "pdtsp", "rounded", "lifo", "conflict"])
@pytest.mark.parametrize("kind", KINDS)
def test_every_cut_set(kind, cuts):
    for seed in range(4, 12, 2):
        problem, optimum = case(kind, seed, 4)
        outcome = solve_cold(problem, cuts=cuts)
        assert_is_optimum(problem, optimum, outcome)
        assert set(outcome.statistics["families"]) == {"subtour", "precedence", "path", cuts} - {"none"}


@pytest.mark.parametrize("formulation", ["M1", "M2"])
@pytest.mark.parametrize("kind", [stack_problem, corridor_problem, double_tsp])
@pytest.mark.parametrize("seed", range(4, 16, 2))
def test_m1_and_m2_need_no_path_cuts_for_stacks(formulation, kind, seed):
    problem, optimum = case(kind, seed, 4)
    outcome = solve_cold(problem, formulation=formulation, cuts="none")
    assert_is_optimum(problem, optimum, outcome)
    assert outcome.statistics["path_cuts"] == 0


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize("kind", KINDS)
def test_from_a_poor_start(kind, formulation):
    for seed in range(4, 12, 2):
        problem, optimum = case(kind, seed, 4)
        result = stackroute.solve(problem, method="branch-and-cut", formulation=formulation, iterations=0)
        assert result.status == ("optimal" if optimum else "infeasible")
        assert result.cost == (optimum and pytest.approx(optimum.cost))


@pytest.mark.parametrize("factor", [1e-7, 1e9])
@pytest.mark.parametrize("backend", ALL_BACKENDS)
def test_costs_of_any_magnitude(factor, backend):
    problem, optimum = case(double_tsp, 7, 5)
    scaled = problem.replace(distances=problem.distances * factor)
    outcome = solve_cold(scaled, backend=backend)
    assert stackroute.inspect_plan(scaled, outcome.plan).cost / factor == pytest.approx(optimum.cost)
    assert outcome.bound / factor == pytest.approx(optimum.cost)


def test_networkx_max_flow_proves_the_same():
    problem, optimum = case(corridor_problem, 4, 4)
    assert_is_optimum(problem, optimum, solve_cold(problem, maxflow="networkx"))
