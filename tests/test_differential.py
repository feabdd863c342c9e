"""A small sample of scripts/check differential, and proof that it would notice a wrong answer."""

import sys

import pytest

from checks import differential
from stackroute import Milestone, solve
from stackroute.control import Progress
from tests.support.backends import PULP_NAMES, needs_backend
from tests.support.contenders import CONTENDERS, Contender
from tests.support.differential import Entry, contradictions, examine
from tests.support.exhaustive import Optimum, exhaustive_optimum
from tests.support.extremes import UNITS, in_whole_times
from tests.support.plans import on_a_line
from tests.support.tight_problems import tight_problem
from tests.support.trials import MODES

QUICK = [
    Contender("auto"),
    Contender("hold search", "highs"),
    Contender("branch-and-price", "highs"),
    Contender("M3", "highs"),
]
# Seeds of small problems: one vehicle without windows, the same with pickups first, and a fleet with windows.
ONE_TOUR, TWO_TOURS, TIMED = 16, 20, 57
TWO_REQUESTS = 101


# tests/backends/test_large_costs.py has the solvers behind PuLP, and starts the process of each only once.
DIRECT = [contender for contender in CONTENDERS if contender.backend not in PULP_NAMES]


@pytest.mark.parametrize(
    "contender", [pytest.param(c, marks=needs_backend(c.backend or "highs"), id=str(c)) for c in DIRECT]
)
def test_every_method_and_backend_agrees_with_the_exhaustive_solver(contender):
    seed = {"double tour": TWO_TOURS, "three-index": TWO_REQUESTS}.get(contender.method, ONE_TOUR)
    found = examine(seed, "plain", contenders=[contender], timed=False)
    assert found.faults == []
    assert found.counts[str(contender), "proved"] == found.counts["problems", "with a plan"] == 1


@pytest.mark.parametrize("mode", MODES)
def test_other_units_and_strained_numbers(mode):
    seed = TIMED if mode.startswith(("times", "epoch", "long", "instant")) else ONE_TOUR
    found = examine(seed, mode, contenders=QUICK, timed=False)
    assert found.faults == []
    assert found.counts["auto", "proved"] == 1


@pytest.mark.parametrize("units", UNITS)
def test_other_units_leave_the_exhaustive_optimum_alone(units):
    change, factor = UNITS[units]
    for seed in range(8):
        problem = in_whole_times(tight_problem(seed, 3))
        plain = exhaustive_optimum(problem)
        assert exhaustive_optimum(change(problem)) == (
            plain and pytest.approx((plain.vehicles, plain.cost * factor), rel=1e-12)
        )


@pytest.mark.parametrize(
    ("changes", "reports", "complaint"),
    [
        ({"cost": 9.0}, [], "proves optimal"),
        ({"status": "infeasible"}, [], "proves infeasible"),
        ({"cost": 7.0}, [], "the optimum should be"),
        ({"status": "feasible", "cost": 9.0, "bound": 8.5}, [], "its bound"),
        ({"vehicles_bound": 2}, [], "2 vehicles"),
        ({"statistics": {"root_bound": 8.5}}, [], "root bound"),
        ({"history": [Milestone(0, bound=8.5)]}, [], "history"),
        ({}, [Progress("any", bound=8.5)], "reported bound"),
    ],
)
def test_a_false_claim_is_noticed(changes, reports, complaint):
    problem = on_a_line(vehicles=[{"count": 1}])
    true = solve(problem, iterations=1)
    assert list(contradictions(problem, [Optimum(1, 8)], [Entry("", true, [])])) == []
    assert complaint in next(
        contradictions(problem, [Optimum(1, 8)], [Entry("", true.replace(**changes), reports)])
    )


def test_the_script_resumes_from_its_log(tmp_path, monkeypatch, capsys):
    log = tmp_path / "log"
    entry = '{"seed": 8, "options": {"mode": null, "effort": 1.0}, "counts": [["problems", "in all", 1]]}'
    log.write_text(f'{entry}\n{{"seed": 9, "opt')
    monkeypatch.setattr(sys, "argv", ["check", "2", "--first-seed", "8", "--log", str(log)])
    assert differential.main() == 0
    assert "2 in all" in capsys.readouterr().out
    assert [line[:10] for line in log.read_text().splitlines()] == ['{"seed": 8', '{"seed": 9', '{"seed": 9']


@pytest.mark.parametrize(
    ("contender", "seed"),
    [
        pytest.param(Contender("three-index", "gurobi"), 10011, marks=needs_backend("gurobi")),
        (Contender("branch-and-price", "highs"), 30),
        (Contender("branch-and-price", "highs"), 31),
    ],
)
def test_legs_of_billions_that_differ_by_one_are_told_apart(contender, seed):
    found = examine(seed, "tolls of 1e9", contenders=[contender], timed=False)
    assert found.faults == []
    assert found.counts[str(contender), "proved"] == 1
