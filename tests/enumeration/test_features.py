"""The methods for one vehicle keep to the table of features, and to every limit of the indexed problem."""

import functools

import numpy as np
import pytest

import stackroute
from stackroute.control import Run, Settings
from stackroute.enumeration import enumerate_tours
from stackroute.enumeration.double_tour import solve_double_tour
from stackroute.enumeration.dynamic_programming import solve_by_dynamic_programming
from stackroute.errors import UnsupportedError
from stackroute.models import branch_and_cut
from stackroute.problem import features, indexed
from stackroute.problem.features import Component
from stackroute.problem.limits import LoadLimit, load_limits
from stackroute.solving.results import require_legal
from tests.support.exhaustive import exhaustive_optimum
from tests.support.one_vehicle import corridor_problem

CUTS = {
    "pdtsp": Component.PDTSP_CUTS,
    "rounded": Component.ROUNDED_CUTS,
    "lifo": Component.LIFO_CUTS,
    "conflict": Component.CONFLICT_CUTS,
}
with_root_lp = functools.partial(solve_by_dynamic_programming, quick=False)


def withdraw(monkeypatch, component):
    """Make the table say that the component is right for no feature."""
    rows = [row._replace(supported_by=row.supported_by & ~component) for row in features.FEATURES]
    monkeypatch.setattr(features, "FEATURES", tuple(rows))


@pytest.mark.parametrize(
    ("method", "pickups_first"),
    [(solve_by_dynamic_programming, False), (solve_double_tour, True), (enumerate_tours, False)],
)
def test_a_bare_method_refuses_by_name(method, pickups_first):
    problem = corridor_problem(0).replace(pickups_first=pickups_first)
    with pytest.raises(UnsupportedError, match="cannot handle max_stops"):
        method(problem.replace(vehicles=[problem.vehicles[0].replace(max_stops=3)]), Run())


@pytest.mark.parametrize("family", CUTS)
def test_branch_and_cut_leaves_out_a_family_that_is_not_supported(family, monkeypatch):
    withdraw(monkeypatch, CUTS[family])
    used = branch_and_cut(corridor_problem(0), Run()).statistics["families"]
    assert CUTS.keys() - used.keys() == {family}


@pytest.mark.parametrize(("family", "other"), [("pdtsp", "rounded"), ("rounded", "pdtsp")])
def test_the_root_of_the_dynamic_program_leaves_out_such_a_family(family, other, monkeypatch):
    problem = stackroute.generate_pdtspms(requests=8, stacks=2, stack_capacity=1)

    def root_bound(cuts):
        return with_root_lp(problem, Run(Settings(cuts=cuts))).statistics["root_bound"]

    with_both, without = root_bound("all"), root_bound(other)
    withdraw(monkeypatch, CUTS[family])
    assert root_bound("all") == without < with_both


@pytest.mark.parametrize("method", [enumerate_tours, with_root_lp, branch_and_cut])
def test_every_load_limit_is_kept_and_a_proof_carries_its_cost(method, monkeypatch):
    problem = corridor_problem(1)
    roomy = problem.vehicles[0].replace(compartments=(), fixed_cost=7)
    problem = problem.replace(requests=[r.replace(weight=2) for r in problem.requests], vehicles=[roomy])
    limited = problem.replace(vehicles=[roomy.replace(max_weight=5)])
    idle = LoadLimit("volume", np.ones(4), 9, 9, np.zeros(4))
    monkeypatch.setattr(indexed, "load_limits", lambda *given: (idle, *load_limits(*given), idle))
    outcome, cost = method(limited, Run()), exhaustive_optimum(limited).cost
    assert outcome.proved
    assert outcome.bound == pytest.approx(cost) == require_legal(limited, outcome.plan).cost
    assert cost > exhaustive_optimum(problem).cost
