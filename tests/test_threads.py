"""Each threaded kernel, with so much work that its threads overlap, for `scripts/check sanitize thread`."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import stackroute
from stackroute.control import Run, Settings, StopToken
from tests.heuristics.helpers import METHODS, checked
from tests.support.branch_and_price import BARE, assert_optimal, case, meet_half_way
from tests.support.fleet_problems import HOLDS, fleet_problem


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("hold", ["free", "stack", "stacks", "walls", "preventive", "double tour"])
def test_searches_that_share_an_instance_repeat_themselves(hold, method):
    problem = fleet_problem(2, hold, 12) if hold in HOLDS else stackroute.read("R00", requests=12)
    one, other = (checked(problem, method, iterations=150, threads=3) for _ in range(2))
    assert one.plan == other.plan


@pytest.mark.parametrize(
    ("hold", "without"),
    [("stack", []), ("stacks", []), ("walls", []), ("rehandle", []), ("rehandle", ["unfolding"])],
)
def test_labeling_from_both_ends_at_once_proves_the_optimum(hold, without, monkeypatch):
    meet_half_way(monkeypatch)
    statistics = assert_optimal(*case(fleet_problem, 3, hold, 9), threads=2, without=(*BARE, *without))
    # Rehandling cannot be run backward, unless it is unfolded into the graph.
    assert ("two_thread_pricings" in statistics) == (not without)
    assert without or statistics["two_thread_pricings"] == statistics["pricings"]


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
