"""What `auto` chooses for one vehicle."""

import pytest

import stackroute
from stackroute.control import Run, Settings
from stackroute.errors import UnsupportedError
from stackroute.solving.one_vehicle import choose
from tests.support.exhaustive import exhaustive_optimum
from tests.support.one_vehicle import KINDS


@pytest.mark.parametrize(
    ("shape", "options", "name", "words"),
    [
        ({"requests": 31, "stacks": 2}, {}, "enumeration", "one vehicle"),
        ({"requests": 21, "stacks": 1}, {}, "enumeration", "branch-and-cut gets the last"),
        ({"requests": 32}, {}, "branch-and-cut", "more than 31 requests"),
        ({}, {"formulation": "M1"}, "branch-and-cut", "formulation"),
        ({}, {"backend": "scip"}, "branch-and-cut", "backend"),
        ({}, {"write_model": "model.lp"}, "branch-and-cut", "write_model"),
    ],
)
def test_the_choice_and_its_reason(shape, options, name, words):
    chosen, why, _ = choose(stackroute.generate_pdtspms(**shape), Settings(**options))
    assert chosen == name
    assert words in why


def test_a_named_formulation_that_cannot_state_the_problem_is_refused():
    problem = stackroute.generate_pdtspms(requests=3)
    hold = [stackroute.Compartment("a", access="rehandle")]
    problem = problem.replace(vehicles=[problem.vehicles[0].replace(compartments=hold)])
    with pytest.raises(UnsupportedError, match="three-index model cannot handle rehandling"):
        stackroute.solve(problem, formulation="three-index")


def test_a_double_tsp_gets_no_starting_heuristic():
    problem = stackroute.read("R00", requests=8, stacks=2)
    name, _, method = choose(problem, Settings())
    outcome = method(problem, Run())
    assert (name, outcome.proved, outcome.bound) == ("enumeration", True, 575)
    assert "heuristic_seconds" not in outcome.statistics


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_whatever_is_chosen_proves_the_optimum(kind, seed):
    problem = kind(seed)
    outcome, optimum = choose(problem, Settings())[2](problem, Run()), exhaustive_optimum(problem)
    assert outcome.proved
    cost = outcome.plan and stackroute.inspect_plan(problem, outcome.plan).cost
    assert cost == (optimum and pytest.approx(optimum.cost))


def test_branch_and_cut_goes_on_where_enumeration_lacks_the_memory(monkeypatch):
    problem = stackroute.generate_pdtspms(requests=9, stacks=1, stack_capacity=9)
    method, seen = choose(problem, Settings())[2], []
    optimum = method(problem, Run()).bound
    for name in ("_MEMORY_SHARE", "_LEAST_BYTES"):
        monkeypatch.setattr(f"stackroute.enumeration.dynamic_programming.search.{name}", 0)
    outcome = method(problem, Run(Settings(iterations=0), report=seen.append))
    assert outcome.proved
    assert outcome.bound == outcome.statistics["branch_and_cut"]["bound"] == optimum
    bounds = [progress.bound for progress in seen if progress.bound is not None]
    assert bounds == sorted(bounds)
