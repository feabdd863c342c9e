import pytest

from stackroute.errors import InputError
from stackroute.instances import read, read_plan, read_result
from stackroute.problem import Plan, Route, Stop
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
