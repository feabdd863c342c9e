"""scripts/benchmark and scripts/check: their command lines, and the tables that the manual lists."""

import re
import subprocess
import sys

import pytest

import benchmarks
import checks
from benchmarks.tables import TABLES
from subcommands import SCRIPTS, Subcommand, dispatch
from tests.bench.solvers import ROOT

SUBCOMMANDS = benchmarks.SUBCOMMANDS | checks.SUBCOMMANDS


@pytest.fixture
def script(monkeypatch, capsys):
    def run(*arguments, subcommands=SUBCOMMANDS):
        monkeypatch.setattr(sys, "argv", ["script", *map(str, arguments)])
        monkeypatch.setattr(sys, "path", list(sys.path))
        try:
            status = dispatch("script", "", subcommands)
        except SystemExit as ending:
            status = ending.code
        return status, "".join(capsys.readouterr())

    return run


def documented_tables():
    page = (ROOT / "docs" / "campaigns.md").read_text(encoding="utf-8")
    rows = re.findall(
        r"^\| `(\w+)` \| (\d+) \|.*\|(.*)\|(.*)\|$", page.partition("| NAME |")[2], re.MULTILINE
    )
    return {
        name: (int(count), re.findall(r"`(\w[\w-]*)`", baselines), cap.strip())
        for name, count, baselines, cap in rows
    }


@pytest.mark.parametrize("name", SUBCOMMANDS)
def test_every_subcommand_loads_and_has_help(name, script):
    if SUBCOMMANDS[name].target.endswith(".sh"):
        entry = SCRIPTS / ("check" if name in checks.SUBCOMMANDS else "benchmark")
        done = subprocess.run([sys.executable, entry, name, "--help"], capture_output=True, text=True)
        status, output = done.returncode, done.stdout
    else:
        status, output = script(name, "--help")
    assert status == 0, output
    assert f" {name}" in output.splitlines()[0]


@pytest.mark.parametrize(("entry", "package"), [("benchmark", benchmarks), ("check", checks)])
def test_an_entry_lists_its_subcommands_with_nothing_installed(entry, package):
    command = [sys.executable, "-S", "-E", SCRIPTS / entry]
    output = subprocess.check_output([*command, "--help"], text=True)
    assert re.findall(r"^  (\S+)", output, re.MULTILINE) == list(package.SUBCOMMANDS)
    done = subprocess.run([*command, next(iter(package.SUBCOMMANDS))], capture_output=True, text=True)
    assert (done.returncode, "lacks stackroute" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ((), "name a subcommand"),
        (("tabel",), "no subcommand 'tabel'"),
        (("table", "dtsp"), "'dtsp' is not one of"),
        (("against", sys.executable, "pdptwl", "--data", "absent"), "the suite needs ropke-cordeau"),
        (("against", sys.executable, "dtspms", "--only", "S*"), "no instance matches 'S*'"),
        (("against", "./absent", "dtspms"), "absent"),
    ],
)
def test_bad_usage_is_named(arguments, complaint, script):
    status, output = script(*arguments)
    assert (status, complaint in output) == (2, True), output


def test_a_failed_check_gives_its_exit_status(script, monkeypatch):
    monkeypatch.setattr("checks.edges.main", lambda: 1)
    assert script("mine", subcommands={"mine": Subcommand("checks.edges", "")})[0] == 1


def test_the_manual_lists_every_table():
    assert list(documented_tables()) == list(TABLES)


@pytest.mark.parametrize("name", TABLES)
def test_a_table_has_the_instances_and_baselines_that_the_manual_says(name):
    count, names, cap = documented_tables()[name]
    campaign = TABLES[name].campaign(None, None, None)
    ours, *baselines = campaign.configs
    assert len(campaign.instances) == count
    assert name == "techniques" or [baseline.name for baseline in baselines] == names
    assert ", ".join({f"{baseline.keywords['time_limit']:g} s" for baseline in baselines}) == cap
    for baseline in baselines:
        baseline.require_available()
        assert baseline.keywords["memory_limit"] == ours.keywords["memory_limit"]


def test_a_table_is_run_with_its_limits_and_keeps_its_plans(script, tmp_path):
    flags = ["--only", "R00-3x5", "--config", "stackroute", "--config", "M3", "--cap", "0"]
    plans = tmp_path / "plans.jsonl"
    status, output = script("table", "dtspms_peers", *flags, "--out", tmp_path, "--plans", plans)
    assert status == 0, output
    assert re.search(r"3x5 +stackroute +1/1", output)
    assert re.search(r"3x5 +M3 +0/1", output)
    assert '"name":"R00-3x5"' in plans.read_text()
