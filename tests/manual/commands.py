"""The manual's shell commands, run or only parsed in this process."""

import argparse
import glob
import io
import re
import runpy
import shlex
import subprocess
import sys
import tomllib
from contextlib import redirect_stderr, redirect_stdout
from unittest import mock

import click

import benchmarks
import checks
from stackroute import cli
from tests.manual.pages import ROOT

_OURS = (["stackroute"], ["scripts/run"], ["python", "-m", "stackroute"])
_SCRIPTS = {"scripts/benchmark": benchmarks.SUBCOMMANDS, "scripts/check": checks.SUBCOMMANDS}


class _Parsed(BaseException):
    """Ends a command as soon as its own parser has accepted the arguments."""


def run(line, more=""):
    """The exit status, and all that the command printed."""
    words = [name for word in _words(line) for name in _expanded(word)] + shlex.split(more)
    program = _program(words)
    assert program, f"only stackroute and Python scripts are run; mark this command `not run`: {line}"
    output = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", newline="", write_through=True)
    with redirect_stdout(output), redirect_stderr(output):
        status = program()
    return status, output.buffer.getvalue().decode()


def parse(line):
    """Whatever can be checked without doing the work."""
    words = _words(line)
    if program := _program(words):
        _parse_with(program, line)
        return
    subprocess.run(["bash", "-n", "-c", line], check=True)
    for word in words:
        if word.startswith(("scripts/", ".ci/", "tests/", "docs/", "examples/")):
            assert list(ROOT.glob(word.partition("::")[0])), f"there is no {word}"
    require_known_extras(line)


def require_known_extras(text):
    known = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for extras in re.findall(r"(?:\.|stackroute)\[([a-z,]+)\]", text):
        assert set(extras.split(",")) <= known["optional-dependencies"].keys(), f"no such extra in {text}"


def _words(line):
    words = shlex.split(line, comments=True)
    return words[:-1] if words[-1] == "&" else words


def _expanded(word):
    return sorted(glob.glob(word)) or [word] if "*" in word else [word]  # noqa: PTH207


def _program(words):
    for start in _OURS:
        if words[: len(start)] == start:
            return lambda: cli.run(words[len(start) :])
    if words[0] in _SCRIPTS:
        # A subcommand in bash would replace this process.
        subcommand = _SCRIPTS[words[0]].get("".join(words[1:2]))
        return None if subcommand and subcommand.target.endswith(".sh") else lambda: _run_script(*words)
    if words[0] == "python" and words[1].endswith(".py"):
        return lambda: _run_script(*words[1:])
    return None


def _run_script(name, *arguments):
    path = ROOT / name
    with (
        mock.patch.object(sys, "argv", [name, *arguments]),
        mock.patch.object(sys, "path", [str(path.parent), *sys.path]),
        mock.patch.dict("os.environ"),
    ):
        try:
            runpy.run_path(str(path), run_name="__main__")
        except SystemExit as ending:
            return ending.code or 0
    return 0


def _parse_with(program, line):
    parse_args, invoke = argparse.ArgumentParser.parse_args, click.Command.invoke

    def only_parse(parser, *arguments):
        parse_args(parser, *arguments)
        raise _Parsed

    def only_descend(command, context):
        if isinstance(command, click.Group):
            return invoke(command, context)
        raise _Parsed

    with (
        mock.patch.object(argparse.ArgumentParser, "parse_args", only_parse),
        mock.patch.object(click.Command, "invoke", only_descend),
        redirect_stdout(io.StringIO()) as output,
        redirect_stderr(output),
    ):
        try:
            status = program()
        except _Parsed:
            return
    assert status == 0, f"{line}\n{output.getvalue()}"
