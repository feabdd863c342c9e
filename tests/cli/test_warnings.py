"""A doubt about the input reaches standard error, the result and every report, or is an error."""

import json
import warnings

import click
import openpyxl
import pytest

import stackroute
from stackroute.cli import run, run_command
from stackroute.input_warnings import collecting_warnings, warn
from tests.support.samples import SAMPLES, edited_sample

DOUBT = "EUC_2D is read as distances rounded"
COMMANDS = [
    "solve vrplib.pdptw --quiet --json",
    "check vrplib.pdptw plan.txt --quiet",
    "convert vrplib.pdptw",
    "report vrplib.pdptw plan.txt -o plan.csv",
]


@pytest.fixture(autouse=True)
def _doubtful_file(tmp_path, monkeypatch):
    edited_sample(tmp_path, "vrplib.pdptw", "EXACT_2D", "EUC_2D")
    (tmp_path / "plan.txt").write_text("3 2")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("action", ["ignore", "error"])
@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_prints_a_warning_once_whatever_the_filters(command, action, capsys):
    with warnings.catch_warnings(action=action, category=stackroute.InputWarning):
        assert run(command.split()) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith(f"warning: vrplib.pdptw, line 6: {DOUBT}")


@pytest.mark.parametrize("command", [*COMMANDS, "compare vrplib.pdptw"])
def test_strict_makes_it_an_error(command, capsys):
    assert run([*command.split(), "--strict"]) == 2
    printed = capsys.readouterr()
    assert printed.err.startswith(f"error: vrplib.pdptw, line 6: {DOUBT}")
    assert not printed.out


@pytest.mark.parametrize("command", COMMANDS)
def test_a_settled_doubt_gives_none(command, capsys):
    assert run([*command.split(), "--strict", "--rounding", "none"]) == 0
    assert not capsys.readouterr().err


def test_the_warning_comes_before_the_solve(capsys):
    assert run(["solve", "vrplib.pdptw", "--backend", "missing"]) == 2
    assert [line.split(":")[0] for line in capsys.readouterr().err.splitlines()] == ["warning", "error"]


def test_a_stored_result_takes_its_warnings_into_the_reports(tmp_path, capsys):
    assert run(["solve", "vrplib.pdptw", "-o", "plan.json", "--report", "first.html"]) == 0
    (stored,) = json.loads((tmp_path / "plan.json").read_text())["warnings"]
    assert DOUBT in stored
    assert run(["report", "vrplib.pdptw", "plan.json", "-o", "again.html"]) == 0
    outputs = ["-o", "settled.html", "-o", "plan.xlsx", "-o", "plan.svg"]
    assert run(["report", "vrplib.pdptw", "plan.json", "--rounding", "nearest", *outputs]) == 0
    for name in ("first.html", "again.html", "settled.html", "plan.svg"):
        assert (tmp_path / name).read_text(encoding="utf-8").count(DOUBT) == 1
    assert (f"Warning: {stored}",) in openpyxl.load_workbook("plan.xlsx")["Summary"].values


def test_a_report_of_a_bare_plan_has_the_warnings_of_the_problem_and_of_the_plan(tmp_path):
    problem = json.loads(stackroute.instances.problem_json(stackroute.read(SAMPLES / "lkh.pdtspl")))
    problem["vehicles"] = [{"id": name, "start": "1"} for name in ("07", "7")]
    (tmp_path / "two.json").write_text(json.dumps(problem))
    rows = [f"1,7,{action},{request}" for request in "23" for action in ("pickup", "delivery")]
    (tmp_path / "plan.csv").write_text("\n".join(["route,vehicle,action,request", *rows]))
    for files, words in ((["vrplib.pdptw", "plan.txt"], DOUBT), (["two.json", "plan.csv"], "as it stands")):
        assert run(["report", *files, "-o", "page.html"]) == 0
        assert (tmp_path / "page.html").read_text(encoding="utf-8").count(words) == 1


def test_the_verdict_of_check_lists_them(capsys):
    assert run(["check", "vrplib.pdptw", "plan.txt", "--json"]) == 0
    assert DOUBT in json.loads(capsys.readouterr().out)["warnings"][0]


def test_a_converted_file_leaves_no_doubt(tmp_path):
    assert run(["convert", "vrplib.pdptw", "-o", "out.json"]) == 0
    assert stackroute.read("out.json", strict=True) == stackroute.read("vrplib.pdptw", rounding="nearest")
    assert "warnings" not in (tmp_path / "out.json").read_text()


def test_strict_refuses_json_under_the_name_of_another_format(tmp_path):
    assert run(["convert", "R00", "-o", "out.csv", "--strict"]) == 2
    assert not (tmp_path / "out.csv").exists()


def test_a_repeated_warning_is_printed_once_and_cannot_steer_the_terminal(capsys):
    @click.command()
    def command():
        for _ in range(2):
            warn("cell \x1b[2J\nA1")

    assert run_command(command, []) == 0
    assert capsys.readouterr().err == "warning: cell \\x1b[2J\\nA1\n"


def test_the_python_warning_points_at_the_caller():
    with pytest.warns(stackroute.InputWarning, match=DOUBT) as given:
        problem = stackroute.read("vrplib.pdptw")
    assert [(found.filename, str(found.message)) for found in given] == [(__file__, *problem.warnings)]


def test_an_outer_block_sees_the_warnings_of_an_inner_one():
    with pytest.raises(stackroute.InputError, match=DOUBT), collecting_warnings(strict=True):
        stackroute.read("vrplib.pdptw")


@pytest.mark.parametrize("name", ["li-lim.txt", "ropke-cordeau.txt", "vrplib.pdptw", "vroom.json"])
def test_clean_files_give_none(name):
    assert stackroute.read(SAMPLES / name, strict=True).warnings == ()
