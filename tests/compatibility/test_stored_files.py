"""Each folder here was written by the commit of its name, with every field that it had. Never write one anew.

`speed` and `durations` exclude each other, so there are two problems.
"""

import csv
import json
import shutil
from pathlib import Path

import pytest

from stackroute import inspect_plan, read, read_plan, read_result, solve
from stackroute.bench import Published, read_campaign, run_campaign
from stackroute.instances import problem_json, result_json


@pytest.fixture(params=["e7bc758", "c61b807"])
def release(request):
    return Path(__file__).parent / request.param


def solves(release):
    return sorted(release.glob("campaign/solves/*.json"))


def cut_to(released, present):
    """`present` without the fields that were added since."""
    if isinstance(released, dict) and isinstance(present, dict):
        return {key: cut_to(released[key], present[key]) for key in released.keys() & present.keys()}
    if isinstance(released, list) and isinstance(present, list) and len(released) == len(present):
        return list(map(cut_to, released, present))
    return present


def assert_whole(file, written):
    released = json.loads(file.read_bytes())
    assert cut_to(released, json.loads(written)) == released


@pytest.mark.parametrize("name", ["problem.json", "problem-with-speed.json"])
def test_a_problem_is_read_whole(release, name):
    assert_whole(release / name, problem_json(read(release / name)))


def test_a_result_is_read_whole(release):
    assert len(solves(release)) == 10
    for file in [release / "result.json", *solves(release)]:
        assert_whole(file, result_json(read_result(file)))


def test_the_fields_mean_what_they_meant(release):
    problem, result = read(release / "problem.json"), read_result(release / "result.json")
    verdict = inspect_plan(problem, read_plan(release / "result.json", problem), allow_unserved=True)
    assert (verdict.violations, verdict.cost, verdict.plan) == ([], 57.5, result.plan)
    assert verdict.plan.routes[0].compartment_sizes == result.routes[0].compartment_sizes
    assert problem.time_text(370) == "01.03.2027 06:10"
    again = solve(problem, allow_unserved=True)
    assert (again.status, again.cost, again.unserved) == ("optimal", 57.5, ("too heavy",))
    [route] = solve(read(release / "problem-with-speed.json")).routes
    assert [stop.start for stop in route.stops] == [1.5, 3.5, 3.5, 5]


def test_a_campaign_is_resumed_with_nothing_left_to_run(release, tmp_path):
    def rows(folder):
        with (folder / "results.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    campaign = read_campaign(release / "campaign.toml")
    assert campaign.instances[2].published == Published(
        cost=14, vehicles=1, status="optimal", source="the perimeter", tolerance=0.01, seconds=1
    )
    folder = shutil.copytree(release / "campaign", tmp_path / "campaign")
    (folder / "results.csv").unlink()
    results = run_campaign(campaign, folder)
    assert sorted(Path(row.file).name for row in results.rows) == [file.name for file in solves(release)]
    released = rows(release / "campaign")
    assert cut_to(released, rows(folder)) == released
