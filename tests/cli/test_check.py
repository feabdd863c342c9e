import json

import pytest

from stackroute.cli import run
from stackroute.instances import write_problem
from tests.support.plans import on_a_line

ROUTES = [{"stops": [{"request": r, "action": a} for a in ("pickup", "delivery") for r in "AB"]}]


@pytest.fixture
def check(tmp_path, capsys):
    write_problem(on_a_line(vehicles=[{"fixed_cost": 50}]), tmp_path / "problem.json")

    def call(plan, *flags):
        (tmp_path / "plan").write_text(plan if isinstance(plan, str) else json.dumps(plan))
        status = run(["check", str(tmp_path / "problem.json"), str(tmp_path / "plan"), *flags])
        return status, *capsys.readouterr()

    return call


def test_a_plan_that_checks(check):
    assert check("A B -A -B") == (0, "The plan checks: 1 vehicle, distance 8, cost 58.\n", "")


def test_shaping_flags_change_the_verdict(check):
    status, output, _ = check("A B -A -B", "--loading", "lifo")
    assert status == 1
    assert "route 1, stop 3: delivery of 'A': it lies under 'B'" in output
    assert check("A B -A -B", "--loading", "lifo", "--quiet") == (1, "", "")


def test_json_is_itself_a_plan(check):
    status, output, _ = check("A B -A -B", "--stacks", "2", "--json")
    verdict = json.loads(output)
    assert (status, verdict["valid"], verdict["cost"], verdict["violations"]) == (0, True, 58, [])
    assert len({stop["compartment"] for stop in verdict["routes"][0]["stops"]}) == 2
    assert check(output, "--stacks", "2")[0] == 0


def test_json_violations(check):
    status, output, _ = check("A -A", "--json")
    [violation] = json.loads(output)["violations"]
    assert (status, violation["kind"], violation["request"], violation["stop"]) == (1, "missing", "B", None)


@pytest.mark.parametrize("wrong", [{"cost": 57.99}, {"distance": 9}, {"vehicles": 2}, {"cost": "58"}])
def test_stated_totals_are_compared(check, wrong):
    result = {"status": "optimal", "vehicles": 1, "distance": 8.0, "cost": 58, "routes": ROUTES}
    assert check(result)[0] == 0
    status, output, _ = check(result | wrong)
    assert status == 1
    assert output.startswith(f"{next(iter(wrong))} is ")


@pytest.mark.parametrize("plan", ["", "{", {"status": "infeasible", "routes": []}, {"routes": [3]}])
def test_bad_input(check, plan):
    status, output, error = check(plan)
    assert (status, output) == (2, "")
    assert error.startswith("error: ")
