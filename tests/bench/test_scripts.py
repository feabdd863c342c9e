"""The scripts of the tables choose the instances and rivals that the documentation says."""

import runpy

import pytest

from tests.bench.solvers import ROOT

TABLES = {
    "dtspms": (220, []),
    "dtspms_peers": (60, ["M3", "CP-SAT"]),
    "dtspms_large": (40, []),
    "pdtspms": (108, ["M3"]),
    "tsppdl": (12, []),
    "pdptwl": (31, ["thesis"]),
    "pdptwl_open": (9, []),
    "pdptw": (18, []),
    "pdptwms": (36, []),
    "pdptwh": (40, ["plain"]),
    "pdptwh_printed": (36, []),
    "pdptwmc": (60, ["no-symmetry"]),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_script_defines_its_table(name, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    campaign = runpy.run_path(ROOT / "scripts" / f"benchmark_{name}.py")["campaign"](None)
    assert (len(campaign.instances), [entrant.name for entrant in campaign.entrants[1:]]) == TABLES[name]
    for entrant in campaign.entrants:
        entrant.require_available()
        assert entrant.keywords["memory_limit"] == 4000
