"""A stop in each phase of a solve. None of these tests reads a clock."""

import itertools
import sys
import time

import numpy as np
import pyscipopt
import pytest

from stackroute.backends import _scip_native, highs_mip, load_backend
from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model, Row, Variable
from stackroute.control import StopToken
from tests.backends.tokens import StopAtPoll
from tests.support.small_models import Tour, cost_of, market_split

on_highs = pytest.mark.parametrize("backend", ["highs"], indirect=True)


def test_a_stop_at_any_early_poll_keeps_the_start(backend, monkeypatch):
    monkeypatch.setattr("stackroute.backends._batches._BATCH_WORK", 300)
    tour = Tour(5, 1)
    start, shortest = tour.values(range(5)), tour.length(tour.best_order())
    for polls in range(1, 22):
        result = backend.solve_mip(tour.model, MipOptions(StopAtPoll(polls), tour, start))
        assert tour.is_tour(result.values)
        assert result.bound - 1e-6 <= shortest <= result.objective + 1e-6
        assert result.status == "stopped" or result.objective == pytest.approx(shortest)


@pytest.mark.parametrize("reports_before_the_stop", [1, 3, 6])
def test_no_report_overstates_the_bound_after_a_stop(backend, reports_before_the_stop):
    tour, stop, bounds = Tour(8, 3, with_cuts=False), StopToken(), []

    def on_progress(best, bound):
        bounds.append(bound)
        if len(bounds) == reports_before_the_stop:
            stop.interrupt()
            time.sleep(0.03)  # for the thread that passes the stop on

    options = MipOptions(stop, tour, tour.values(range(8)), good_start=True, on_progress=on_progress)
    result = backend.solve_mip(tour.model, options)
    assert max([*bounds, result.bound]) <= tour.length(tour.best_order()) + 1e-6


@pytest.mark.skipif(sys.platform != "linux", reason="needs the symbols of SCIP's library")
@pytest.mark.parametrize("backend", ["scip"], indirect=True)
def test_scip_is_stopped_inside_its_first_lp(backend, monkeypatch):
    """The LP takes seconds, and the token fires a few polls after the search has begun."""
    random = np.random.default_rng(0)
    columns = [Variable("x", cost, 0, 1, True) for cost in random.uniform(1, 2, 2500).tolist()]
    rows = [Row(random.permutation(2500)[:12].tolist(), [1.0] * 12, lower=1) for _ in range(2500)]
    solvers = []
    monkeypatch.setattr(_scip_native, "switch_off_sub_solvers", solvers.append)

    class InsideTheLp(StopAtPoll):
        def stopped(self):
            is_searching = bool(solvers) and solvers[0].getStageName() == "SOLVING"
            return is_searching and super().stopped()

    hidden = Tour(2, 0, with_cuts=False)
    hidden.lazy_rows = lambda values: []
    options = MipOptions(InsideTheLp(8), hidden, np.ones(2500), good_start=True)
    result = backend.solve_mip(Model(columns, rows), options)
    assert (result.status, result.objective) == ("stopped", pytest.approx(sum(v.cost for v in columns)))
    assert result.bound < 1, "the LP was solved to its end"


def test_an_interrupt_that_scip_refuses_is_sent_again(monkeypatch):
    class Refusing(pyscipopt.Model):
        def interruptSolve(self):
            calls.append(self.getStage())
            if len(calls) == 1:
                raise Exception("SCIP: method cannot be called at this time in solution process!")
            super().interruptSolve()

    calls, stop = [], StopToken(10)
    monkeypatch.setattr(pyscipopt, "Model", Refusing)
    monkeypatch.setattr(_scip_native, "interrupt_lp", lambda scip: None)
    options = MipOptions(stop, on_progress=lambda best, bound: stop.interrupt())
    assert load_backend("scip").solve_mip(market_split()[0], options).status == "stopped"
    assert len(calls) > 1


@on_highs
def test_highs_in_a_child_process_proves_the_same(backend, monkeypatch):
    monkeypatch.setattr(highs_mip, "_SLOW_ROOT", 0)
    monkeypatch.setattr(highs_mip, "_configure", None)  # which only the child can then do
    model, _, _ = market_split(rows=2)
    result = backend.solve_mip(model, MipOptions())
    points = np.array(list(itertools.product((0, 1), repeat=10)))
    misses = sum(np.abs(points @ row.coefficients[:10] - row.lower) for row in model.rows)
    assert (result.status, result.objective) == ("optimal", pytest.approx(misses.min()))


@on_highs
def test_a_killed_highs_keeps_the_solutions_that_it_has_sent(backend, monkeypatch):
    monkeypatch.setattr(highs_mip, "_SLOW_ROOT", 0)
    model, start, objective = market_split()
    stop = StopToken()

    def on_progress(best, bound):
        if best < objective:
            stop.interrupt()

    result = backend.solve_mip(model, MipOptions(stop, start=start, on_progress=on_progress))
    assert result.status == "stopped"
    assert result.bound <= result.objective == pytest.approx(cost_of(model, result.values))
    assert result.objective < objective


@on_highs
def test_highs_does_without_a_child_process_if_none_starts(backend, monkeypatch):
    monkeypatch.setattr(highs_mip, "_SLOW_ROOT", 0)
    monkeypatch.setattr(sys, "executable", "absent-python")
    assert backend.solve_mip(market_split(rows=2)[0], MipOptions()).status == "optimal"
