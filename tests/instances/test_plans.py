import json

import pytest

from stackroute import inspect_plan, solve
from stackroute.cli import run
from stackroute.errors import InputError, InputWarning
from stackroute.instances import read, read_plan, read_result
from stackroute.problem import Location, Plan, Problem, Request, Route, Stop, Vehicle
from tests.support.samples import SAMPLES


def plan_from(folder, text, sample="li-lim.txt"):
    (folder / "plan").write_text(text, encoding="utf-8")
    return read_plan(folder / "plan", read(SAMPLES / sample))


@pytest.mark.parametrize(
    "text",
    [
        (SAMPLES / "routes.txt").read_text(encoding="utf-8"),
        "Route #1: 3 1\nRoute #2: 2 4\nCost 61.2\n",
        "0 3 1 0\n0, 2, 4, 0",
        "3 -3\n\n+2 −2\n",
        "# two routes\nRoute 1 : 3 -3\nRoute 2 : 0 2 -2 0\n",
    ],
)
def test_bare_routes_leave_vehicle_and_compartment_open(tmp_path, text):
    routes = [Route(None, [Stop(request, "pickup"), Stop(request, "delivery")]) for request in "32"]
    assert plan_from(tmp_path, text) == Plan(routes)


def test_a_result_is_a_plan():
    path = SAMPLES / "result.json"
    assert read_plan(path, read(SAMPLES / "problem.json")) == read_result(path).plan


def test_a_json_plan_needs_only_routes(tmp_path):
    text = '{"note": 1, "routes": [{"stops": [{"request": 2, "action": "pickup"}]}]}'
    assert plan_from(tmp_path, text) == Plan([Route(None, [Stop("2", "pickup")])])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 1\n2 9", "line 2: '9' is not the location"),
        ("3 -3 1 -1", "'1' is not a request"),
        ("0 3 1 0 2 4 0", "depot '0' stands inside"),
        ("Route 1 : 3 1\n2 4", "line 2: expected a line like"),
        ("\n", "is empty"),
        ('{"status": "infeasible", "routes": []}', "no plan: its status is 'infeasible'"),
        ('{"status": "optimal"}', "routes is missing"),
        ('{"format": "stackroute-problem/1"}', "'stackroute-result/1' is needed"),
        ('{"routes": [{"stops": [\n{"request": "2", "action": "drop"}]}]}', "line 2: .*action"),
    ],
)
def test_an_unreadable_plan_says_why(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        plan_from(tmp_path, text)


def test_a_shared_location_needs_request_ids(tmp_path):
    with pytest.raises(InputError, match="'b' could mean any of 2 stops"):
        plan_from(tmp_path, "Zürich b b c", "problem.json")
    assert len(plan_from(tmp_path, "A B -B -A", "problem.json").routes[0].stops) == 4


@pytest.mark.parametrize(
    "text",
    ["Route #1: 1 2 4 3\nCost 67", "Route #1: 0 1 2 4 3 0", "1 2 4 3", "Route #1: 2 3 5 4", "1 2 3 5 4 1"],
)
@pytest.mark.filterwarnings("error")
def test_a_solution_may_count_the_depot_as_0_where_its_problem_counts_it_as_1(tmp_path, text):
    stops = [Stop("2", "pickup"), Stop("3", "pickup"), Stop("3", "delivery"), Stop("2", "delivery")]
    assert plan_from(tmp_path, text, "lkh.pdtspl") == Plan([Route(None, stops)])


def test_a_plan_that_lacks_its_last_node_is_not_shifted(tmp_path):
    for text in ("Route 1 : 2 4 3", "2 4 3"):
        assert plan_from(tmp_path, text, "lkh.pdtspl").routes[0].stops[0] == Stop("2", "pickup")


def test_a_solution_that_fits_both_ways_of_counting_gets_a_warning(tmp_path, monkeypatch, capsys):
    with pytest.warns(InputWarning, match="line 1: the depot is taken to be node 0"):
        assert plan_from(tmp_path, "Route #1: 2 4", "lkh.pdtspl").routes[0].stops[0] == Stop("3", "pickup")
    problem = SAMPLES / "lkh.pdtspl"
    with pytest.raises(InputError, match="taken to be node 0"):
        read_plan(tmp_path / "plan", read(problem), strict=True)
    monkeypatch.chdir(tmp_path)
    for command in (["check", str(problem), "plan"], ["solve", str(problem), "--start", "plan", "--json"]):
        assert run([*command, "--allow-unserved", "--strict"]) == 2
        assert run([*command, "--allow-unserved"]) == 0
        printed = capsys.readouterr()
        assert [line.split(":")[0] for line in printed.err.splitlines()] == ["error", "warning"]
    assert "taken to be node 0" in json.loads(printed.out)["warnings"][0]


@pytest.mark.parametrize("text", ["0 2 1 0", "-A B", "A -A +B"])
def test_a_route_file_may_have_requests_with_one_stop(tmp_path, text):
    places = [Location(str(number), number, 0) for number in range(3)]
    problem = Problem(places, [Request("A", delivery="2"), Request("B", pickup="1")], [Vehicle("van", "0")])
    (tmp_path / "plan.txt").write_text(text)
    verdict = inspect_plan(problem, read_plan(tmp_path / "plan.txt", problem))
    assert (verdict.violations, verdict.cost) == ([], 4)
    assert verdict.plan.routes[0].stops[-1].request == "B"


def test_the_warnings_of_a_starting_plan_stand_in_the_result(tmp_path):
    (tmp_path / "plan").write_text("Route #1: 2 4")
    with pytest.warns(InputWarning, match="taken to be node 0"):
        result = solve(
            read(SAMPLES / "lkh.pdtspl"), start=tmp_path / "plan", allow_unserved=True, iterations=1
        )
    assert ["taken to be node 0" in warning for warning in result.warnings] == [True]
