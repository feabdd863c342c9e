import csv
import json
import sys

import pytest

from stackroute.bench import compare
from stackroute.bench.comparison import running
from stackroute.cli import run
from stackroute.errors import BackendError, InputError
from stackroute.instances import read
from stackroute.problem import Result
from tests.support.samples import SAMPLES

SMALL = ["compare", "R00", "R01", "--requests", "4", "--stacks", "2"]
PROVED = Result("optimal", cost=10, bound=10)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def script(monkeypatch):
    """Replaces the solver by a list of what each run returns or raises."""
    outcomes = []

    def solve(problem, **settings):
        outcome = outcomes.pop(0)
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome() if callable(outcome) else outcome

    monkeypatch.setattr(running, "solve", solve)
    return outcomes


def rows_of(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def test_a_real_comparison(tmp_path, capfd):
    flags = "--formulation M2,M3 --cuts none --cuts lifo,rounded --cuts rounded,lifo --backend scip,highs"
    assert run([*SMALL, *f"{flags} --json -o t.csv -o t.md -o t.tex --runs runs.csv".split()]) == 0
    output, progress = capfd.readouterr()
    document = json.loads(output)
    assert [(row["runs"], row["solved"]) for row in document["table"]] == [(2, 2)] * 8
    assert len({(entry["problem"], entry["cost"]) for entry in document["runs"]}) == 2
    for entry in document["runs"]:
        assert ("rounded" in entry["families"]) <= (entry["cut_set"] == "rounded,lifo")
        assert None not in (entry["nodes"], entry["cuts"], entry["path_cuts"])
    assert len(progress.splitlines()) == len(rows_of(tmp_path / "runs.csv")) == 16
    assert len(rows_of(tmp_path / "t.csv")) == 8
    assert (tmp_path / "t.md").read_text().count("2/2") == (tmp_path / "t.tex").read_text().count("2/2") == 8


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--formulation", "M3,M4"], "M4"),
        (["--cuts", "all", "--cuts", "lifo,comb"], "is no set of cuts"),
        (["--cuts", "none,lifo"], "is no set of cuts"),
        (["--backend", "scip,cplex"], "no backend 'cplex'"),
        (["--backend", "scip,gurobi"], "not installed"),
        (["--time-limit", "nan"], "time_limit"),
        (["-o", "table.txt"], ".csv, .md or .tex"),
        (["-o", "absent/table.md"], "cannot be written"),
        (["--runs", "runs.md"], "must end in .csv"),
        (["-o", "same.csv", "--runs", "./same.csv"], "both the table and the runs"),
        (["absent.json"], "absent.json"),
    ],
)
def test_bad_input_is_reported_before_any_run(script, monkeypatch, tmp_path, capsys, flags, cause):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    script.append(PROVED)
    assert run([*SMALL, *flags]) == 2
    assert cause in capsys.readouterr().err
    assert script == [PROVED]
    assert not list(tmp_path.iterdir())


def test_names_are_spelt_as_freely_as_for_solve(script, tmp_path):
    script += [PROVED] * 4
    flags = "--formulation m3,M3 --cuts ALL --cuts lifo,all --cuts LIFO,rounded -o t.csv"
    assert run([*SMALL, *flags.split()]) == 0
    setups = [(row["formulation"], row["cut_set"]) for row in rows_of(tmp_path / "t.csv")]
    assert setups == [("M3", "all"), ("M3", "rounded,lifo")]


def test_an_unsupported_problem_is_reported_before_any_run(script, capsys):
    script.append(PROVED)
    assert run(["compare", "R00", str(SAMPLES / "ropke-cordeau.txt")]) == 2
    assert "branch-and-cut cannot solve" in capsys.readouterr().err
    assert script == [PROVED]


def test_a_refused_run_loses_no_other(script, tmp_path, capsys):
    script += [BackendError("the model is too large"), PROVED] * 2
    assert run([*SMALL, "--formulation", "M1,M3", "--runs", "runs.csv", "--quiet"]) == 2
    output, errors = capsys.readouterr()
    assert errors == "error: the model is too large\n"
    assert "0/2 (2 failed)" in output
    assert [row["status"] for row in rows_of(tmp_path / "runs.csv")] == ["failed", "optimal"] * 2


@pytest.mark.parametrize("fault", [Result("optimal", cost=11, bound=11), Result("infeasible"), KeyError("x")])
def test_a_bug_fails_loudly_after_the_tables_are_written(script, tmp_path, capsys, fault):
    script += [PROVED, fault, PROVED, PROVED]
    assert run([*SMALL, "--formulation", "M1,M3", "-o", "t.csv"]) == 70
    assert "exposed a bug: on 'R00', M3 with cuts all on scip" in capsys.readouterr().err
    assert [row["runs"] for row in rows_of(tmp_path / "t.csv")] == ["2", "2"]


@pytest.mark.parametrize("interrupt", [KeyboardInterrupt(), Result("unknown", stopped_by="interrupt")])
def test_an_interrupt_writes_what_is_finished(script, tmp_path, interrupt):
    script += [PROVED, interrupt]
    assert run([*SMALL, "--runs", "runs.csv"]) == 130
    assert [row["formulation"] for row in rows_of(tmp_path / "runs.csv")] == ["M1"]

    script += [interrupt]
    assert run([*SMALL, "--runs", "runs.csv"]) == 130
    assert len(rows_of(tmp_path / "runs.csv")) == 1


def test_an_output_that_fails_late_loses_no_other(script, tmp_path, capsys):
    (tmp_path / "gone").mkdir()
    script += [lambda: (tmp_path / "gone").rmdir() or PROVED, PROVED]
    assert run([*SMALL, "--formulation", "M3", "-o", "gone/t.md", "-o", "t.csv"]) == 2
    assert "2/2" in capsys.readouterr().out
    assert len(rows_of(tmp_path / "t.csv")) == 1


def test_from_python_it_is_silent(capfd):
    problems = {"small": read("R00", requests=3)}
    [summary] = compare(problems, formulations="M3", time_limit=None).summaries()
    assert summary.solved == 1
    assert tuple(capfd.readouterr()) == ("", "")
    with pytest.raises(InputError, match="compare sets backend itself"):
        compare(problems, backend="highs")


def test_with_a_folder_it_resumes(script, tmp_path):
    command = [*SMALL, "--formulation", "M3", "--out", "kept", "--runs", "runs.csv"]
    script += [PROVED, KeyboardInterrupt(), PROVED]
    assert [run(command), run(command), run(command)] == [130, 0, 0]
    assert [row["status"] for row in rows_of(tmp_path / "runs.csv")] == ["optimal"] * 2


def test_a_separator_is_called_in_this_process():
    points = []
    problems = {"small": read("R00", requests=6, stacks=2)}
    comparison = compare(problems, formulations="M3", separators=[lambda *point: points.append(point) or []])
    assert comparison.trials[0].solved
    assert points
