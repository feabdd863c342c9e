import io
import json
import sys

import pytest

import stackroute
from stackroute.cli import run
from stackroute.cli.result_text import result_text
from stackroute.problem.clock import Clock
from stackroute.report.checking import checked
from tests.report.cases import line_case, shuttle_case

SMALL = ["R00", "--requests", "3"]
QUICK = ["--method", "heuristic", "--iterations", "5"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem, result = line_case()
    stackroute.write_problem(problem, "problem.json")
    stackroute.write_result(result, "result.json")
    return tmp_path


def test_solve_writes_each_file_by_its_suffix(folder):
    files = [
        "-o",
        "a.csv",
        "-o",
        "a.xlsx",
        "-o",
        "a.geojson",
        "-o",
        "a.html",
        "-o",
        "a",
        "--report",
        "b.html",
    ]
    assert run(["solve", *SMALL, *QUICK, *files]) == 0
    assert len((folder / "a.csv").read_text().splitlines()) == 7
    assert (folder / "a.xlsx").read_bytes().startswith(b"PK")
    assert json.loads((folder / "a.geojson").read_text())["type"] == "FeatureCollection"
    assert stackroute.read_result("a.html") == stackroute.read_result("a")
    assert (folder / "b.html").read_bytes().startswith(b"<!DOCTYPE html>")


def test_an_infeasible_problem_gets_a_report_too(folder):
    assert run(["solve", "problem.json", "--report", "why.html"]) == 3
    assert "has size 99" in (folder / "why.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--report x.pdf", "must end in .html"),
        ("--report no/such/x.html", "folder does not exist"),
        ("-o x.geojson", "GeoJSON needs coordinates"),
        ("-o x.html --report ./x.html", "two outputs"),
        ("--report matrix.json", "is also the input"),
    ],
)
def test_a_file_that_cannot_be_made_is_refused_before_solving(flags, words, capsys):
    places = [stackroute.Location("a"), stackroute.Location("b")]
    stackroute.write_problem(shuttle_case(places, distances=[[0, 1], [1, 0]])[0], "matrix.json")
    assert run(["solve", "matrix.json", *flags.split()]) == 2
    out, err = capsys.readouterr()
    assert (out, words in err) == ("", True)


def test_one_failed_file_does_not_cost_the_others(folder, monkeypatch):
    def full_disk(result, path):
        raise stackroute.InputError("cannot be written: no space left")

    monkeypatch.setattr("stackroute.instances.write_result", full_disk)
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    assert run(["solve", *SMALL, *QUICK, "-o", "a.json", "-o", "a.csv"]) == 2
    assert (folder / "a.csv").exists()


def test_report_reads_a_result_a_bare_plan_and_routes(folder):
    assert run(["report", "problem.json", "result.json", "-o", "a.html", "-o", "a.csv"]) == 0
    assert "A is no reason" in (folder / "a.html").read_text(encoding="utf-8")
    stops = [{"request": "1", "action": action} for action in ("pickup", "delivery")]
    (folder / "bare.json").write_text(json.dumps({"note": "mine", "routes": [{"stops": stops}]}))
    (folder / "routes.txt").write_text("Route 1 : 1 -1\n")
    for plan in ("bare.json", "routes.txt"):
        assert run(["report", "R00", "--requests", "1", plan, "-o", f"{plan}.html"]) == 0
        assert "Feasible (not proved optimal)" in (folder / f"{plan}.html").read_text(encoding="utf-8")


def test_report_refuses_a_plan_for_another_hold(folder, capsys):
    assert run(["report", "problem.json", "result.json", "--loading", "lifo", "-o", "a.html"]) == 2
    assert "result.json: the plan does not check" in capsys.readouterr().err
    assert not (folder / "a.html").exists()


def test_the_terminal_shows_walls_rehandling_and_what_is_left_open():
    problem, result = line_case(clock=Clock())
    result = result.replace(method="branch-and-price", vehicles_bound=1, statistics={"choice": "a fleet"})
    lines = [" ".join(line.split()) for line in result_text(problem, checked(problem, result)).splitlines()]
    assert lines[1] == "walls: C 2.3, spare 1"
    assert lines[6] == "4 delivery A at D 00:30 C C, B 22 min"
    assert "Unserved: E" in lines
    assert "No plan has fewer than 1 vehicle; the bound holds for plans with 2." in lines
    assert lines[-1] == "Auto chose branch-and-price: a fleet."


def test_a_name_that_the_terminal_cannot_encode_is_escaped(monkeypatch):
    places = [stackroute.Location("Łódź", 0, 0), stackroute.Location("b", 1, 1)]
    stackroute.write_problem(shuttle_case(places)[0], "polish.json")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert run(["solve", "polish.json", *QUICK]) == 0
    assert r"\u0141ód\u017a" in sys.stdout.buffer.getvalue().decode("cp1252")


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_a_saved_table_checks_and_starts_another_solve_at_the_same_cost(name, capsys):
    assert run(["solve", *SMALL, *QUICK, "--json", "-o", name]) == 0
    cost = json.loads(capsys.readouterr().out)["cost"]
    assert run(["check", *SMALL, name, "--quiet"]) == 0
    assert run(["report", *SMALL, name, "-o", "plan.html"]) == 0
    assert run(["solve", *SMALL, *QUICK, "--start", name, "--time-limit", "0", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["cost"] == cost


def test_the_result_of_solve_shows_itself():
    problem = stackroute.read("R00", requests=3)
    result = stackroute.solve(problem, method="heuristic", iterations=5)
    assert result._repr_html_() == stackroute.html_report(problem, result)._repr_html_()
