"""Costs whose last digits decide, on every backend, and with no starting plan to hide a false proof."""

import functools
import itertools

import numpy as np
import pytest

from stackroute import Compartment, Location, Problem, Request, Vehicle, solve
from stackroute.backends import load_backend
from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model
from stackroute.backends.pulp_tuning import TUNED_SOLVERS
from stackroute.report.words import notes
from tests.support.backends import PULP_BACKENDS, needs_backend
from tests.support.contenders import Contender
from tests.support.differential import Entry, contradictions
from tests.support.exhaustive import optima_by_vehicles

COSTS = {
    "whole": lambda digits, rng: digits,
    "fractional": lambda digits, rng: digits * rng.random(digits.shape),
    "tiny": lambda digits, rng: 1e-9 * digits * rng.random(digits.shape),
    "close": lambda digits, rng: 1 + 1e-7 * digits * rng.random(digits.shape),
    "1e9": lambda digits, rng: digits + 1e9,
    "1e10": lambda digits, rng: digits + 1e10,
    "nine digits": lambda digits, rng: digits % 9 + 1e10,
    "most 1e10": lambda digits, rng: digits + 1e10 * (rng.random(digits.shape) < 0.8),
    "1e9, some forbidden": lambda digits, rng: np.where(rng.random(digits.shape) < 0.1, 1e15, digits + 1e9),
}


@functools.cache
def two_stacks(costs, seed, requests):
    """A problem for one vehicle, and its optima."""
    rng, size = np.random.default_rng(seed), 2 * requests + 1
    hold = [Compartment(name, capacity=2, access="lifo") for name in "ab"]
    problem = Problem(
        [Location(str(node)) for node in range(size)],
        [Request(f"r{item}", str(item), str(item + requests)) for item in range(1, requests + 1)],
        [Vehicle("v", "0", count=1, compartments=hold)],
        distances=COSTS[costs](rng.integers(0, 21, (size, size)).astype(float), rng),
    )
    return problem, optima_by_vehicles(problem)


def checked_result(session, method, backend, problem, optima):
    contender = Contender(method, backend)
    keywords = contender.settings() | ({"without": ["heuristic"]} if method == "branch-and-price" else {})
    result, reports = session.run(functools.partial(contender.run, seconds=600), problem, keywords)
    assert not list(contradictions(problem, optima, [Entry(method, result, reports)]))
    return result


@pytest.mark.parametrize(
    ("costs", "seed"),
    [("1e10", 0), ("1e10", 1), ("1e10", 2), ("most 1e10", 3), ("1e9, some forbidden", 0), ("close", 0)],
)
def test_branch_and_cut_tells_the_last_digits_apart(backend, session, costs, seed):
    assert checked_result(session, "M3", backend.name, *two_stacks(costs, seed, 4)).status == "optimal"


@pytest.mark.parametrize("seed", range(3))
def test_costs_that_agree_in_nine_digits_are_not_rounded_to_one(backend, session, seed):
    assert (
        checked_result(session, "M3", backend.name, *two_stacks("nine digits", seed, 2)).status == "optimal"
    )


@pytest.mark.parametrize("name", PULP_BACKENDS)
@pytest.mark.parametrize(
    ("method", "costs"),
    [
        ("M1", "1e9"),
        ("M2", "tiny"),
        ("three-index", "1e10"),
        ("branch-and-price", "1e9"),
        ("branch-and-price", "fractional"),
        ("hold search", "1e10"),
    ],
)
def test_every_method_on_the_solvers_behind_pulp(session, name, method, costs):
    case = two_stacks(costs, 0, 2 if method == "three-index" else 3)
    assert checked_result(session, method, name, *case).status == "optimal"


@pytest.mark.parametrize("offset", [1e5, 1e7])
def test_no_gap_is_left_in_a_model_without_lazy_rows(backend, offset):
    """Any four of twelve columns cost nearly the same, so a default gap would accept the first found."""
    for seed in range(4):
        rng, model = np.random.default_rng(seed), Model()
        costs, weights = offset + rng.integers(0, 20, 12) / 1024, rng.integers(10, 40, (2, 12))
        columns = [model.add_binary(f"x{column}", cost) for column, cost in enumerate(costs.tolist())]
        model.add_row("four", [(column, 1) for column in columns], lower=4, upper=4)
        for row in weights.tolist():
            model.add_row("weight", zip(columns, row, strict=True), lower=92, upper=104)
        choices = np.array(list(itertools.combinations(columns, 4)))
        fits = (np.abs(weights[:, choices].sum(axis=2) - 98) <= 6).all(axis=0)
        result = backend.solve_mip(model, MipOptions())
        assert result.status == "optimal"
        assert result.objective == pytest.approx(costs[choices[fits]].sum(axis=1).min(), abs=1e-4, rel=0)


@needs_backend("gurobi")
@pytest.mark.parametrize("seed", [21, 58])
def test_a_solution_that_gurobi_keeps_against_the_callback_is_cut_off(session, seed):
    assert checked_result(session, "M3", "gurobi", *two_stacks("most 1e10", seed, 4)).status == "optimal"


@pytest.fixture(params=[PULP_BACKENDS[0]])
def unknown(request, monkeypatch):
    """The name of a solver that runs with its default tolerances, as one that we do not know would."""
    monkeypatch.delitem(TUNED_SOLVERS, request.param.removeprefix("pulp:"))
    return request.param


@pytest.mark.parametrize("method", ["M3", "three-index"])
@pytest.mark.parametrize("costs", ["whole", "fractional", "tiny"])
def test_an_unknown_solver_proves_ordinary_costs(session, unknown, method, costs):
    assert checked_result(session, method, unknown, *two_stacks(costs, 1, 3)).status == "optimal"


@pytest.mark.parametrize("method", ["M3", "three-index"])
def test_an_unknown_solver_gives_only_a_bound_beyond_its_range(session, unknown, method):
    result = checked_result(session, method, unknown, *two_stacks("1e10", 1, 4 if method == "M3" else 3))
    assert (result.status, result.stopped_by) == ("feasible", None)
    assert 0 < result.gap < 1e-5
    assert any("tolerances are too coarse" in note for note in notes(result))


def test_a_whole_solve_on_an_unknown_solver_ends_without_a_limit(unknown):
    problem = two_stacks("1e10", 1, 4)[0]
    result = solve(problem, method="branch-and-cut", backend=unknown, iterations=0, time_limit=None)
    assert (result.status, result.stopped_by) == ("feasible", None)


@pytest.mark.parametrize(("cost", "status"), [(1, "infeasible"), (1e7, "stopped")])
@pytest.mark.parametrize("side", [1, 3], ids=["in a round", "at the root"])
def test_an_unknown_solver_proves_infeasibility_only_within_its_range(session, unknown, cost, status, side):
    model = Model()
    model.add_row("odd", [(model.add_binary("x", cost), 2)], lower=side, upper=side)
    result = session.run(load_backend, unknown).solve_mip(model, MipOptions())
    assert (result.status, result.imprecise) == (status, status == "stopped")
