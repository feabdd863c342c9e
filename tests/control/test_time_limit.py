import dataclasses
import importlib
import itertools
import subprocess
import sys
import threading
import types

import numpy as np
import pytest

import stackroute
from stackroute import models
from stackroute.backends import Backend
from stackroute.cli import lifetime, run
from stackroute.control import Run, Settings, StopToken
from stackroute.control.deadline import call_with_deadline, has_abandoned_threads
from stackroute.control.polling import Stopped
from stackroute.models.fleet.formulation import ThreeIndexModel
from stackroute.models.fleet.graph import FleetGraph, VehiclePath
from stackroute.models.fleet.lazy_rows import LazyRouteRows
from stackroute.models.formulations import FORMULATIONS
from stackroute.models.tour_problem import TourProblem
from stackroute.solving.results import require_legal

PROBLEM = stackroute.generate_pdtspms(requests=3, stacks=2, stack_capacity=2)


@pytest.fixture
def release():
    event = threading.Event()
    yield event
    event.set()


@pytest.mark.parametrize(("spent", "left"), [(0, 4.75), (3, 1.75), (9, 0.2)])
def test_reading_comes_off_the_limit_of_the_command(monkeypatch, spent, left):
    library = importlib.import_module("stackroute.solve")
    clock, limits = itertools.chain([100], itertools.repeat(100 + spent)), []
    for name in ("solve", "solver_run"):
        command = importlib.import_module(f"stackroute.cli.{name}")
        monkeypatch.setattr(command, "time", types.SimpleNamespace(monotonic=clock.__next__))

    def solve(problem, time_limit, **settings):
        limits.append(time_limit)
        return stackroute.Result("unknown")

    monkeypatch.setattr(library, "solve", solve)
    assert run(["solve", "R00", "--requests=2", "--time-limit=5", "--quiet"]) == 4
    assert limits == [pytest.approx(left, abs=0.01)]


@pytest.mark.parametrize(
    ("method", "formulation"), [(models.branch_and_cut, "M2"), (models.three_index, "three-index")]
)
def test_a_deaf_solver_is_not_waited_for(monkeypatch, release, method, formulation):
    honest, reports, ended = Backend.solve_mip, [], threading.Event()

    def deaf(backend, model, options):
        answer = honest(backend, model, dataclasses.replace(options, on_progress=None))
        options.on_progress(None, answer.objective / 2)
        options.stop.interrupt()
        release.wait()
        options.on_progress(None, answer.objective)
        ended.set()

    optimum = stackroute.solve(PROBLEM).cost
    monkeypatch.setattr(Backend, "solve_mip", deaf)
    outcome = method(PROBLEM, Run(Settings(formulation=formulation), report=reports.append))
    assert (outcome.proved, outcome.stopped_by) == (False, "interrupt")
    assert require_legal(PROBLEM, outcome.plan).cost == pytest.approx(optimum)
    assert outcome.bound == pytest.approx(optimum / 2, abs=1)
    heard = len(reports)
    release.set()
    ended.wait()
    assert len(reports) == heard


def test_the_command_leaves_without_its_abandoned_threads(monkeypatch, release):
    monkeypatch.setattr(lifetime.signal, "signal", lambda *arguments: None)
    monkeypatch.setattr(lifetime, "_final_status", None)
    monkeypatch.setattr(lifetime.os, "_exit", lambda status: exits.append(status))
    exits = []
    assert call_with_deadline(release.wait, StopToken(0)) is None
    assert has_abandoned_threads()
    with pytest.raises(SystemExit):
        lifetime.end_process(4)
    assert exits == [4]


def test_a_solve_outlives_the_main_thread():
    code = (
        "import threading; from stackroute import read, solve\n"
        "problem = read('R00', requests=3, stacks=2); solve(problem, method='branch-and-cut')\n"
        "def work(): threading.main_thread().join(); print(solve(problem, method='branch-and-cut').status)\n"
        "threading.Thread(target=work).start()"
    )
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    if "can't create new thread" in ended.stderr:
        pytest.skip("this Python starts no thread once its main thread has ended")
    assert (ended.stdout, ended.stderr) == ("optimal\n", "")


def test_a_quick_end_loses_no_output_and_no_exit_handler():
    code = (
        "import atexit, sys, types; from stackroute.cli.lifetime import end_process\n"
        "sys.modules['stackroute.control.deadline'] = types.SimpleNamespace(has_abandoned_threads=bool)\n"
        "atexit.register(print, 'tidied', end=''); print('plan'); end_process(3)"
    )
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout.split(), ended.stderr) == (3, ["plan", "tidied"], "")


def test_only_whole_plans_are_remembered_from_a_solvers_questions():
    graph = FleetGraph(stackroute.generate_pdtspms(requests=2, stacks=2, stack_capacity=2))
    formulation = ThreeIndexModel(graph, 1, StopToken())
    rows, arcs = LazyRouteRows(formulation.flows), formulation.flows.x[0]
    whole = (4, 0, 2, 1, 3, 5)
    for nodes in [whole, whole[:-1], (4, 0, 2, 5), (4, 0, 3, 1, 2, 5)]:
        values = np.zeros(rows.width)
        values[[arcs[arc] for arc in itertools.pairwise(nodes) if arc in arcs]] = 1
        rows.lazy_rows(values)
    assert rows.legal_plans == [[VehiclePath(0, whole)]]


class StopsAtPoll:
    def __init__(self, last):
        self.polls, self.last = 0, last

    def stopped(self):
        self.polls += 1
        return self.polls >= self.last


@pytest.mark.parametrize("name", [*FORMULATIONS, "three-index"])
def test_building_a_model_polls_all_along(name):
    problem = stackroute.generate_pdtspms(requests=12, stacks=3, stack_capacity=2)

    def build(stop):
        if name == "three-index":
            return ThreeIndexModel(FleetGraph(problem), 1, stop).model
        return FORMULATIONS[name](TourProblem(problem), stop).model

    model = build(counter := StopsAtPoll(np.inf))
    assert counter.polls > len(model.rows) / 4
    with pytest.raises(Stopped):
        build(StopsAtPoll(counter.polls))
