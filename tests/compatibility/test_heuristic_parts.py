"""Released parts of the heuristic that it no longer calls itself."""

import pytest

from stackroute.backends import load_backend
from stackroute.backends.model import Model, Row, Variable
from stackroute.control import StopToken
from stackroute.heuristics.partitioning import Partitioning
from stackroute.heuristics.reduced_costs import by_simplex, by_subgradient
from tests.heuristics.test_parts import encode, fleet_problem, solution, tour


def test_partitioning_improves_in_one_call():
    partitioning = Partitioning(encode(fleet_problem(0, 4, objective="cost")), None, repeatable=False)
    partitioning.add([tour([0, 2], 4), tour([1, 3], 5)])
    assert partitioning.improve(solution(tour([0, 1], 6), tour([2, 3], 6)), StopToken()).cost == 9


def test_both_pricings_bound_a_partition():
    variables = [
        Variable(name, cost, 0.0, 9.0, False) for name, cost in [("a", 1.0), ("b", 1.0), ("ab", 3.0)]
    ]
    model = Model(variables, [Row([index, 2], [1.0, 1.0], 1.0, 1.0, f"r{index}") for index in (0, 1)])
    assert by_simplex(model, load_backend("highs"), StopToken()).bound == pytest.approx(2)
    assert by_subgradient(model, 3.0, StopToken()).bound == pytest.approx(2, abs=0.05)
