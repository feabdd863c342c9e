import math
import subprocess
import sys
import time

import pytest

import stackroute
from stackroute import heuristics
from stackroute.control import Outcome, Settings, memory
from stackroute.enumeration.double_tour import search as double_tour
from stackroute.enumeration.dynamic_programming import search as dynamic_programming
from stackroute.models import objective
from stackroute.models.fleet.lazy_rows import LazyRouteRows
from stackroute.models.separation_loop import SeparationLoop

DOUBLE = stackroute.read("R00", requests=8, stacks=2)
INTERLEAVED = stackroute.generate_pdtspms(requests=14, stacks=2, stack_capacity=3)


@pytest.fixture
def machine(monkeypatch):
    state = {"resident": 200.0, "available": 1000.0}
    monkeypatch.setattr(memory, "resident_megabytes", lambda pid=None: state["resident"])
    monkeypatch.setattr(memory, "available_megabytes", lambda: state["available"])
    return state


def test_the_default_is_a_share_of_what_is_available(machine):
    assert memory.limit_megabytes(Settings()) == 900
    assert memory.spare_bytes(Settings(memory_limit=500)) == 300e6
    assert memory.spare_bytes(Settings(memory_limit=math.inf)) == math.inf
    machine["available"] = 0
    assert memory.limit_megabytes(Settings()) == 300


def test_a_solve_that_has_filled_the_machine_ends_below_its_limit(machine):
    watch, unlimited = memory.MemoryWatch(5000), memory.MemoryWatch(math.inf)
    machine["available"] = 1
    assert not watch.is_exhausted()
    machine["resident"] = 1200
    assert watch.is_exhausted()
    assert not unlimited.is_exhausted()
    machine["available"] = 500
    assert not watch.is_exhausted()


@pytest.mark.usefixtures("only_children_hold_memory")
def test_only_the_processes_of_solvers_count():
    code = "kept = b'x' * 60_000_000; print(flush=True); input()"
    with subprocess.Popen(
        [sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as child:
        child.stdout.readline()
        watch = memory.MemoryWatch(40)
        with memory.counting_process(child.pid):
            assert watch.is_exhausted()
        assert not watch.is_exhausted()
        child.kill()


def test_the_watch_stops_a_solve_that_has_the_default_limit(monkeypatch):
    def until_stopped(problem, run):
        assert run.settings.memory_limit < math.inf
        while not run.stop.stopped():
            time.sleep(0.01)
        return Outcome(stopped_by=run.stop.reason())

    monkeypatch.setattr(heuristics, "ruin_and_recreate", until_stopped)
    monkeypatch.setattr(memory.MemoryWatch, "is_exhausted", lambda watch: True)
    assert stackroute.solve(DOUBLE, method="heuristic").stopped_by == "memory_limit"


@pytest.mark.parametrize(
    ("problem", "settings", "owner", "name", "has_bound"),
    [
        (DOUBLE, {}, double_tour, "search_pairs", True),
        (INTERLEAVED, {"method": "enumeration"}, dynamic_programming, "solve_root", True),
        (DOUBLE, {"method": "branch-and-cut"}, objective, "polled", False),
        (DOUBLE, {"method": "branch-and-cut"}, SeparationLoop, "cuts", False),
        (DOUBLE, {"formulation": "three-index"}, objective, "polled", False),
        (DOUBLE, {"formulation": "three-index"}, LazyRouteRows, "lazy_rows", False),
    ],
)
def test_a_refused_allocation_is_a_stop(monkeypatch, problem, settings, owner, name, has_bound):
    def refuse(*arguments):
        raise MemoryError

    monkeypatch.setattr(owner, name, refuse)
    result = stackroute.solve(problem, iterations=5, **settings)
    assert (result.status, result.stopped_by) == ("feasible", "memory_limit")
    assert not has_bound or 0 < result.bound < result.cost
