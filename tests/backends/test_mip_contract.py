import itertools
import math
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model, Row
from stackroute.control import StopToken
from tests.support.small_models import Tour, cost_of, market_split


def solve(backend, model, **options):
    """Solve in a worker thread, as the library does."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(backend.solve_mip, model, MipOptions(**options)).result()


class HiddenRows:
    """A generator that reveals the first violated of its rows."""

    def __init__(self, width, rows):
        self.width = width
        self.rows = rows

    def lazy_rows(self, values):
        levels = [np.dot(values[list(row.columns)], row.coefficients) for row in self.rows]
        pairs = zip(self.rows, levels, strict=True)
        return [row for row, level in pairs if not row.lower - 1e-5 <= level <= row.upper + 1e-5][:1]

    def cuts(self, values, depth):
        return []


@pytest.mark.parametrize("seed", range(6))
def test_lazy_rows_give_the_shortest_tour(backend, seed):
    # With the offset, a default relative gap would accept nearly any tour.
    tour = Tour(7, seed, whole=seed % 3 == 0, offset=100_000 * (seed % 3 == 1), with_cuts=seed % 2)
    shortest = tour.length(tour.best_order())
    reports = []
    result = solve(backend, tour.model, generator=tour, seed=seed, on_progress=lambda *r: reports.append(r))
    assert result.status == "optimal"
    assert tour.is_tour(result.values)
    for value in (result.objective, result.bound, cost_of(tour.model, result.values)):
        assert value == pytest.approx(shortest, abs=1e-5)
    assert -math.inf < result.root_bound <= shortest + 1e-5
    assert result.callback_seconds > 0
    for objective, bound in reports:
        assert bound <= shortest + 1e-5
        assert objective is None or objective >= shortest - 1e-5


@pytest.mark.parametrize("seed", range(20))
def test_random_hidden_rows_agree_with_enumeration(backend, seed):
    random = np.random.default_rng(seed)
    costs = random.normal(size=8) * 10
    model = Model()
    for column, cost in enumerate((costs.round() if seed % 2 else costs).tolist()):
        model.add_binary(f"x_{column}", cost)
    sides = [(-math.inf, 1), (0, math.inf), (-2, 2), (1, 1), (-math.inf, -3), (4, 6)]
    rows = [
        Row(range(8), random.integers(-4, 5, 8).tolist(), *side) for side in random.permutation(sides)[:5]
    ]
    model.rows = rows[:2]
    judge = HiddenRows(8, rows)
    feasible = [x for x in np.array(list(itertools.product((0.0, 1.0), repeat=8))) if not judge.lazy_rows(x)]
    start = feasible[0] if feasible and seed % 3 == 0 else None

    result = solve(backend, model, generator=HiddenRows(8, rows[2:]), start=start)

    assert result.status == ("optimal" if feasible else "infeasible")
    if feasible:
        assert not judge.lazy_rows(result.values)
        assert result.objective == pytest.approx(min(cost_of(model, x) for x in feasible), abs=1e-6)
    else:
        assert result.values is None


@pytest.mark.parametrize("seed", range(3))
def test_lazy_rows_hold_when_only_whole_solves_reveal_them(backend, monkeypatch, seed):
    monkeypatch.setattr("stackroute.backends.rounds._DIVE_SOLVES", 0)
    tour = Tour(8, seed, with_cuts=False)
    result = solve(backend, tour.model, generator=tour)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(tour.length(tour.best_order()))


@pytest.mark.parametrize("integer", [True, False])
def test_lazy_rows_bind_columns_that_no_row_mentions(backend, integer):
    model = Model()
    for name in "xy":
        model.add_binary(name, -1) if integer else model.add_continuous(name, upper=1, cost=-1)
    result = solve(backend, model, generator=HiddenRows(2, [Row([0], [1], upper=0)]))
    assert result.status == "optimal"
    assert result.values == pytest.approx([0, 1])


@pytest.mark.parametrize("allowed", range(4))
def test_columns_that_look_alike_may_differ_in_lazy_rows(backend, allowed):
    model = Model()
    columns = [model.add_binary(name, 1) for name in "abcd"]
    model.add_row("one", [(column, 2) for column in columns], lower=1)
    hidden = [Row([column], [1], upper=0) for column in columns if column != allowed]
    assert solve(backend, model, generator=HiddenRows(4, hidden)).values.round().tolist() == [
        column == allowed for column in columns
    ]


def test_a_fractional_root_is_offered_for_cuts(backend):
    model, start, _ = market_split()
    depths = []
    generator = HiddenRows(50, [])
    generator.cuts = lambda values, depth: depths.append(depth) or []
    solve(backend, model, generator=generator, start=start, node_limit=5)
    assert depths[0] == 0


@pytest.mark.parametrize("good_start", [False, True])
@pytest.mark.parametrize("optimal", [False, True])
def test_a_start_does_not_change_the_optimum(backend, optimal, good_start):
    tour = Tour(7, 11)
    start = tour.values(tour.best_order() if optimal else range(7))
    result = solve(backend, tour.model, generator=tour, start=start, good_start=good_start)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(tour.length(tour.best_order()))


def test_the_start_survives_an_immediate_stop(backend):
    tour = Tour(12, 0)
    result = solve(backend, tour.model, generator=tour, start=tour.values(range(12)), stop=StopToken(0))
    assert result.status == "stopped"
    assert tour.is_tour(result.values)
    assert result.bound < result.objective <= tour.length(range(12)) + 1e-6


def test_an_immediate_stop_proves_nothing(backend):
    tour = Tour(12, 0)
    result = solve(backend, tour.model, generator=tour, stop=StopToken(0))
    assert (result.status, result.values, result.objective) == ("stopped", None, None)
    assert result.bound <= tour.length(range(12))


@pytest.mark.parametrize("limit", ["deadline", "interrupt", "nodes"])
def test_a_limit_ends_an_endless_solve(backend, limit):
    model, start, objective = market_split()
    stop = StopToken(0.4) if limit == "deadline" else StopToken()
    if limit == "interrupt":
        threading.Timer(0.4, stop.interrupt).start()
    result = solve(backend, model, start=start, stop=stop, node_limit=20 if limit == "nodes" else None)
    assert result.status == "stopped"
    assert result.objective == pytest.approx(cost_of(model, result.values))
    assert result.root_bound <= result.bound + 1e-6
    assert result.bound < result.objective <= objective


@pytest.mark.parametrize("calls", [1, 2, 4])
def test_a_stop_amid_lazy_rows_returns_only_what_is_true(backend, calls):
    tour = Tour(8, 3, with_cuts=False)
    stop, count, separate = StopToken(), itertools.count(1), tour.lazy_rows

    def lazy_rows(values):
        if next(count) == calls:
            stop.interrupt()
        return separate(values)

    tour.lazy_rows = lazy_rows
    result = solve(backend, tour.model, generator=tour, stop=stop)
    shortest = tour.length(tour.best_order())
    assert result.status != "infeasible"
    assert result.bound <= shortest + 1e-6
    assert result.values is None or tour.is_tour(result.values)
    assert result.status == "stopped" or result.objective == pytest.approx(shortest)


@pytest.mark.parametrize("where", ["relaxation", "integers", "bounds", "lazy rows", "empty row"])
def test_infeasibility_is_proved(backend, where):
    model = Model()
    columns = [model.add_binary(name, 1) for name in "xyz"]
    row = {
        "relaxation": Row(columns, [1, 1, 1], lower=4),
        "integers": Row(columns, [2, 2, 2], 3, 3),
        "bounds": Row(columns[:1], [3], 1, 2),
        "lazy rows": Row(columns, [2, 2, 2], 3, 3),
        "empty row": Row([], [], lower=1),
    }[where]
    if where != "lazy rows":
        model.rows.append(row)
    result = solve(backend, model, generator=HiddenRows(3, [row]))
    assert (result.status, result.values) == ("infeasible", None)


def test_empty_models(backend):
    result = solve(backend, Model())
    assert (result.status, result.objective, result.bound, len(result.values)) == ("optimal", 0, 0, 0)
    assert solve(backend, Model(rows=[Row([], [], lower=1)])).status == "infeasible"
    no_rows = Model()
    no_rows.add_binary("x", -2)
    no_rows.add_binary("unused")
    assert solve(backend, no_rows).objective == pytest.approx(-2)


@pytest.mark.parametrize("callback", ["lazy_rows", "cuts", "on_progress"])
def test_an_exception_in_a_callback_propagates(backend, callback):
    def fail(*arguments):
        raise ZeroDivisionError("from the callback")

    model, _, _ = market_split(rows=3)
    generator = HiddenRows(20, [])
    setattr(generator, callback, fail)
    with pytest.raises(ZeroDivisionError, match="from the callback"):
        solve(backend, model, generator=generator, on_progress=getattr(generator, "on_progress", None))


def test_the_number_of_threads_can_change_between_solves(backend):
    tour = Tour(7, 2, with_cuts=False)
    for threads in (1, 2, 1):
        result = backend.solve_mip(tour.model, MipOptions(generator=tour, threads=threads))
        assert result.objective == pytest.approx(tour.length(tour.best_order()))
