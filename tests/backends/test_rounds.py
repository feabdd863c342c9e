"""The driver must not pass on a solver's false answer, nor loop on a faulty generator."""

import numpy as np
import pytest

from stackroute.backends import load_backend
from stackroute.backends.highs_lp import HighsLp
from stackroute.backends.mip import MipOptions, MipResult
from stackroute.backends.model import Model, Row
from stackroute.backends.rounds import solve_in_rounds
from stackroute.errors import BackendError, InternalError


def triangle_cover(cost):
    """Any two of three columns are optimal, and the relaxation takes half of each."""
    model = Model()
    for name in "xyz":
        model.add_binary(name, cost)
    model.rows = [Row(pair, [1, 1], lower=1) for pair in ([0, 1], [1, 2], [0, 2])]
    return model


def solve_with_answer(cost, answer):
    options = MipOptions(start=np.array([1.0, 1.0, 0.0]))
    return solve_in_rounds(triangle_cover(cost), options, HighsLp(), lambda *arguments: answer)


@pytest.mark.parametrize(("cost", "status", "bound"), [(1.0, "optimal", 2), (1.5, "stopped", 2.25)])
def test_only_whole_costs_round_the_bound_up_to_the_start(cost, status, bound):
    result = solve_with_answer(cost, MipResult("stopped"))
    assert (result.status, result.bound, result.root_bound) == (status, bound, 1.5 * cost)


def test_the_relaxation_of_a_stopped_solver_is_not_taken_for_a_solution():
    result = solve_with_answer(1.5, MipResult("stopped", np.full(3, 0.5)))
    assert result.values.tolist() == [1, 1, 0]


@pytest.mark.parametrize(
    "answer", [MipResult("infeasible"), MipResult("optimal", np.ones(3)), MipResult("optimal", np.zeros(3))]
)
def test_a_false_answer_is_an_error(answer):
    with pytest.raises(BackendError, match="try another backend"):
        solve_with_answer(1.5, answer)


def test_cuts_from_below_the_root_reach_the_first_round():
    cover = Row([0, 1, 2], [1, 1, 1], lower=2)

    class Shy:
        width = 6

        def lazy_rows(self, values):
            return []

        def cuts(self, values, depth):
            return [cover] if depth and values[:3].sum() < 1.9 else []

    model = triangle_cover(1.5)
    model.variables *= 2
    model.rows += [row._replace(columns=[column + 3 for column in row.columns]) for row in model.rows]
    model.rows[:3] = [row._replace(lower=0.9) for row in model.rows[:3]]
    seen = []

    def solve_round(relaxed, options, on_solution):
        seen.extend(relaxed.rows)
        return MipResult("stopped")

    solve_in_rounds(model, MipOptions(generator=Shy()), HighsLp(), solve_round)
    assert cover in seen


def test_lazy_rows_that_cut_nothing_off_are_an_error():
    class Useless:
        width = 3

        def lazy_rows(self, values):
            return [Row([0], [1], upper=5)]

        def cuts(self, values, depth):
            return []

    with pytest.raises(InternalError, match="do not cut off"):
        load_backend("highs").solve_mip(triangle_cover(1), MipOptions(generator=Useless()))
