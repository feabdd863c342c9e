import json

import pytest

from stackroute import InputError, Location, Visit, read
from tests.support.samples import SAMPLES, edited_sample


def test_shipments_vehicles_and_the_matrix_are_read():
    problem = read(SAMPLES / "vroom.json")
    skilled, plain = problem.requests
    assert (skilled.id, skilled.size, skilled.weight) == ("10", 1, 200)
    assert (skilled.pickup, skilled.delivery) == (Visit("1", None, 60), Visit("2", (600, 1800)))
    assert problem.locations[1] == Location("1", lat=47.25, lon=8.5)
    assert (problem.distance(1, 0), problem.duration(0, 1)) == (320, 300)
    big, small = problem.vehicles
    assert (big.end, big.capacity, big.max_weight, big.window, big.compartments) == (
        "0",
        4,
        900,
        (0, 9000),
        (),
    )
    assert (small.id, small.count, small.end, small.fixed_cost) == ("2, 3", 2, None, 50)
    assert small.hold[0].accepts == (plain.goods,)


def test_a_matrix_of_costs_is_what_is_minimised(tmp_path):
    costs = '"car": {"costs": [[0, 1, 2], [3, 0, 4], [5, 6, 0]], '
    problem = read(edited_sample(tmp_path, "vroom.json", '"car": {', costs))
    assert (problem.distance(1, 0), problem.duration(1, 0)) == (3, 320)


def test_a_vehicle_without_a_start_begins_at_its_first_stop(tmp_path):
    problem = read(edited_sample(tmp_path, "vroom.json", '"id": 1, "start_index": 0,', '"id": 1,'))
    assert not problem.distance(problem.location_index[problem.vehicles[0].start], [0, 1, 2]).any()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"shipments"', '"jobs": [{"id": 5}], "shipments"', "line 7: .*does not model jobs"),
        ('"id": 1,', '"id": 1, "breaks": [{}], "max_travel_time": 0,', "model breaks, max_travel_time"),
        ('"priority": 0', '"priority": 9', "does not model priority"),
        ('"service": 60', '"setup": 60', "does not model setup"),
        ("[[600, 1800]]", "[[0, 9], [600, 1800]]", "several time_windows"),
        ('"id": 1,', '"id": 1, "profile": "bike",', "differ in profile"),
        ('"car"', '"bike"', "matrices.car.durations is missing"),
        ('"service"', '"servise"', "line 9: .*did you mean 'service'"),
        ('21, "location_index": 1', '21, "location_index": 3', "line 13: .*3 rows"),
        ("[2, 300]", "[2]", "same number of entries"),
    ],
)
def test_what_is_not_modelled_is_refused_by_name(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(edited_sample(tmp_path, "vroom.json", old, new))


DURATIONS = "[[0, 300, 500], [320, 0, 240], [510, 250, 0]]"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"id": 2, "start_index": 0,', '"id": 2,', "line 4: .*needs a start_index or an end_index"),
        ('"id": 21', '"id": 11', "line 13: .*delivery id 11 is used twice"),
        ('"id": 20', '"id": 10', "line 12: .*pickup id 10 is used twice"),
        ('"id": 21', '"id": 21.0', "id must be a valid integer"),
        ('"priority": 0', '"priority": 0.0', "priority must be a whole number"),
        ('"service": 60', '"service": 0.5', "service must be a valid integer"),
        ("[2, 300]", "[2, 0.5]", r"amount\[1\] must be a valid integer"),
        ("[2, 300]", "[]", "same number of entries"),
        ("[[600, 1800]]", "[]", "time_windows must have at least 1 item"),
        ("[[600, 1800]]", "[[600, null]]", "must be a valid integer"),
        ("[[600, 1800]]", "[[600, 4294967296]]", "less than or equal to 4294967295"),
        ("[0, 9000]", "null", "'time_window' must not be null"),
        ('"Zürich"', "8001", "description must be a valid string"),
        ("320", "320.5", r"line 15: .*durations\[1\]\[0\] must be a whole number"),
        ("320", "4000000000", "too high for VROOM"),
        ('"car": {', '"bike": {"durations": [[0]], "distances": [[0]]}, "car": {', "needs matrices.car.dist"),
    ],
)
def test_what_vroom_refuses_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(edited_sample(tmp_path, "vroom.json", old, new))


def with_fleet(folder, vehicle, matrices, **fields):
    document = json.loads((SAMPLES / "vroom.json").read_bytes()) | fields
    document["vehicles"] = [document["vehicles"][0] | vehicle]
    document["matrices"]["car"] |= matrices
    (folder / "fleet.json").write_text(json.dumps(document))
    return read(folder / "fleet.json")


def test_a_rate_per_hour_contradicts_a_matrix_of_costs(tmp_path):
    with pytest.raises(InputError, match="per_hour cannot be given together with a matrix of costs"):
        with_fleet(tmp_path, {"costs": {"per_hour": 7200}}, {"costs": json.loads(DURATIONS)})


def test_a_file_without_shipments_is_refused(tmp_path):
    with pytest.raises(InputError, match="shipments must not be empty"):
        with_fleet(tmp_path, {}, {}, shipments=[])


def test_limits_on_a_route_are_read_in_the_unit_of_its_cost(tmp_path):
    limits = {"max_tasks": 4, "max_distance": 9000}
    metres = {"distances": [[0, 1000, 2000], [1000, 0, 4000], [2000, 4000, 0]]}
    problem = with_fleet(tmp_path, limits | {"costs": {"per_hour": 0, "per_km": 3}}, metres)
    (vehicle,) = problem.vehicles
    assert (vehicle.max_stops, vehicle.max_distance, problem.distance(0, 1)) == (4, pytest.approx(27), 3)
    for matrices in (metres, {}):
        with pytest.raises(InputError, match="max_distance needs a matrix of distances to which the costs"):
            with_fleet(tmp_path, limits, matrices)
