import json
import sys

import pytest

from stackroute.backends import load_backend
from stackroute.cli import run
from stackroute.errors import BackendError
from tests.support.backends import needs_backend

MODULES = {
    "scip": "pyscipopt",
    "gurobi": "gurobipy",
    "highs": "highspy",
    "pulp": "pulp",
    "pulp:HiGHS": "pulp",
}


@pytest.mark.parametrize("name", ["cplex", "", "scip:fast"])
def test_an_unknown_name_lists_the_choices(name):
    with pytest.raises(BackendError, match="choose scip, gurobi, highs, pulp or pulp:NAME"):
        load_backend(name)


@pytest.mark.parametrize(("name", "module"), MODULES.items())
def test_a_missing_backend_says_what_to_install(monkeypatch, name, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(BackendError, match=f"needs {module}, which is not installed; run: pip install"):
        load_backend(name)


def test_the_command_says_what_is_available_and_why_not(monkeypatch, capfd):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    assert run(["backends", "--json"]) == 0
    output, errors = capfd.readouterr()
    entries = {entry["name"]: entry for entry in json.loads(output)}
    assert not errors
    assert entries["scip"]["capabilities"]["lazy_callback"]
    assert not entries["highs"]["capabilities"]["lazy_callback"]
    assert not entries["gurobi"]["available"]

    assert run(["backends"]) == 0
    lines = capfd.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines] == list(entries)
    assert lines[1].endswith(f"not available: {entries['gurobi']['reason']}")


@pytest.mark.parametrize(("ci", "skipped"), [("true", False), ("", True)])
def test_ci_never_skips_a_missing_backend(monkeypatch, ci, skipped):
    monkeypatch.setenv("CI", ci)
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    assert needs_backend("gurobi").args == (skipped,)
