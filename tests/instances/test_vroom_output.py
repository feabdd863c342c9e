import json

import pytest

import stackroute
from stackroute import (
    Break,
    Clock,
    InputError,
    Location,
    Plan,
    Problem,
    Request,
    Result,
    Route,
    Stop,
    Vehicle,
    Visit,
    inspect_plan,
    read,
    read_plan,
)
from stackroute.cli import run
from stackroute.instances import vroom_json
from tests.support.vroom_files import LINE, job, read_vroom, shipment, van

METRES = [[10 * entry for entry in row] for row in LINE]


def output_of(problem, *routes):
    verdict = inspect_plan(problem, Plan(routes))
    assert not verdict.violations
    result = Result("feasible", routes=verdict.plan.routes, unserved=verdict.plan.unserved)
    return json.loads(vroom_json(problem, result))


def columns(route, *keys):
    return [tuple(step.get(key) for key in keys) for step in route["steps"]]


@pytest.fixture
def day(tmp_path):
    lunch = {"service": 50, "time_windows": [[160, 160]], "description": "lunch"}
    own = {"capacity": [5, 9], "time_window": [0, 2000], "costs": {"fixed": 7, "per_km": 1}}
    fleet = [
        van(id=number, description=f"van {number}", breaks=[lunch | {"id": 10 * number}], **own)
        for number in (4, 6)
    ]
    jobs = [
        job(
            1, 1, delivery=[2, 0], pickup=[1, 3], setup=10, service=20, priority=5, time_windows=[[100, 100]]
        ),
        job(2, 2, delivery=[6, 0], description="too big", location=[8.5, 47]),
        job(3, 1),
    ]
    shipments = [shipment(1, 3, 3, amount=[3, 1], priority=2)]
    shipments[0]["delivery"] |= {"setup": 99, "time_windows": [[400, 500]], "description": "gate"}
    return read_vroom(tmp_path, fleet, jobs, shipments, distances=METRES)


ROUTES = (
    Route("4, 6", [Stop("job 1", "delivery"), Stop("1", "pickup"), Stop("1", "delivery", start=400)]),
    Route("4, 6", [Stop("3", "delivery")]),
)


def test_the_output_has_the_steps_and_the_totals_of_vroom(day):
    output = output_of(day, *ROUTES)
    first, second = output["routes"]
    keys = ("type", "id", "location_index", "arrival", "duration", "distance", "setup", "service", "load")
    assert columns(first, *keys) == [
        ("start", None, 0, 0, 0, 0, 0, 0, [2, 0]),
        ("job", 1, 1, 100, 100, 1000, 10, 20, [1, 3]),
        ("break", 40, None, 160, 130, 1300, 0, 50, [1, 3]),
        ("pickup", 1, 3, 380, 300, 3000, 0, 0, [4, 4]),
        ("delivery", 101, 3, 400, 300, 3000, 0, 0, [1, 3]),
        ("end", None, 0, 700, 600, 6000, 0, 0, [1, 3]),
    ]
    assert [step.get("description") for step in first["steps"]] == [None, None, "lunch", None, "gate", None]
    assert {key: first[key] for key in ("vehicle", "description", "cost", "waiting_time", "priority")} == {
        "vehicle": 4,
        "description": "van 4",
        "cost": 613,
        "waiting_time": 20,
        "priority": 9,
    }
    assert (first["delivery"], first["pickup"], first["service"]) == ([5, 1], [4, 4], 70)
    # A break before the departure lies after VROOM's start.
    assert (second["vehicle"], columns(second, "type", "id")[1]) == (6, ("break", 60))
    assert output["unassigned"] == [
        {"id": 2, "description": "too big", "type": "job", "location": [8.5, 47], "location_index": 2}
    ]
    summary = output["summary"]
    assert (output["code"], summary["cost"], summary["routes"], summary["unassigned"]) == (0, 822, 2, 1)
    assert (summary["duration"], summary["distance"], summary["delivery"]) == (800, 8000, [5, 1])


def test_a_converted_file_gives_the_same_output(day, tmp_path):
    stackroute.write_problem(day, tmp_path / "converted.json")
    assert output_of(read(tmp_path / "converted.json"), *ROUTES) == output_of(day, *ROUTES)


def test_the_output_is_a_plan(day, tmp_path):
    (tmp_path / "out.json").write_text(json.dumps(output_of(day, *ROUTES), indent=1))
    plan = read_plan(tmp_path / "out.json", day)
    assert plan.unserved == ("2",)
    assert plan.routes[1] == ROUTES[1]
    (tmp_path / "out.json").write_text((tmp_path / "out.json").read_text().replace('"id": 101', '"id": 102'))
    with pytest.raises(InputError, match=r"line \d+: a step names the unknown delivery 102"):
        read_plan(tmp_path / "out.json", day)


def test_a_route_without_start_or_end_has_those_of_its_stops(tmp_path):
    fleet = [van(start_index=None, speed_factor=1.3), van(id=2, end_index=None)]
    problem = read_vroom(tmp_path, fleet, [job(1, 1), job(2, 2)])
    output = output_of(problem, Route("1", [Stop("1", "delivery")]), Route("2", [Stop("2", "delivery")]))
    first, second = output["routes"]
    assert columns(first, "location_index", "arrival") == [(1, 0), (1, 0), (0, 77)]
    assert columns(second, "location_index", "arrival") == [(0, 0), (2, 200), (2, 200)]
    assert first["cost"] == 76
    assert not {"distance", "delivery"} & output["summary"].keys()


def test_another_problem_gets_numbers_seconds_and_metres(tmp_path):
    places = [Location("yard", lat=0, lon=0), Location("shop", lat=0, lon=1)]
    requests = [
        Request("milk", "yard", Visit("shop", service=1.5), size=0.5),
        Request("tea", "yard", penalty=1),
    ]
    lorry = Vehicle("lorry", "yard", window=(60, None), breaks=[Break((0, 0), 5)], cost_per_duration=1)
    problem = Problem(places, requests, [lorry], speed=60, clock=Clock())
    output = output_of(problem, Route("lorry", [Stop("milk", "pickup"), Stop("milk", "delivery")]))
    (route,), km = output["routes"], 111.19508
    assert (route["vehicle"], route["description"]) == (1, "lorry")
    assert route["cost"] == pytest.approx(4 * km + 1.5)
    assert columns(route, "type", "id", "description", "location", "arrival", "distance", "service", "load")[
        1:3
    ] == [
        ("pickup", 1, "milk", [0, 0], 3600, 0, 0, [0.5]),
        ("delivery", 1, "milk", [1, 0], pytest.approx(3600 + 60 * km), pytest.approx(1000 * km), 90, [0]),
    ]
    assert output["unassigned"] == [{"id": 2, "description": "tea", "type": "job", "location": [0, 0]}]
    (tmp_path / "out.json").write_text(json.dumps(output))
    assert inspect_plan(problem, read_plan(tmp_path / "out.json", problem)).cost == pytest.approx(
        4 * km + 2.5
    )


def test_without_a_plan_there_is_a_code_and_an_error(day):
    assert json.loads(vroom_json(day, Result("infeasible", reasons=["Too far."]))) == {
        "code": 2,
        "error": "No plan exists. Too far.",
    }
    assert json.loads(vroom_json(day, Result("unknown")))["code"] == 1
    with pytest.raises(InputError, match="that the problem lacks"):
        vroom_json(day, Result("feasible", unserved=["nobody"]))


def test_the_flag_prints_the_output_or_writes_it(tmp_path, capsys):
    read_vroom(tmp_path, [van()], [], [shipment(1, 1, 2)])
    command = ["solve", str(tmp_path / "vroom.json"), "--output-format", "vroom", "--quiet"]
    assert run(command) == 0
    assert json.loads(capsys.readouterr().out)["summary"]["cost"] == 400
    assert run([*command, "-o", str(tmp_path / "out.json")]) == 0
    assert not capsys.readouterr().out
    assert json.loads((tmp_path / "out.json").read_bytes())["summary"]["cost"] == 400
