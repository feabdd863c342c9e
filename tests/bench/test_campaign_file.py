import shutil

import pytest

from stackroute import InputError
from stackroute.bench import read_campaign
from tests.support.samples import SAMPLES

CAMPAIGN = """
seeds = [1, 2]  # café

[settings]
time-limit = 5
method = "branch-and-cut"

[[instances]]
files = ["data/l*.txt", "R01"]
requests = 1
stacks = [2, 3]
published."R01-stacks=2" = { cost = 10, status = "optimal", source = "a paper" }

[[instances]]
generate = "pdtspms"
name = "grid"
tsplib = "data/grid.tsp"
requests = 2

[[instances]]
suite = "dtspms"
only = "R00-3x4"

[[configs]]
name = "model"
formulation = ["M1", "M3"]

[[configs]]
method = "heuristic"

[[configs]]
solver = "tests.bench.solvers:stacked"
effort = 3
"""
ONE = "[[instances]]\nfiles = 'R00'\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac_roman"])
def test_a_file_gives_instances_times_settings_times_seeds(tmp_path, monkeypatch, encoding):
    monkeypatch.syspath_prepend(tmp_path)
    shutil.copytree(SAMPLES, tmp_path / "data")
    (tmp_path / "c.toml").write_text(CAMPAIGN, encoding=encoding, newline="\r\n")
    campaign = read_campaign(tmp_path / "c.toml")

    shapes = [(item.name, len(item.load().vehicles[0].hold)) for item in campaign.instances[:4]]
    assert shapes == [(f"{base}-stacks={n}", n) for n in (2, 3) for base in ("li-lim", "R01")]
    assert [item.published and item.published.cost for item in campaign.instances] == [
        None,
        10,
        *[None] * 3,
        694,
    ]
    assert len(campaign.instances[4].load().requests) == 2
    assert campaign.seeds == (1, 2)
    assert {config.name: config.settings for config in campaign.configs} == {
        "model-formulation=M1": {"time_limit": 5, "method": "branch-and-cut", "formulation": "M1"},
        "model-formulation=M3": {"time_limit": 5, "method": "branch-and-cut", "formulation": "M3"},
        "method=heuristic": {"time_limit": 5, "method": "heuristic"},
        "tests.bench.solvers:stacked": {"time_limit": 5, "effort": 3},
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("seeds = [0]", "at least one instance"),
        (f"{ONE}requests = 1,5", "line 3: is not valid TOML.*decimal point"),
        ("[[instances]]\nfiles = \u201cR00\u201d", "straight quotes"),
        ('[[instances]]\nfiles = "C:\\data"', "single quotes"),
        (f"{ONE}requests =\xa01", "non-breaking space"),
        (f"seed = 1\n{ONE}", "unknown key 'seed'"),
        (f"seeds = 3\n{ONE}", "seeds must be a list"),
        (f"seeds = [1, 1]\n{ONE}", "seed 1 is in the campaign twice"),
        (f"seeds = ['a']\n{ONE}", "whole number"),
        (ONE + ONE, "'R00' is in the campaign twice"),
        (f"{ONE}stack = 2", r"\[\[instances\]\] number 1: has the unknown key 'stack'"),
        (f"{ONE}stacks = []", "empty list"),
        (f"{ONE}suite = 'dtspms'", "exactly one of"),
        (f"{ONE}published.R01 = 5", "none of these instances"),
        (f"{ONE}published.R00 = 'low'", "the published value of 'R00'"),
        pytest.param(
            ONE + "".join(f"{key} = {list(range(200))}\n" for key in ("stacks", "capacity", "requests")),
            "8,000,000 combinations",
            id="combinations",
        ),
        pytest.param(
            f"seeds = {list(range(300))}\n{ONE}stacks = {list(range(200))}\n"
            f"[settings]\niterations = {list(range(200))}",
            "12,000,000 runs",
            id="runs",
        ),
        ("instances = ['R00']", "must be tables"),
        ("[[instances]]\nfiles = 'none/*.txt'", "no file in"),
        ("[[instances]]\nfiles = 7", "must be text"),
        ("[[instances]]\ngenerate = 'vrp'", "must be one of"),
        (f"{ONE}[settings]\ntime_limt = 1", "did you mean 'time_limit'"),
        (f"{ONE}[settings]\ntime_limit = 1\ntime-limit = 2", "given twice"),
        (f"{ONE}[[configs]]\n[[entrants]]", "use one of them"),
        (f"{ONE}[[entrants]]\nthreads = 0", r"\[\[entrants\]\] number 1: threads"),
        (f"{ONE}[[configs]]\nseed = 1", "give the campaign's seeds"),
        (f"{ONE}[[configs]]\nmethod = 'magic'", r"\[\[configs\]\] number 1: method"),
    ],
)
def test_a_mistake_is_named(tmp_path, text, cause):
    (tmp_path / "c.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=f"c.toml.*{cause}"):
        read_campaign(tmp_path / "c.toml")
