import json

import pytest

from stackroute import solve
from stackroute.bench.storage.fingerprints import problem_digest
from stackroute.cli import run
from tests.support.vroom_files import LINE, job, read_vroom, shipment, van

METRES = [[10 * entry + (entry > 0) for entry in row] for row in LINE]
COSTS = [[7 * (row != column) for column in range(4)] for row in range(4)]
RATES = {"fixed": 5, "per_hour": 1005, "per_km": 334}
SHIPMENTS = [shipment(1, 1, 2, amount=[2, 1, 0], skills=[3]), shipment(2, 2, 3, amount=[5, 0, 0])]


def plain(folder, vehicle=(), others=(), **keywords):
    fleet = [van(capacity=[5, 9, 1], skills=[3], **dict(vehicle)), *others]
    return read_vroom(folder, fleet, [], SHIPMENTS, **keywords)


# The digests are those that c61b807 gave. Never write one anew.
@pytest.mark.parametrize(
    ("keywords", "digest"),
    [
        ({}, "9330975ea38a74805f4b2e37"),
        ({"vehicle": {"costs": RATES, "start_index": None}, "distances": METRES}, "90e76bc2af395bb21cfaadcd"),
        (
            {"vehicle": {"time_window": [0, 900]}, "distances": METRES, "costs": COSTS},
            "c4a2b1d5661eef8a340bc506",
        ),
        ({"others": [van(id=2, capacity=[1, 1, 1], description="small")]}, "2d9b4864ec9c895d7b422ad0"),
        (
            {"distances": METRES, "shape": {"requests": 1, "stacks": 2, "capacity": 1}},
            "5caf5db1941bbf0d0ab95a0d",
        ),
    ],
)
def test_the_problem_is_the_released_one(tmp_path, keywords, digest):
    assert problem_digest(plain(tmp_path, **keywords)) == digest


@pytest.mark.parametrize(
    "settings", [{"method": "branch-and-cut"}, {"formulation": "three-index"}, {"method": "enumeration"}]
)
def test_every_method_applies_despite_rates_and_metres(tmp_path, settings):
    result = solve(plain(tmp_path, {"costs": RATES}, distances=METRES), **settings)
    assert (result.status, result.distance) == ("optimal", pytest.approx(600 * 1005 / 3600 + 6004 * 0.334))


@pytest.mark.parametrize(
    "vehicle",
    [{"max_tasks": 0}, {"speed_factor": 2}, {"breaks": [{"id": 1}]}, {"costs": {"per_task_hour": 1}}],
)
def test_a_further_rule_makes_a_working_day(tmp_path, vehicle):
    assert [request.goods for request in plain(tmp_path, vehicle).requests] == [None, None]


@pytest.mark.parametrize(("window", "cost"), [(None, 1453), ([0, 900], 1454)])
def test_the_output_has_the_seconds_metres_loads_and_cost_of_vroom(tmp_path, capsys, window, cost):
    fleet = [van(capacity=[5, 9, 1], skills=[3], costs=RATES, time_window=window)]
    pairs = [SHIPMENTS[0], SHIPMENTS[1] | {"amount": [6, 0, 0], "pickup": job(2, 3)}]
    read_vroom(tmp_path, fleet, [], pairs, distances=METRES)
    command = ["solve", str(tmp_path / "vroom.json")]
    assert run(command) == 3
    assert "--allow-unserved does so here" in capsys.readouterr().out
    assert run([*command, "--output-format", "vroom"]) == 0
    summary = json.loads(capsys.readouterr().out)["summary"]
    keys = ("cost", "duration", "distance", "delivery", "unassigned")
    assert [summary[key] for key in keys] == [cost, 400, 4003, [2, 1, 0], 2]
    assert run([*command, "--allow-unserved", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["cost"] == pytest.approx(5 + 400 * 1005 / 3600 + 4003 * 0.334)
