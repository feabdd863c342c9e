import ast
import random
import re

import pytest

import stackroute
from stackroute import Clock, Compartment, Location, Plan, Problem, Request, Vehicle, Visit
from stackroute.control import Outcome, Progress, Run, Settings, StopToken
from stackroute.solving.reasons import evident_infeasibility, impossible_requests, solve_or_explain
from stackroute.solving.reasons.conflict import small_conflict
from tests.support.exhaustive import exhaustive_optimum
from tests.support.ruled_problems import limited_problem, ruled_problem
from tests.support.tight_problems import tight_problem

LINE = [Location(str(x), x, 0) for x in range(10)]
VAN = Vehicle("van", "0", count=1)


def named(reason):
    return {ast.literal_eval(name) for name in re.findall(r"'[^']*'", reason)}


def feasible(problem):
    return exhaustive_optimum(problem) is not None


@pytest.mark.parametrize(
    ("pickup", "delivery", "shift", "reason"),
    [
        ((0, 1), None, None, "cannot meet its pickup window: it is due by 00:01, and the earliest is 00:02"),
        ((60, 70), (0, 62), None, "delivery window: it is due by 01:02, and the earliest is 01:03"),
        (None, None, (0, 9), "'van' finishes at 00:10 at the earliest, but must by 00:09"),
    ],
)
def test_a_window_that_cannot_be_met_is_named(pickup, delivery, shift, reason):
    request = Request("A", Visit("2", pickup), Visit("5", delivery))
    result = stackroute.solve(Problem(LINE, [request], [VAN.replace(window=shift)], speed=60, clock=Clock()))
    assert result.status == "infeasible"
    assert result.reasons[0].startswith("request 'A' ")
    assert result.reasons[0].endswith(reason)


def test_a_request_that_needs_the_short_cut_of_another_is_not_blamed():
    times = [[0, 1, 50], [1, 0, 1], [1, 1, 0]]
    far, near = Request("far", Visit("2", (0, 5)), "0"), Request("near", "1", "1")
    problem = Problem(LINE[:3], [far, near], [VAN], distances=times)
    assert stackroute.solve(problem, iterations=50).cost == 3
    assert evident_infeasibility(problem.replace(requests=[far]))


@pytest.mark.parametrize("seeds", [range(start, start + 35) for start in (0, 35)])
def test_no_feasible_problem_is_accused(seeds):
    accused = 0
    for problem in map(tight_problem, seeds):
        conflict = small_conflict(
            problem, lambda part, _: feasible(part), lambda part: not feasible(part), StopToken()
        )
        if conflict or evident_infeasibility(problem):
            accused += 1
            assert not feasible(problem)
    assert accused > 5


@pytest.mark.parametrize("generator", [limited_problem, ruled_problem])
def test_no_feasible_problem_with_limits_or_rules_is_accused(generator):
    accused = 0
    for problem in (generator(seed, 3) for seed in range(60)):
        problem = problem.replace(vehicles=[vehicle.replace(count=1) for vehicle in problem.vehicles])
        conflict = small_conflict(
            problem, lambda part, _: feasible(part), lambda part: not feasible(part), StopToken()
        )
        if conflict or evident_infeasibility(problem):
            accused += 1
            assert not feasible(problem)
    assert accused > 5


@pytest.mark.parametrize(
    ("limits", "reason"),
    [
        ({"max_distance": 9}, "with 'van' its route's distance is at least 10, over the limit of 9"),
        ({"max_stops": 1}, "with 'van' its route's number of stops is at least 2, over the limit of 1"),
        ({"max_stops": 3}, "the fleet can serve 1 of the 2 requests"),
    ],
)
def test_a_limit_that_cannot_be_kept_is_named(limits, reason):
    problem = Problem(LINE, [Request("A", "2", "5"), Request("B", "1", "2")], [VAN.replace(**limits)])
    assert reason in evident_infeasibility(problem)[0]


def test_a_distance_limit_is_judged_by_distances_and_their_short_cuts():
    distances = [[0, 1, 50], [1, 0, 1], [1, 1, 0]]
    far, near = Request("far", "2", "0"), Request("near", "1", "1")
    van = VAN.replace(max_distance=3)
    problem = Problem(LINE[:3], [far, near], [van], distances=distances, durations=[[99] * 3] * 3)
    assert not evident_infeasibility(problem)
    assert not small_conflict(problem, lambda part, _: False, lambda part: not feasible(part), StopToken())
    assert evident_infeasibility(problem.replace(requests=[far]))


def test_a_clique_larger_than_the_fleet_needs_no_search():
    clique = [Request(f"at {x}", Visit(str(x), (20, 20)), "0") for x in (2, 5, 8)]
    others = [Request(f"free {x}", str(x), "0") for x in range(9)]
    problem = Problem(LINE, [*others, *clique], [VAN.replace(count=2)])
    (reason,) = evident_infeasibility(problem)
    assert named(reason) == {"at 2", "at 5", "at 8"}
    assert not evident_infeasibility(problem.replace(vehicles=[VAN.replace(count=3)]))
    assert not impossible_requests(problem, StopToken())


def three_too_many(others):
    """Any two of the three fit on board, but all must be there at once."""
    rng = random.Random(1)
    three = [Request(name, Visit("1", (50, 55)), Visit("2", (60, 65))) for name in "ABC"]
    rest = [
        Request(f"r{index}", Visit(rng.choice("123"), (30 * index, 30 * index + 15)), rng.choice("456"))
        for index in range(others)
    ]
    return Problem(
        LINE, [*rest, *three], [VAN.replace(capacity=2, compartments=[Compartment("a", access="lifo")])]
    )


def test_a_small_conflict_is_found_among_many_requests(monkeypatch):
    monkeypatch.setattr("stackroute.solving.reasons.explanation._LEAST_EXPLAINING", 600)
    problem = three_too_many(12)
    assert not evident_infeasibility(problem)
    result = stackroute.solve(problem, iterations=100, time_limit=600)
    assert (result.status, named(result.reasons[0])) == ("infeasible", {"A", "B", "C"})


def test_a_conflict_counts_only_once_it_is_proved():
    def gives_up(problem, run):
        return "any", Outcome(stopped_by="time_limit")

    _, outcome, reasons = solve_or_explain(three_too_many(2), Run(Settings()), gives_up)
    assert (outcome.proved, outcome.stopped_by, reasons) == (False, "time_limit", [])


def test_a_time_limit_is_not_infeasibility():
    result = stackroute.solve(three_too_many(12), time_limit=0)
    assert (result.status, result.stopped_by, result.reasons) == ("unknown", "time_limit", ())


@pytest.fixture
def timers(monkeypatch):
    """They ring only when the test says so."""
    made = []

    class Timer:
        def __init__(self, seconds, function):
            self.seconds, self.function, self.is_set = seconds, function, False
            made.append(self)

        def start(self):
            self.is_set = True

        def cancel(self):
            self.is_set = False

        def ring(self):
            if self.is_set:
                self.function()

    monkeypatch.setattr("threading.Timer", Timer)
    return made


@pytest.mark.parametrize("provable", [True, False])
def test_a_search_without_a_plan_gives_its_last_seconds_to_a_conflict(timers, provable):
    problem = three_too_many(2)

    def solver(part, run):
        if part is not problem:
            return "exact", Outcome(proved=provable and not feasible(part))
        timers[0].ring()
        assert run.stop.stopped()
        return "slow", Outcome(bound=1, stopped_by=run.stop.reason())

    _, outcome, reasons = solve_or_explain(problem, Run(Settings(), StopToken(1e6)), solver)
    assert timers[0].seconds == pytest.approx(0.85e6, rel=1e-3)
    assert list(map(named, reasons)) == [{"A", "B", "C"}] * provable
    assert (outcome.proved, outcome.stopped_by) == ((True, None) if provable else (False, "time_limit"))


def test_a_search_with_a_plan_keeps_all_its_time(timers):
    def solver(problem, run):
        run.report(Progress("heuristic", 10.0, 1))
        timers[0].ring()
        assert not run.stop.stopped()
        return "slow", Outcome(Plan())

    assert solve_or_explain(three_too_many(2), Run(Settings(), StopToken(1e6)), solver)[2] == []
