import pytest

from stackroute import read, read_result, write_problem
from stackroute.cli import run
from stackroute.cli.campaign_progress import estimate
from stackroute.input_warnings import warn
from stackroute.parsing.source import Source
from tests.bench.solvers import results_csv


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_class_of_table_4_stands_beside_the_papers_figures(tmp_path, capfd):
    command = ["bench", "dtspms", "--only", "R0[01]-3x4", "--out", "runs", "--time-limit", "600"]
    assert run(command) == 0
    output, progress = capfd.readouterr()
    cells = output.splitlines()[1].split()
    assert (cells[:4], cells[-4:]) == (["3", "4", "24", "2/2"], ["20", "1.93%", "3.1", "99.6"])
    assert "[1/2, about " in progress
    rows = results_csv(tmp_path / "runs")
    assert [(row["cost"], row["verdict"]) for row in rows] == [("694.0", "matches"), ("710.0", "matches")]
    assert "time_limit=600" in rows[0]["settings"]

    assert run(command) == 0
    assert tuple(capfd.readouterr()) == (output, "")
    assert run([*command, "--seeds", "0,1", "--no-run"]) == 0
    assert "Only 2 of 4 runs are finished" in capfd.readouterr().out


def test_a_large_campaign_says_why_it_is_slow_to_start(capfd, monkeypatch):
    monkeypatch.setattr("stackroute.cli.campaign_running._SLOW_TO_READ", 2)
    command = ["bench", "dtspms", "--only", "R0[01]-3x4", "--out", "runs", "--no-run"]
    assert (run(command), capfd.readouterr().err) == (0, "reading 2 instances\n")
    assert (run([*command, "--quiet"]), capfd.readouterr().err) == (0, "")


def test_an_improvement_is_flagged_and_a_contradiction_fails(tmp_path, capfd):
    def bench(status):
        (tmp_path / "c.toml").write_text(
            f"[[instances]]\nfiles = 'R00'\nrequests = 2\n"
            f"published.R00 = {{cost = 9999, status = '{status}'}}"
        )
        return run(["bench", "c.toml", "--out", "runs", "--quiet"]), capfd.readouterr()

    status, (_, errors) = bench("best_known")
    assert (status, errors.split(",")[0]) == (0, "improves on the published value: R00")
    status, (output, errors) = bench("optimal")
    assert (status, "1/1" in output) == (70, True)
    assert errors.startswith("error: CONTRADICTION: on 'R00'")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["dtsp"], "there is no suite 'dtsp'; choose dtspms"),
        (["absent.toml"], "absent.toml: cannot be read"),
        (["li-lim", "--data", "."], "needs li-lim/100/lc101.txt, but it is not in"),
        (["dtspms", "--only", "R20*"], "no instance matches"),
        (["dtspms", "--config", "peer"], "no solver configuration matches"),
        (["dtspms", "--entrant", "peer"], "no solver configuration matches"),
        (["dtspms", "--seeds", "0-3"], "whole numbers"),
        (["dtspms", "--seeds", "0", "--seed", "1"], "not both"),
        (["dtspms", "--jobs", "2", "--scheduler", "tcp://127.0.0.1:0"], "not both"),
        (["dtspms", "--cuts", "comb"], "cuts must be"),
    ],
)
def test_bad_input_is_reported_before_anything_is_written(tmp_path, capsys, arguments, cause):
    assert run(["bench", *arguments, "--out", "runs"]) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_plot_that_cannot_be_written_is_reported_before_the_runs(tmp_path, capsys):
    (tmp_path / "solved.svg").mkdir()
    assert run(["bench", "dtspms", "--only", "R00-2x5", "--out", ".", "--plots", "svg"]) == 2
    assert "solved.svg: cannot be written" in capsys.readouterr().err
    assert not (tmp_path / "solves").exists()


def test_the_estimate_extends_the_pace_so_far():
    assert estimate(90, done=3, total=203) == "about 1:40:00 left"


@pytest.mark.parametrize(
    "command",
    [["bench", "c.toml"], ["compare", "files/p.json", "--formulation=M3", "--cuts=all", "--cuts=none"]],
)
def test_a_warning_is_shown_once_each_time_and_strict_makes_it_an_error(
    tmp_path, monkeypatch, capfd, command
):
    def open_with_a_doubt(source, path, *more, original=Source.__init__, **keywords):
        if str(path).endswith("p.json"):
            warn("size is blank")
        original(source, path, *more, **keywords)

    monkeypatch.setattr(Source, "__init__", open_with_a_doubt)
    (tmp_path / "files").mkdir()
    write_problem(read("R00", requests=3), tmp_path / "files" / "p.json")
    (tmp_path / "c.toml").write_text("[[instances]]\nfiles = 'files/p.json'\nrequests = [1, 2]\n")
    command = [*command, "--out", "runs", "--quiet"]

    assert (run([*command, "--strict"]), capfd.readouterr().err) == (2, "error: size is blank\n")
    assert not (tmp_path / "runs").exists()
    for _ in ("started", "resumed"):
        assert (run(command), capfd.readouterr().err) == (0, "warning: size is blank\n")
    assert run([*command, "--strict"]) == 2
    files = (tmp_path / "runs" / "solves").glob("*.json")
    assert [read_result(file).warnings for file in files] == [("size is blank",)] * 2
