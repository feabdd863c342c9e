"""Whatever ends a command, it leaves one line and an exit status."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import click
import pytest

from stackroute.cli import run_command
from stackroute.errors import InputError, InternalError

CTRL_C_IN_AN_IMPORT = """
import runpy, signal, sys

class Finder:
    def find_spec(name, *rest):
        if name == "click":
            signal.raise_signal(signal.SIGINT)

sys.meta_path.insert(0, Finder)
runpy.run_module("stackroute", run_name="__main__")
"""


@pytest.mark.parametrize(
    ("fault", "status", "message"),
    [
        (InputError("a key \x1b[2J\nsecond line"), 2, "a key \\x1b[2J\nsecond line"),
        (InternalError("a wrong plan"), 70, "a wrong plan"),
        (MemoryError(), 2, "out of memory"),
        (OSError(errno.EMFILE, "Too many open files", "day.json"), 2, "day.json: Too many open files"),
    ],
)
def test_a_fault_is_named_without_a_traceback(fault, status, message, capsys):
    @click.command()
    def command():
        raise fault

    assert run_command(command, []) == status
    assert capsys.readouterr().err.startswith(f"error: {message}")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_help_on_a_full_disk():
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    with Path("/dev/full").open("wb") as full:
        command = [sys.executable, "-m", "stackroute", "--help"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, env=buffered)
    [line] = done.stderr.splitlines()
    assert (done.returncode, line.startswith("error: standard output")) == (2, True)


def test_ctrl_c_during_the_first_imports():
    done = subprocess.run([sys.executable, "-c", CTRL_C_IN_AN_IMPORT], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")
