"""The driver must not pass on a solver's false answer, nor loop on a faulty generator."""

from dataclasses import replace

import numpy as np
import pytest

from stackroute.backends import load_backend
from stackroute.backends.evaluation import is_feasible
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


def answering(*answers):
    """A solver that gives these answers in turn."""
    waiting = iter(answers)
    return lambda *arguments: next(waiting)


def test_the_objective_of_an_lp_is_no_bound_without_its_duals():
    class Sloppy(HighsLp):
        def solve(self, stop):
            return replace(super().solve(stop), objective=2e7 + 0.75, values=start)

    model, start = triangle_cover(1e7), np.array([1.0, 1.0, 0.0])
    model.variables[0] = model.variables[0]._replace(cost=1e7 + 0.75)
    model.rows.append(Row([0, 1, 2], [1, 1, 1], lower=2))
    result = solve_in_rounds(model, MipOptions(start=start), Sloppy(), answering(MipResult("stopped")))
    assert (result.status, result.bound) == ("stopped", 2e7)


def test_a_solver_that_overlooks_the_start_by_a_hair_proves_nothing():
    model, worse = triangle_cover(1e7), MipResult("optimal", np.array([0.0, 1.0, 1.0]))
    model.variables[2] = model.variables[2]._replace(cost=1e7 + 0.5)
    options = MipOptions(start=np.array([1.0, 1.0, 0.0]))
    result = solve_in_rounds(model, options, HighsLp(), answering(worse))
    assert (result.status, result.imprecise, result.objective) == ("stopped", True, 2e7)
    assert 2e7 - 100 < result.bound < 2e7


def test_a_point_that_is_cheaper_than_its_rounding_does_not_hide_the_optimum():
    model = triangle_cover(1e6 + 0.5)
    model.variables[2] = model.variables[2]._replace(cost=1e6 + 0.25)
    points = ([1 - 1e-6, 1, 0], [1, 0, 1])
    solve_round = answering(*(MipResult("optimal", np.array(point, dtype=float)) for point in points))
    result = solve_in_rounds(model, MipOptions(), HighsLp(), solve_round)
    assert (result.status, result.objective) == ("optimal", 2e6 + 0.75)


@pytest.mark.parametrize(("cost", "status"), [(1.5, "optimal"), (1e6 + 0.5, "stopped")])
def test_an_imprecise_solver_is_asked_for_each_near_tie(cost, status):
    model = triangle_cover(cost)
    model.variables[0] = model.variables[0]._replace(cost=cost * (1 - 1e-7))

    def dearest_of_the_near_ties(relaxed, options, on_solution):
        points = map(np.array, ([0.0, 1, 1], [1.0, 0, 1], [1.0, 1, 0], [1.0, 1, 1]))
        values = next((point for point in points if is_feasible(relaxed, point)), None)
        return MipResult("infeasible" if values is None else "optimal", values)

    result = solve_in_rounds(model, MipOptions(), HighsLp(), dearest_of_the_near_ties, precise=False)
    assert (result.status, result.values[0]) == (status, status == "optimal")
    assert result.bound <= cost + cost * (1 - 1e-7)
