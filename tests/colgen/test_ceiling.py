"""A ceiling that is guessed too low loses no plan, and lifts no bound past the optimum."""

import itertools

import pytest

from stackroute.colgen.tree import artificial_bound, route_enumeration
from tests.support.branch_and_price import (
    BARE,
    assert_bound_holds,
    assert_optimal,
    one_route_each,
    priced_case,
)
from tests.support.exhaustive import best_of


@pytest.mark.parametrize("objective", ["cost", "vehicles-then-cost"])
@pytest.mark.parametrize("without", [BARE, ("heuristic",)])
def test_a_low_ceiling_is_lifted(objective, without, monkeypatch):
    monkeypatch.setattr(artificial_bound, "_FIRST_GAP", 1e-5)
    monkeypatch.setattr(artificial_bound, "_GROWTH", 6)
    # Otherwise the root's routes are listed before a ceiling is needed.
    monkeypatch.setattr(route_enumeration, "_MOST_ROUTES", 25)
    lifted = listed = 0
    for seed, hold in itertools.product((2, 3), ("free", "stacks", "preventive")):
        (problem, optima), reports = priced_case(seed, hold, objective, 15), []
        start = one_route_each(problem) if seed == 2 else None
        statistics = assert_optimal(
            problem,
            best_of(problem, optima),
            without=without,
            cuts="none",
            start=start,
            report=reports.append,
        )
        for progress in reports:
            assert_bound_holds(problem, optima, progress.bound, progress.vehicles)
        assert reports[-1].bound > 0
        lifted += statistics.get("ceilings_lifted", 0) > 1
        listed += statistics.get("nodes_enumerated", 0)
    assert lifted > 1
    assert bool(listed) == (without != BARE)
