import math

import pytest

from stackroute.errors import InputError, InputWarning
from stackroute.instances import read, write_problem
from stackroute.problem import Location, Problem, Request, Vehicle
from tests.support.samples import SAMPLES

LI_LIM, JSON = SAMPLES / "li-lim.txt", SAMPLES / "problem.json"


@pytest.mark.parametrize(
    ("source", "shape", "capacity", "compartments"),
    [
        (LI_LIM, {"stacks": 4}, 20, [(5, "lifo")] * 4),
        (LI_LIM, {"stacks": 2, "capacity": 15}, 15, [(7.5, "lifo")] * 2),
        (LI_LIM, {"stacks": 2, "stack_capacity": 12}, 24, [(12, "lifo")] * 2),
        (LI_LIM, {"stacks": 2, "stack_capacity": 12, "capacity": 15}, 15, [(12, "lifo")] * 2),
        (LI_LIM, {"stacks": 2, "loading": "free"}, 20, [(10, "free")] * 2),
        (LI_LIM, {"loading": "lifo", "capacity": 22}, 22, [(None, "lifo")]),
        (LI_LIM, {"loading": "free", "capacity": 0}, 0, []),
        (SAMPLES / "pdtsp.txt", {"stacks": 2}, None, [(None, "lifo")] * 2),
        (SAMPLES / "match_grid_5.mtc", {"stack_capacity": 2}, 2, [(2, "lifo")]),
        (JSON, {"loading": "rehandle"}, 24, [(16, "rehandle")] * 2),
        (JSON, {"stack_capacity": 5}, 10, [(5, "lifo"), (5, "free")]),
        (JSON, {"stacks": 3}, 24, [(8, "lifo")] * 3),
        ("R00", {}, 33, [(11, "lifo")] * 3),
        ("R00", {"requests": 10}, 12, [(4, "lifo")] * 3),
        ("R00", {"requests": 66, "stacks": 4}, 68, [(17, "lifo")] * 4),
        ("R00", {"requests": 6, "stack_capacity": 5, "loading": "free"}, 15, [(5, "free")] * 3),
        (SAMPLES / "twop.tsp", {"requests": 1, "stacks": 1}, 1, [(1, "lifo")]),
    ],
)
@pytest.mark.filterwarnings("ignore:--stacks replaces")
def test_the_hold(source, shape, capacity, compartments):
    (vehicle,) = read(source, **shape).vehicles
    assert vehicle.capacity == capacity
    assert [(part.capacity, part.access) for part in vehicle.compartments] == compartments


def test_loading_keeps_what_a_compartment_accepts():
    (vehicle,) = read(JSON, loading="rehandle", rehandle_time=0.5).vehicles
    assert (vehicle.compartments[0].accepts, vehicle.rehandle_time) == (("frozen",), 0.5)


def test_first_requests_keep_their_distances_and_drop_other_locations():
    problem = read(SAMPLES / "pdtsp.txt", requests=1)
    assert [place.id for place in problem.locations] == ["1", "2", "5"]
    assert problem.distances.tolist() == [[0, 3, 1], [3, 0, 2], [1, 2, 0]]


def test_first_requests_never_change_the_geometry(tmp_path):
    places = [Location("a", 0, 0, 50, 8), Location("b", 1, 0, 51, 8), Location("c", lat=52, lon=8)]
    problem = Problem(places, [Request("1", "a", "b"), Request("2", "b", "c")], [Vehicle("v", "a")])
    write_problem(problem, tmp_path / "problem.json")
    assert read(tmp_path / "problem.json", requests=1).distance(0, 1) == problem.distance(0, 1)


def test_a_built_in_problem_grows_by_continuing_its_stream():
    small, large = read("R03", requests=5), read("R03", requests=66)
    assert len(large.requests) == 66
    assert set(small.locations) < set(large.locations)


def test_a_delay_moves_delivery_windows_only():
    problem = read(JSON, delivery_delay=45)
    assert [request.delivery.window for request in problem.requests] == [(50, math.inf), (65, 75)]
    assert (problem.requests[0].pickup.window, problem.vehicles[0].window) == ((0, 10), (0, 100))


def test_a_delay_opens_the_ropke_cordeau_depot():
    assert read(SAMPLES / "ropke-cordeau.txt", delivery_delay=45).vehicles[0].window == (0, math.inf)


@pytest.mark.parametrize(("source", "limit", "count"), [(LI_LIM, 3, 3), (JSON, 1, 1), (JSON, 5, 2)])
def test_max_vehicles_never_adds_one(source, limit, count):
    assert read(source, max_vehicles=limit).vehicles[0].count == count


def test_max_vehicles_on_a_mixed_fleet_is_refused_where_it_would_bind(tmp_path):
    problem = read(JSON).replace(vehicles=[Vehicle("van", "b", count=1), Vehicle("bike", "c", count=1)])
    write_problem(problem, tmp_path / "mixed.json")
    assert read(tmp_path / "mixed.json", max_vehicles=2) == problem
    with pytest.raises(InputError, match="several kinds"):
        read(tmp_path / "mixed.json", max_vehicles=1)


@pytest.mark.parametrize(
    ("source", "shape", "message"),
    [
        (LI_LIM, {"requests": 3}, "3 requests were asked for, but the problem has only 2"),
        (LI_LIM, {"requests": 0}, "requests must be greater"),
        (LI_LIM, {"stacks": 1.5}, "stacks must be a valid integer"),
        (LI_LIM, {"stacks": 10**9}, "stacks must be less"),
        (LI_LIM, {"stack_capacity": 3}, "needs a number of stacks"),
        (LI_LIM, {"capacity": math.nan}, "capacity must be a finite number"),
        (LI_LIM, {"delivery_delay": -1}, "delivery_delay must be greater"),
        (LI_LIM, {"loading": "sideways"}, "loading must be 'free'"),
        (LI_LIM, {"format": "csv"}, "format must be one of"),
        ("R20", {}, "R00 to R19"),
        ("R00", {"requests": 10**9}, "too many"),
    ],
)
def test_a_bad_option_is_named(source, shape, message):
    with pytest.raises(InputError, match=message):
        read(source, **shape)


def test_stacks_that_drop_what_a_compartment_accepts_give_a_warning(tmp_path):
    van = Vehicle("van", "a", compartments=[{"id": "cold", "accepts": ["ice"]}])
    file = tmp_path / "problem.json"
    write_problem(Problem([Location("a", 0, 0)], [Request("A", "a", "a", goods="ice")], [van]), file)
    with pytest.warns(InputWarning, match="vehicle 'van', which then takes all goods"):
        read(file, stacks=2)
    assert read(file, loading="lifo", strict=True).vehicles[0].hold[0].accepts == ("ice",)
