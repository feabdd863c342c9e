"""Each threaded kernel, with so much work that its threads overlap, for `scripts/check sanitize thread`."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import stackroute
from stackroute.colgen.pricing import beam_control, oracle
from stackroute.control import Run, Settings, StopToken
from tests.heuristics.helpers import METHODS, checked
from tests.support.branch_and_price import run_search
from tests.support.fleet_problems import HOLDS, fleet_problem


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("hold", ["free", "stack", "stacks", "walls", "preventive", "double tour"])
def test_searches_that_share_an_instance_repeat_themselves(hold, method):
    problem = fleet_problem(2, hold, 12) if hold in HOLDS else stackroute.read("R00", requests=12)
    one, other = (checked(problem, method, iterations=150, threads=3) for _ in range(2))
    assert one.plan == other.plan


@pytest.mark.parametrize("without", ["none", "unfolding"])
@pytest.mark.parametrize("hold", ["stack", "stacks", "walls", "rehandle"])
def test_labeling_from_both_ends_at_once_proves_the_same_cost(hold, without, monkeypatch):
    # Otherwise only the exact pricing of a hard problem takes a second thread.
    monkeypatch.setattr(oracle, "_LABELS_WORTH_HALVING", -1)
    monkeypatch.setattr(oracle, "EXACT", 0)
    monkeypatch.setattr(beam_control, "EXACT", 0)
    problem = fleet_problem(3, hold, 9)
    one, two = (run_search(problem, threads=threads, without=without) for threads in (1, 2))
    assert one.proved
    assert two.proved
    assert two.bound == pytest.approx(one.bound)


@pytest.mark.parametrize(("requests", "stacks", "cost"), [(12, 3, 694), (14, 2, 774)])
def test_tours_that_are_shared_out_give_the_published_optimum(requests, stacks, cost):
    problem = stackroute.read("R00", requests=requests, stacks=stacks)
    result = stackroute.solve(problem, method="enumeration", iterations=0, threads=4, time_limit=None)
    assert (result.status, result.cost) == ("optimal", cost)


def test_one_interrupt_stops_every_kernel_under_a_token():
    problem, parent = stackroute.read("R00", requests=33), StopToken(megabytes=1e9)
    searching = threading.Semaphore(0)

    def search(method):
        stop = StopToken(megabytes=1e9, parent=parent)
        settings = Settings(iterations=10**9, threads=2)
        return method(problem, Run(settings, stop, report=lambda progress: searching.release()))

    with ThreadPoolExecutor(len(METHODS)) as threads:
        outcomes = threads.map(search, METHODS)
        for _ in range(3):
            searching.acquire(timeout=60)
        parent.interrupt()
        assert [outcome.stopped_by for outcome in outcomes] == ["interrupt"] * len(METHODS)
