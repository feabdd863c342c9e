"""Input on which a solver, left to itself, hangs, prints or gives a false proof."""

import math

import pytest

from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model, Row, Variable
from stackroute.errors import BackendError


def cover(cost=1.0, coefficient=1.0, side=1.0):
    columns = [Variable("x", cost, 0, 1, True), Variable("y", 2 * cost, 0, 1, True)]
    return Model(columns, [Row([0, 1], [coefficient] * 2, lower=side)])


def test_what_is_not_a_number_is_refused(backend):
    for model in (cover(math.nan), cover(math.inf), cover(coefficient=math.nan), cover(side=math.nan)):
        with pytest.raises(BackendError, match=r"not a (finite )?number"):
            backend.solve_mip(model, MipOptions())


@pytest.mark.parametrize("cost", [1e15, 1e21])
def test_a_huge_cost_is_solved_or_refused(backend, cost):
    if backend.name in ("scip", "pulp:SCIP_PY") and cost >= 1e20:
        with pytest.raises(BackendError, match="too large for this backend"):
            backend.solve_mip(cover(cost), MipOptions())
    else:
        assert backend.solve_mip(cover(cost), MipOptions()).objective == pytest.approx(cost)


@pytest.mark.parametrize(
    ("lower", "upper", "optimum"), [(2, 1, None), (0.2, 0.8, None), (0.2, 1, 1), (-3.5, -1, -3)]
)
def test_odd_bounds_of_an_integer(backend, lower, upper, optimum):
    result = backend.solve_mip(Model([Variable("x", 1, lower, upper, True)]), MipOptions())
    assert (result.status, result.objective) == ("infeasible" if optimum is None else "optimal", optimum)


def test_an_infinite_lower_side_is_infeasible(backend):
    assert backend.solve_mip(cover(side=math.inf), MipOptions()).status == "infeasible"


def test_unbounded_is_an_error(backend):
    with pytest.raises(BackendError, match="unbounded"):
        backend.solve_mip(Model([Variable("x", -1, integer=True)]), MipOptions())


def test_options_beyond_the_solvers_integers(backend):
    assert backend.solve_mip(cover(), MipOptions(seed=2**40, node_limit=2**70)).objective == 1
