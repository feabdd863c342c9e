import errno
import os
import re
import sys
import tempfile

import pytest

from stackroute import InputError, read, read_result, solve
from stackroute.cli import run
from stackroute.cli.printing import printing_warnings
from stackroute.cli.result_outputs import ResultOutputs


@pytest.fixture(scope="module")
def solved():
    problem = read("R00", requests=2)
    return problem, solve(problem, method="heuristic", iterations=10)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def outputs(*names, reports=()):
    return ResultOutputs(names, reports, as_json=False, quiet=True)


def test_a_result_that_cannot_be_written_is_put_aside(solved, capsys):
    with pytest.raises(InputError, match=r"gone/plan\.json: cannot be written.*gone/plan\.csv: cannot be"):
        outputs("gone/plan.json", "gone/plan.csv").write(*solved)
    kept = re.search(r"kept in (.*);", capsys.readouterr().err)[1]
    assert read_result(kept).routes == solved[1].routes


def test_with_every_disk_full_the_result_goes_to_standard_error(solved, tmp_path, monkeypatch, capsys):
    def full_disk(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="no space left"):
        outputs("plan.json").write(*solved)
    assert not list(tmp_path.iterdir())
    (tmp_path / "copied").write_text(capsys.readouterr().err.partition("\n")[2])
    monkeypatch.undo()
    assert read_result(tmp_path / "copied").routes == solved[1].routes


def test_nothing_is_put_aside_once_a_result_file_is_written(solved, tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        outputs("plan.json", reports=["gone/plan.html"]).write(*solved)
    assert [path.name for path in tmp_path.iterdir()] == ["plan.json"]


def test_a_dash_is_standard_output(solved, tmp_path, capsys):
    outputs("-").write(*solved)
    assert capsys.readouterr().out.startswith('{\n  "format": "stackroute-result/1"')
    assert not list(tmp_path.iterdir())


def test_a_closed_pipe_is_no_error(monkeypatch):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        assert run(["convert", "R00"]) == 0


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")  # noqa: PTH110
def test_standard_output_on_a_full_disk_is_an_error(monkeypatch, capsys):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        monkeypatch.setattr(sys, "stdout", full)
        assert run(["convert", "R00"]) == 2
    assert "standard output: cannot be written: no space left" in capsys.readouterr().err


@pytest.mark.parametrize(
    "command", [["convert", "missing.txt"], ["generate", "pdtspms", "--tsplib", "missing.tsp"]]
)
def test_an_output_is_checked_before_anything_is_read(command, capsys):
    assert run([*command, "-o", "gone/problem.json"]) == 2
    assert "its folder does not exist" in capsys.readouterr().err


def test_json_under_the_name_of_another_format_gets_a_warning(capsys):
    with printing_warnings():
        outputs("plan.html").read_problem("R00", {}, None, None)
    assert "'plan.html' will hold JSON" in capsys.readouterr().err
