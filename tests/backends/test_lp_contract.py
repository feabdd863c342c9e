import math

import numpy as np
import pytest

from stackroute.backends import load_backend
from stackroute.backends.lp import Column
from stackroute.backends.model import Model, Row, Variable
from stackroute.control import StopToken
from stackroute.errors import BackendError
from tests.backends.tokens import StopAtPoll


def test_duals_have_one_sign_convention(backend):
    with backend.create_lp() as lp:
        lp.add_columns([Column(cost) for cost in (2, -3, 5, 7, -11, 1, 0)])
        lp.add_rows(
            [
                Row([0], [1], lower=1),
                Row([1], [1], upper=2),
                Row([2], [2], 3, 3),
                Row([3], [1], 1, 4),
                Row([4], [1], 1, 4),
                Row([0, 5], [1, 1], upper=9),
                Row([0], [1]),
                Row([], [], -1, 1),
            ]
        )
        solved = lp.solve(StopToken())
    assert solved.status == "optimal"
    assert solved.objective == pytest.approx(2 - 6 + 7.5 + 7 - 44)
    assert solved.values[:6] == pytest.approx([1, 2, 1.5, 1, 4, 0])
    assert solved.duals == pytest.approx([2, -3, 2.5, 7, -11, 0, 0, 0])


@pytest.mark.parametrize("seed", range(3))
def test_every_edit_leaves_a_certified_optimum(backend, seed):
    """A dense copy follows the edits, and strong duality on it certifies each answer."""
    random = np.random.default_rng(seed)
    matrix, sides, costs, bounds = np.empty((0, 0)), np.empty((0, 2)), np.empty(0), np.empty((0, 2))
    with backend.create_lp() as lp:
        for edit in "CCCRRRRCCbcRdrCRbdcrRCdd":
            height, width = matrix.shape
            chosen = random.permutation(width)[:2].tolist()
            if edit == "C":
                block = random.integers(-3, 4, (height, 3)).astype(float)
                added = random.normal(size=3)
                lp.add_columns([Column(added[j], range(height), block[:, j], 0, 2) for j in range(3)])
                matrix, costs = np.hstack([matrix, block]), np.append(costs, added)
                bounds = np.vstack([bounds, [(0, 2)] * 3])
            elif edit == "R":
                block = random.integers(-3, 4, (2, width)).astype(float)
                added = random.permutation([(-1, math.inf), (-math.inf, 1), (0, 0), (-1, 2)])[:2]
                lp.add_rows([Row(range(width), block[i], *added[i]) for i in range(2)])
                matrix, sides = np.vstack([matrix, block]), np.vstack([sides, added])
            elif edit == "b":
                lp.set_bounds(chosen, [-1, 0], [1, 0])
                bounds[chosen] = [(-1, 1), (0, 0)]
            elif edit == "c":
                costs[chosen] = random.normal(size=2)
                lp.set_costs(chosen, costs[chosen])
            elif edit == "d":
                lp.delete_columns(chosen)
                matrix, costs = np.delete(matrix, chosen, 1), np.delete(costs, chosen)
                bounds = np.delete(bounds, chosen, 0)
            else:
                chosen = random.permutation(height)[:2].tolist()
                lp.delete_rows(chosen)
                matrix, sides = np.delete(matrix, chosen, 0), np.delete(sides, chosen, 0)

            solved = lp.solve(StopToken())
            assert solved.status == "optimal"
            assert costs @ solved.values == pytest.approx(solved.objective, abs=1e-6)
            limits = np.vstack([sides, bounds])
            levels = np.append(matrix @ solved.values, solved.values)
            assert np.all((limits[:, 0] - 1e-6 <= levels) & (levels <= limits[:, 1] + 1e-6))
            prices = np.append(solved.duals, costs - solved.duals @ matrix)
            dual_objective = sum(p * limits[i, int(p < 0)] for i, p in enumerate(prices) if abs(p) > 1e-7)
            assert dual_objective == pytest.approx(solved.objective, abs=1e-5)


def test_an_infeasible_program_recovers(backend):
    with backend.create_lp() as lp:
        lp.add_rows([Row([], [], 1, 1), Row([], [], 1, 1)])
        assert lp.solve(StopToken()).status == "infeasible"
        lp.add_columns([Column(3, [0], [1])])
        assert lp.solve(StopToken()).status == "infeasible"
        lp.add_columns([Column(4, [0, 1], [1, 1])])
        assert lp.solve(StopToken()).objective == pytest.approx(4)
        lp.set_bounds([1], [0], [0.5])
        assert lp.solve(StopToken()).status == "infeasible"
        lp.set_bounds([1], [0], [math.inf])
        assert lp.solve(StopToken()).objective == pytest.approx(4)


def test_crossed_limits_are_infeasible_while_they_last(backend):
    with backend.create_lp() as lp:
        lp.add_columns([Column(1), Column(1, lower=2, upper=1)])
        assert lp.solve(StopToken()).status == "infeasible"
        lp.delete_columns([0])
        lp.set_bounds([0], [2], [5])
        assert lp.solve(StopToken()).objective == pytest.approx(2)
        lp.add_rows([Row([0], [1], 4, 3)])
        assert lp.solve(StopToken()).status == "infeasible"
        lp.delete_rows([0])
        assert lp.solve(StopToken()).objective == pytest.approx(2)


@pytest.mark.parametrize("cost", [1e15, 1e25])
def test_a_huge_cost_is_not_infeasibility(backend, cost):
    with backend.create_lp() as lp:
        lp.add_columns([Column(cost), Column(2 * cost)])
        lp.add_rows([Row([0, 1], [1, 1], lower=1)])
        solved = lp.solve(StopToken())
    assert (solved.objective, *solved.duals) == pytest.approx([cost, cost])


def test_an_empty_program_and_empty_edits(backend):
    with backend.create_lp() as lp:
        for _ in range(2):
            lp.add_rows([])
            lp.add_columns([])
            lp.set_bounds([], [], [])
            lp.set_costs([], [])
            lp.delete_rows([])
            lp.delete_columns([])
            solved = lp.solve(StopToken())
            assert (solved.status, solved.objective, len(solved.duals)) == ("optimal", 0, 0)
            lp.add_columns([Column(1)])


def test_a_model_is_relaxed_and_keeps_its_digits(backend):
    model = Model()
    model.add_row("third", [(model.add_binary("x", 100_000.123456), 3)], lower=1)
    with backend.create_lp(model) as lp:
        solved = lp.solve(StopToken())
    assert solved.objective == pytest.approx(100_000.123456 / 3, rel=1e-11)
    assert solved.duals[0] == pytest.approx(100_000.123456 / 3, rel=1e-11)


def test_a_stopped_program_can_be_solved_later(backend):
    with backend.create_lp() as lp:
        lp.add_columns([Column(1, lower=2)])
        assert lp.solve(StopToken(0)).status == "stopped"
        assert lp.solve(StopToken()).objective == pytest.approx(2)


def test_unbounded_is_an_error_and_not_infeasible(backend):
    with backend.create_lp() as lp:
        lp.add_columns([Column(-1), Column(0)])
        lp.add_rows([Row([0, 1], [1, -1], upper=1)])
        with pytest.raises(BackendError, match="unbounded"):
            lp.solve(StopToken())


def test_loading_ends_at_a_stop(backend):
    model = Model([Variable("x", 1.0)] * 10, [Row([0], [1], lower=1)] * 20_000)
    with backend.create_lp() as lp:
        loaded = []
        lp.add_rows = loaded.extend
        assert not lp.add_relaxation(model, StopAtPoll(3))
    assert 0 < len(loaded) < len(model.rows)


def test_highs_stops_between_pivots_and_resumes():
    random = np.random.default_rng(0)
    columns = [Column(100, [row], [1]) for row in range(120)]
    columns += [Column(random.uniform(5, 10), random.permutation(120)[:6], [1] * 6) for _ in range(600)]
    paused, unbroken = (load_backend("highs").create_lp() for _ in range(2))
    for lp in (paused, unbroken):
        lp.add_rows([Row([], [], 1, 1)] * 120)
        lp.add_columns(columns)
    assert paused.solve(StopAtPoll(3)).status == "stopped"
    assert paused.solve(StopToken()).objective == pytest.approx(unbroken.solve(StopToken()).objective)
