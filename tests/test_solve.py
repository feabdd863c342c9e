import dataclasses
import importlib
import os
import signal
import subprocess
import sys

import pytest

import stackroute
from stackroute import Compartment, Location, Plan, Problem, Request, Route, Stop, Vehicle, Visit, models
from stackroute.control import Outcome
from stackroute.separation import Cut
from stackroute.solving.reasons import evident_infeasibility
from tests.support.exhaustive import exhaustive_optimum
from tests.support.one_vehicle import any_hold_problem
from tests.support.random_problems import mixed_problem

LINE = [Location(str(x), x, 0) for x in range(5)]
CROSSING = [Request("A", "1", "3"), Request("B", "2", "4")]


def line_problem(stacks=1, requests=CROSSING, **vehicle):
    compartments = [Compartment(f"s{index}", 2, access="lifo") for index in range(stacks)]
    return Problem(
        LINE,
        requests,
        [Vehicle("van", "0", **{"end": None, "count": 1, "compartments": compartments} | vehicle)],
    )


def test_the_result_names_its_method_backend_versions_and_seed():
    result = stackroute.solve(line_problem(fixed_cost=10), method="branch-and-cut", seed=3)
    assert (result.status, result.stopped_by, result.vehicles) == ("optimal", None, 1)
    assert (result.distance, result.cost, result.bound, result.gap) == (5, 15, 15, 0)
    assert (result.method, result.backend, result.seed) == ("branch-and-cut", "scip", 3)
    assert {"stackroute", "scip"} <= set(result.versions)
    assert all(stop.start is not None and stop.compartment == "s0" for stop in result.routes[0].stops)


def test_a_second_stack_lets_items_cross():
    assert stackroute.solve(line_problem(stacks=2)).cost == 4


def test_no_requests_cost_nothing():
    result = stackroute.solve(line_problem(requests=[], fixed_cost=10))
    assert (result.status, result.cost, result.vehicles, result.plan) == ("optimal", 0, 0, Plan())


def test_vehicles_first_bounds_the_vehicles():
    assert stackroute.solve(line_problem().replace(objective="vehicles-then-cost")).vehicles_bound == 1


@pytest.mark.parametrize(
    ("problem", "feature"),
    [
        (line_problem(count=2), "more than one vehicle"),
        (line_problem(window=(0, 50)), "time windows"),
        (line_problem(requests=[Request("A", "1", Visit("3", (0, 9)))]), "time windows"),
        (line_problem().replace(vehicles=[Vehicle("a", "0"), Vehicle("b", "1")]), "several kinds of vehicle"),
    ],
)
def test_what_branch_and_cut_refuses_goes_to_branch_and_price(problem, feature):
    with pytest.raises(stackroute.UnsupportedError, match=feature):
        stackroute.solve(problem, method="branch-and-cut")
    result = stackroute.solve(problem, iterations=50)
    assert (result.status, result.method, result.backend) == ("optimal", "branch-and-price", "highs")
    assert feature in result.statistics["choice"]


def test_auto_leaves_a_very_large_fleet_to_the_heuristic():
    requests = [Request(str(number), "1", "2") for number in range(201)]
    result = stackroute.solve(line_problem(requests=requests, count=2), iterations=1)
    assert (result.status, result.method, result.bound) == ("feasible", "heuristic", None)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"method": "magic"}, "method"),
        ({"cuts": "lifo,rounding"}, "pdtsp, rounded, lifo, conflict"),
        ({"cuts": "none,lifo"}, "cuts"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"threads": 0}, "threads"),
        ({"backend": "cplex", "method": "heuristic"}, "no backend 'cplex'"),
        ({"start": Plan([Route("van", [Stop("A", "pickup")])])}, "starting plan is not legal"),
        ({"write_model": "model.txt"}, r"\.lp"),
        ({"write_model": "model.lp", "method": "heuristic"}, "no model to write"),
        ({"separators": [lambda point: [Cut([0, 0], [1, 1], 1)]], "cuts": "none"}, "must return Cut"),
    ],
)
def test_bad_settings_are_named(settings, words):
    with pytest.raises(stackroute.StackrouteError, match=words):
        stackroute.solve(stackroute.read("R00", requests=6, stacks=2), **settings)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (line_problem(requests=[Request("A", "1", "3", size=3)]), "request 'A' has size 3"),
        (line_problem(requests=[Request("A", "1", "3", weight=9)], max_weight=8), "request 'A' weighs 9"),
        (line_problem(compartments=[Compartment("cold", accepts=["frozen"])]), "none accepts"),
        (line_problem(capacity=1).replace(pickups_first=True), "total size of 2 must fit in 1"),
        (line_problem(count=0), "no vehicle"),
        (
            line_problem(2, [Request(name, "1", "2", size=1.2) for name in "ABC"]).replace(
                pickups_first=True
            ),
            "no order of the stops can be loaded",
        ),
    ],
)
def test_infeasibility_is_proved_and_explained(problem, reason):
    result = stackroute.solve(problem)
    assert (result.status, result.plan, result.cost, result.stopped_by) == ("infeasible", None, None, None)
    assert reason in result.reasons[0]


def test_no_evident_reason_is_given_for_a_feasible_problem():
    problems = [kind(seed, 3) for kind in (mixed_problem, any_hold_problem) for seed in range(150)]
    accused = [problem for problem in problems if evident_infeasibility(problem)]
    assert len(accused) > 10
    assert all(exhaustive_optimum(problem) is None for problem in accused)


def test_a_time_limit_leaves_a_plan_and_a_valid_bound():
    problem = stackroute.read("R00", requests=33, stacks=3)
    result = stackroute.solve(problem, time_limit=1)
    assert (result.status, result.stopped_by) == ("feasible", "time_limit")
    assert stackroute.check(problem, result.plan) == []
    assert result.bound is None or result.gap == pytest.approx(1 - result.bound / result.cost)


@pytest.mark.parametrize(
    ("limit", "reason"), [({"time_limit": 0}, "time_limit"), ({"memory_limit": 1}, "memory_limit")]
)
def test_a_start_survives_any_limit(limit, reason):
    problem = stackroute.read("R00", requests=12)
    start = stackroute.solve(problem, method="heuristic", iterations=5)
    result = stackroute.solve(problem, start=start, **limit)
    assert (result.status, result.stopped_by) == ("feasible", reason)
    assert result.cost <= start.cost


def test_ctrl_c_returns_the_best_plan_and_bound():
    seen = []

    def interrupt_at_the_first_bound(progress):
        if progress.bound is not None and not seen:
            seen.append(progress)
            os.kill(os.getpid(), signal.SIGINT)

    problem = stackroute.read("R00", requests=30, stacks=2)
    result = stackroute.solve(problem, iterations=100, progress=interrupt_at_the_first_bound)
    assert (result.status, result.stopped_by) == ("feasible", "interrupt")
    assert seen[0].bound <= result.bound < result.cost


def test_a_custom_separator_adds_its_cuts():
    def first_item_first(point):
        yield point.graph.at_most([((0, 1), -1)], -1)

    problem = stackroute.read("R00", requests=6, stacks=2)
    tally = stackroute.solve(problem, separators=[first_item_first], iterations=0).statistics["families"]
    assert tally["first_item_first"]["calls"] >= tally["first_item_first"]["cuts"] > 0


@pytest.mark.parametrize(
    "corrupt",
    [
        lambda outcome: Outcome(Plan(), proved=True),
        lambda outcome: Outcome(None, proved=True),
        lambda outcome: dataclasses.replace(outcome, bound=outcome.bound + 1),
        lambda outcome: dataclasses.replace(outcome, bound=outcome.bound - 1),
    ],
)
def test_a_wrong_answer_is_never_returned(monkeypatch, corrupt):
    start = stackroute.solve(line_problem())
    honest = models.branch_and_cut
    monkeypatch.setattr(models, "branch_and_cut", lambda *arguments: corrupt(honest(*arguments)))
    with pytest.raises(stackroute.InternalError):
        stackroute.solve(line_problem(), method="branch-and-cut", start=start)


def test_the_library_prints_nothing(capfd):
    stackroute.solve(stackroute.read("R00", requests=6))
    assert capfd.readouterr() == ("", "")


def test_every_public_name_exists_and_solve_stays_a_function():
    importlib.import_module("stackroute.solve")
    assert all(callable(getattr(stackroute, name)) for name in stackroute.__all__)


def test_the_command_line_starts_without_heavy_imports():
    code = "import sys, stackroute.cli; print(*{'numpy', 'pydantic', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
