"""The files in released/ were written by commit 885cad0. Never write them anew."""

import json
from pathlib import Path

import pytest

from stackroute.checker import inspect_plan
from stackroute.instances import problem_json, read, read_plan, read_result, write_result
from stackroute.problem import Milestone

PROBLEM, RESULT = (Path(__file__).parent / "released" / name for name in ("problem.json", "result.json"))


def test_a_released_problem_reads_unchanged():
    assert json.loads(problem_json(read(PROBLEM))) == json.loads(PROBLEM.read_bytes())


def test_a_released_result_reads_and_checks():
    result = read_result(RESULT)
    assert (result.cost, result.unserved, result.history) == (58, (), ())
    verdict = inspect_plan(read(PROBLEM), result.plan)
    assert (verdict.violations, verdict.cost, verdict.plan) == ([], 58, result.plan)


def test_the_later_fields_read_back(tmp_path):
    problem, result, file = read(PROBLEM), read_result(RESULT), tmp_path / "result.json"
    routes = inspect_plan(problem, result.plan).plan.routes
    result = result.replace(routes=routes, unserved=["D"], history=[Milestone(0.5), Milestone(1, 58, 1, 57)])
    write_result(result, file)
    assert read_result(file) == result
    assert read_plan(file, problem) == result.plan
    [route] = read_result(file).routes
    assert route.compartment_sizes == {"left": 5, "right": 2}
    assert {stop.rehandled: stop.rehandle_time for stop in route.stops} == {(): 0, ("B",): 1.5}


@pytest.mark.parametrize("note", [0, None, "none", [{"id": "A"}]])
def test_a_foreign_note_called_unserved_is_ignored(tmp_path, note):
    (tmp_path / "plan.json").write_text(json.dumps({"routes": [], "unserved": note}))
    assert read_plan(tmp_path / "plan.json", read(PROBLEM)).unserved == ()
