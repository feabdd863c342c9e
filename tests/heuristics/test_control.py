"""Seeds, threads, starting plans, limits and progress."""

import pytest

from stackroute.control import Run, Settings, StopToken
from tests.heuristics.helpers import METHODS, checked, fleet_problem
from tests.support.random_problems import mixed_problem

pytestmark = pytest.mark.parametrize("method", METHODS)

PROBLEM = fleet_problem(0, 40)


@pytest.mark.parametrize("threads", [1, 3])
def test_the_same_seed_and_iterations_give_the_same_plan(method, threads):
    settings = Settings(iterations=1200, seed=7, threads=threads)
    one, other = (method(PROBLEM, Run(settings, StopToken(seconds))) for seconds in (600, 6000))
    assert one == other
    assert (one.stopped_by, one.statistics["iterations"]) == ("iterations", 1200)


def test_seeds_differ(method):
    assert len({checked(PROBLEM, method, iterations=0, seed=seed).cost for seed in range(3)}) == 3


def test_more_threads_give_better_first_plans(method):
    """The first thread has the same seed either way, so the others can only add to what it finds."""
    ranks = []
    for threads in (1, 4):
        verdicts = [checked(PROBLEM, method, iterations=0, seed=seed, threads=threads) for seed in range(5)]
        ranks.append([(verdict.vehicles, verdict.cost) for verdict in verdicts])
    assert all(several <= one for one, several in zip(*ranks, strict=True))
    assert ranks[1] != ranks[0]


def test_a_start_is_never_lost_and_is_built_on(method):
    good, poor = (checked(PROBLEM, iterations=count) for count in (3000, 0))
    kept = checked(PROBLEM, method, start=good.plan, iterations=5, seed=1)
    assert (kept.vehicles, kept.cost) <= (good.vehicles, good.cost)
    improved = checked(PROBLEM, method, start=poor.plan, iterations=1000)
    assert (improved.vehicles, improved.cost) < (poor.vehicles, poor.cost)


def test_a_start_with_every_feature(method):
    starts = [(problem, checked(problem, iterations=300)) for problem in map(mixed_problem, range(40))]
    for problem, start in (pair for pair in starts if pair[1]):
        found = checked(problem, method, start=start.plan, iterations=3, seed=1)
        assert found.cost <= start.cost + 1e-9 or found.vehicles < start.vehicles


def test_a_run_without_time_returns_its_start(method):
    start = checked(PROBLEM, iterations=0).plan
    outcome = method(PROBLEM, Run(stop=StopToken(0), start=start))
    assert (outcome.plan, outcome.stopped_by) == (start, "time_limit")


@pytest.mark.parametrize("threads", [1, 2])
def test_an_interrupt_keeps_the_plan(method, threads):
    stop = StopToken()
    outcome = method(PROBLEM, Run(Settings(threads=threads), stop, report=lambda progress: stop.interrupt()))
    assert outcome.stopped_by == "interrupt"
    assert outcome.plan is not None


def test_a_memory_limit_stops_the_run(method):
    assert method(PROBLEM, Run(stop=StopToken(megabytes=1))).stopped_by == "memory_limit"


def test_a_small_problem_ends_without_any_limit(method):
    outcome = method(fleet_problem(0, 4), Run(Settings(time_limit=None)))
    assert outcome.plan is not None
    assert outcome.stopped_by is None


def test_progress_only_improves(method):
    reports = []
    method(PROBLEM, Run(Settings(iterations=1000), report=reports.append))
    ranks = [(report.vehicles, report.cost) for report in reports]
    final = checked(PROBLEM, method, iterations=1000)
    assert ranks == sorted(set(ranks), reverse=True)
    assert ranks[-1] == (final.vehicles, pytest.approx(final.cost))


def test_matrices_beyond_the_memory_limit_are_not_made(method, monkeypatch):
    monkeypatch.setattr("stackroute.heuristics.heuristic_run.travel_matrices", None)
    outcome = method(fleet_problem(0, 900), Run(Settings(memory_limit=1)))
    assert (outcome.plan, outcome.stopped_by) == (None, "memory_limit")


def test_a_failed_allocation_keeps_the_plan(method, monkeypatch):
    def fail(self):
        raise MemoryError

    monkeypatch.setattr("stackroute.heuristics.heuristic_run.HeuristicRun.over", fail)
    outcome = method(PROBLEM, Run(Settings(iterations=50)))
    assert outcome.plan is not None
    assert outcome.stopped_by == "memory_limit"


def test_a_run_without_time_still_makes_a_first_plan(method):
    assert method(PROBLEM, Run(stop=StopToken(0))).plan is not None
