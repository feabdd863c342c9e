"""`scripts/benchmark against`: this code and another release, in paired runs."""

import re
import sys

import pytest

from benchmarks import paired
from benchmarks.paired.release import Measurement
from benchmarks.paired.summary import Pair, faults, heuristic_table, proof_table
from benchmarks.paired.worker import HEURISTIC_PROBLEMS
from stackroute.bench import suite


def optimal(cost, vehicles=None, seconds=1.0):
    return Measurement("optimal", seconds, 2 * seconds, vehicles, cost)


@pytest.mark.parametrize(
    ("wrong", "plan"),
    [
        (optimal(101), optimal(100)),
        (optimal(90, 4), optimal(100, 3)),
        (optimal(101), Measurement("feasible", cost=100)),
        (Measurement("infeasible"), Measurement("feasible", cost=100)),
        (Measurement("feasible", cost=120, bound=101), optimal(100)),
        (Measurement("failed", error="a bug"), optimal(100)),
    ],
)
def test_the_side_that_is_wrong_is_named(wrong, plan):
    [fault] = faults(Pair("x", 0, wrong, plan))
    assert "this release" in fault
    [fault] = faults(Pair("x", 0, plan, wrong))
    assert "the other release" in fault


@pytest.mark.parametrize(
    "other", [optimal(100 + 1e-7, 3), Measurement("feasible", vehicles=4, cost=90), Measurement("unknown")]
)
def test_a_weaker_or_equal_result_is_no_fault(other):
    assert not list(faults(Pair("x", 0, optimal(100, 3), other)))


def test_times_are_compared_only_where_both_prove():
    pairs = [
        Pair("a", 0, optimal(1, seconds=1), optimal(1, seconds=4)),
        Pair("b", 0, optimal(1, seconds=6), optimal(1, seconds=6)),
        Pair("c", 0, optimal(1, seconds=50), Measurement("feasible", 1, 1, cost=1)),
    ]
    row = " ".join(proof_table({"mine": pairs}).splitlines()[2].split())
    assert row == "mine 3 3 2 2 0.500 7.0 / 10.0 = 0.700 0.500 14.0 / 20.0 = 0.700"


def test_the_heuristic_is_compared_by_its_rate_and_its_cost():
    this, other = (
        Measurement("feasible", 1, 4, 3, 110, None, 600),
        Measurement("feasible", 2, 2, 4, 100, None, 400),
    )
    row = heuristic_table([Pair("free-50", 0, this, other)]).splitlines()[2]
    assert " ".join(row.split()) == "free-50 600 200 3.000 0.750 3 / 4 1.100"


def test_a_sample_meets_every_size_of_a_grid():
    names = [instance.name for instance in suite("pdptwh").instances]
    sample = paired.evenly_spaced(names, 72)
    assert [names.index(name) // 10 for name in sample] == list(range(72))
    assert len({re.search(r"\d+", name)[0] for name in sample}) == 10


def test_the_heuristic_has_a_different_problem_of_each_kind():
    problems = [HEURISTIC_PROBLEMS[kind](6) for kind in paired.HEURISTIC_ITERATIONS]
    assert len({problem.vehicles for problem in problems}) == len(HEURISTIC_PROBLEMS)


def test_the_sides_take_turns_and_a_disagreement_fails(monkeypatch, capsys):
    calls = []

    class Fake:
        def __init__(self, python):
            self.package = python

        def solve(self, settings, **_):
            calls.append((self.package == "other", settings["seed"], settings["time_limit"]))
            return optimal(100 + (self.package == "other"))

        def close(self):
            pass

    monkeypatch.setattr(paired, "Release", Fake)
    flags = ["--sample=2", "--seeds=3,4", "--time-limit=7"]
    monkeypatch.setattr(sys, "argv", ["against", "other", "dtspms", *flags])
    assert paired.main() == 1
    assert calls[::2] == [(False, 3, 7), (True, 4, 7), (True, 3, 7), (False, 4, 7)]
    assert capsys.readouterr().out.count("the other release says optimal cost=101") == 4


def test_a_release_agrees_with_itself(monkeypatch, capsys):
    flags = ["--only=R00-2x5", "--only=free-50", "--effort=0.001", "--seeds=0", "--time-limit=600"]
    monkeypatch.setattr(sys, "argv", ["against", sys.executable, "dtspms", "heuristic", *flags])
    assert paired.main() == 0
    output = capsys.readouterr().out
    assert re.search(r"^dtspms +1 +1 +1 +1 ", output, re.MULTILINE)
    assert re.search(r"^free-50 .* 1\.000$", output, re.MULTILINE)
