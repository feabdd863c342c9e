import json

import pytest

import stackroute
from stackroute.cli import run
from stackroute.cli.live_progress import progress_line

SMALL = ["R00", "--requests", "6", "--stacks", "2"]


def problem_file(tmp_path, **request):
    problem = stackroute.Problem(
        [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 3, "y": 4}],
        [{"id": "A", "pickup": "a", "delivery": "b"} | request],
        [{"id": "van", "start": "a", "count": 1, "capacity": 2}],
    )
    stackroute.write_problem(problem, tmp_path / "problem.json")
    return str(tmp_path / "problem.json")


def test_the_plan_shows_the_stack_of_each_item(capsys):
    assert run(["solve", *SMALL]) == 0
    out, err = capsys.readouterr()
    rows = [line.split() for line in out.splitlines()]
    assert rows[1] == ["stop", "action", "request", "location", "start", "stack"]
    assert sorted(row[-1] for row in rows[2:14]) == ["1"] * 6 + ["2"] * 6
    assert "Optimal (proved)" in out
    assert err == ""


def test_a_saved_result_checks_and_starts_another_solve(tmp_path, capsys):
    saved = tmp_path / "result.json"
    assert run(["solve", *SMALL, "--json", "-o", str(saved)]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result == json.loads(saved.read_text())
    assert run(["check", *SMALL, str(saved), "--quiet"]) == 0
    assert run(["solve", *SMALL, "--start", str(saved), "--time-limit", "0", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["cost"] == result["cost"]


def test_flags_reach_the_method(tmp_path, capsys):
    flags = "--formulation m2 --cuts lifo,rounded --backend highs --maxflow networkx"
    assert (
        run(["solve", "R00", "--requests", "3", *flags.split(), "--json", f"--write-model={tmp_path}/m.lp"])
        == 0
    )
    result = json.loads(capsys.readouterr().out)
    assert (result["backend"], result["statistics"]["formulation"]) == ("highs", "M2")
    assert set(result["statistics"]["families"]) == {"subtour", "precedence", "rounded", "lifo", "path"}
    assert (tmp_path / "m.lp").exists()


def test_quiet_prints_nothing(capsys):
    assert run(["solve", *SMALL, "--quiet"]) == 0
    assert capsys.readouterr() == ("", "")


def test_proved_infeasible_exits_with_3(tmp_path, capsys):
    assert run(["solve", problem_file(tmp_path, size=5)]) == 3
    assert "request 'A' has size 5" in capsys.readouterr().out


def test_no_plan_exits_with_4_and_claims_nothing(tmp_path, capsys):
    # Each request can be served alone, so only a search could prove that the van cannot serve all three.
    path = problem_file(tmp_path, delivery={"location": "b", "window": [0, 5]})
    problem = stackroute.read(path)
    stackroute.write_problem(
        problem.replace(requests=[problem.requests[0].replace(id=n) for n in "ABC"]), path
    )
    assert run(["solve", path, "--method", "heuristic", "--iterations", "20", "--json"]) == 4
    assert json.loads(capsys.readouterr().out)["status"] == "unknown"


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--backend", "cplex"], "cplex"),
        (["--cuts", "magic"], "magic"),
        (["-o", "no/such/folder/x.json"], "no/such"),
    ],
)
def test_bad_usage_exits_with_2(flags, words, capsys):
    assert run(["solve", *SMALL, *flags]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert words in err


def test_the_problem_file_is_never_overwritten(tmp_path):
    path = problem_file(tmp_path)
    assert run(["solve", path, "-o", path]) == 2
    assert len(stackroute.read(path).requests) == 1


def test_ids_are_shown_as_text(tmp_path, capsys):
    assert run(["solve", problem_file(tmp_path, id="[red]\x1b[2J\nB")]) == 0
    assert r"[red]\x1b[2J\nB" in capsys.readouterr().out


def test_the_progress_line_has_plan_bound_and_gap():
    line = progress_line(stackroute.Progress("branch-and-cut", 200, 1, 150), 1.25)
    assert line.split("   ")[1:] == ["branch-and-cut", "best 200", "bound 150", "gap 25.00%"]
