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
        ('"id": 1,', '"id": 1, "breaks": [{}], "max_tasks": 0,', "does not model breaks, max_tasks"),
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
