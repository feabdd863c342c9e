"""New orders and the moment, in the terms of the problem that they join."""

import datetime as dt

import pytest

from stackroute import (
    InputError,
    InputWarning,
    Location,
    Problem,
    Request,
    Route,
    add_orders,
    read,
    write_problem,
)
from stackroute.replanning.moment import time_of

FLAGS = {"depot": "0,0", "speed": 60}


def order(name="new", **cells):
    return {"id": name, "pickup_x": 1, "pickup_y": 0, "delivery_x": 5, "delivery_y": 0} | cells


def day(**cells):
    return read([order("old", **cells)], **FLAGS)


def added(problem, *rows, **keywords):
    return add_orders(problem, list(rows), **keywords).requests[-1]


@pytest.mark.parametrize(
    ("old", "at", "expected"),
    [
        (90, "12.5", 12.5),
        ("08:00", "12:00", 720),
        ("08:00", "1:30 pm", 810),
        ("08:00", "02:00 +1d", 1560),
        ("08:00", dt.time(9, 30), 570),
        ("08:00", 700, 700),
        ("2027-03-01 08:00", "12:00", 720),
        ("2027-03-01 08:00", "2027-03-02 01:00", 1500),
        ("2027-03-01 08:00", dt.datetime(2027, 3, 1, 9), 540),
        ("31/03/2027 08:00", "01/04/2027 00:10", 1450),
        ("2027-03-01T08:00+01:00", "2027-03-01T11:00Z", 720),
    ],
)
def test_the_moment_is_read_by_the_problems_clock(old, at, expected):
    assert time_of(day(pickup_early=old), at) == expected


@pytest.mark.parametrize(
    ("old", "at", "complaint"),
    [
        (90, "12:00", "must be a number"),
        (90, -1, "must be finite and not negative"),
        ("08:00", "12", "must be a time like 12:00"),
        ("08:00", "2027-03-01 12:00", "has a date, but"),
        ("2027-03-01 08:00", "2027-03-01", "must be a time like 2027-03-01 12:00"),
        ("2027-03-01 08:00", "01/03/2027 12:00", "is 2027-03-01 or 2027-01-03"),
        ("2027-03-01 08:00", "12:00", "needs a date, since the plan runs from 2027-03-01 22:00 to"),
    ],
)
def test_a_moment_in_doubt_is_refused(old, at, complaint):
    with pytest.raises(InputError, match=f"--at {complaint}"):
        time_of(day(pickup_early=old), at, [Route(departure=1320, end=1800)])


def test_a_moment_that_may_mean_the_next_day_gets_a_warning():
    with pytest.warns(InputWarning, match=r"write 02:00 \+1d"):
        assert time_of(day(pickup_early="22:00"), "02:00", [Route(departure=1320, end=1800)]) == 120


@pytest.mark.parametrize(
    ("cells", "window"),
    [
        ({"delivery_early": "13:00", "delivery_late": "14:00"}, (1440 + 780, 1440 + 840)),
        ({"delivery_late": "2027-03-03 10:00"}, (0, 2880 + 600)),
        ({"delivery_early": "2027-03-03", "delivery_late": "2027-03-03"}, (2880, 2880 + 1439)),
        ({"delivery_early": "2027-02-28 10:00", "delivery_late": "2027-03-01 10:00"}, (0, 600)),
    ],
)
def test_new_times_are_counted_from_the_problems_first_day(cells, window):
    problem = day(pickup_early="2027-03-01 08:00", delivery_late="2027-03-02 18:00")
    assert added(problem, order(**cells), at="2027-03-02 12:00").delivery.window == window


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("08:00", 90, "have plain numbers as times, but the problem has clock times"),
        (90, "08:00", "have clock times without dates, but the problem has plain numbers"),
        ("08:00", "2027-03-01 09:00", "have dates, but"),
        ("2027-03-01 08:00", "2027-02-27 09:00", "is due before the problem's first day"),
    ],
)
def test_times_of_another_kind_are_refused(old, new, complaint):
    with pytest.raises(InputError, match=complaint):
        added(day(pickup_late=old), order(pickup_late=new))


def test_units_are_converted_to_those_that_the_problem_was_read_in():
    problem = day(**{"weight (kg)": 900, "pickup_early": "08:00"})
    new = added(problem, order(**{"weight (t)": 1.5, "pickup_service (h)": 0.5}))
    assert (new.weight, new.pickup.service) == (1500, 30)
    with pytest.warns(
        InputWarning, match="the new orders' weight is in t, but the orders' weights have no unit"
    ):
        added(day(weight=900), order(**{"weight (t)": 1.5}))


def test_flags_for_requests_apply_to_the_new_orders_only():
    whole = add_orders(day(), [order(size=5)], penalty=9, split=3)
    assert [(r.size, r.penalty is None) for r in whole.requests] == [(1, True), (3, False), (2, False)]


def test_an_order_without_a_pickup_is_loaded_at_the_depot():
    assert added(day(), {"id": "new", "delivery_x": 9, "delivery_y": 9}).pickup.location == "depot"


def test_known_places_are_shared_and_new_ones_are_added():
    whole = add_orders(day(), [{"id": "new", "pickup_location": "depot", "delivery_x": 7, "delivery_y": 0}])
    assert [place.id for place in whole.locations] == ["depot", "1, 0", "5, 0", "7, 0"]


@pytest.mark.parametrize(
    ("orders", "complaint"),
    [
        ([order("old")], "has a request 'old' already"),
        ([Request("new", "depot", "far")], "unknown location 'far'"),
        ([Request("new", "depot", "far"), Location("far", lat=1, lon=2)], "'far' needs x and y"),
        ([Request("new", "depot", "1, 0"), Location("depot", 3, 3)], "'depot' has other coordinates"),
    ],
)
def test_a_clash_is_named(orders, complaint):
    with pytest.raises(InputError, match=complaint):
        add_orders(day(), orders)


@pytest.fixture
def legs(tmp_path):
    path = tmp_path / "legs.csv"
    path.write_text(",mill,yard,farm\nmill,0,2,3\nyard,4,0,5\nfarm,6,7,0\n")
    return path


def between(name, pickup, delivery):
    return [{"id": name, "pickup_location": pickup, "delivery_location": delivery}]


@pytest.mark.parametrize("role", ["distances", "durations"])
def test_a_matrix_must_cover_the_new_places(legs, role):
    problem = read(between("old", "yard", "mill"), depot="yard", **{role: legs})
    assert len(add_orders(problem, between("new", "mill", "yard")).requests) == 2
    whole = add_orders(problem, between("new", "mill", "farm"), **{role: legs})
    assert whole.distances.tolist() == getattr(whole, role).tolist() == [[0, 4, 5], [2, 0, 3], [7, 6, 0]]
    with pytest.raises(InputError, match="'farm' is new, and the problem's distances are a matrix"):
        add_orders(problem, [Request("new", "mill", "farm"), Location("farm", 1, 1)])


def test_a_json_problem_brings_its_own_matrices(tmp_path):
    def problem(names, request, legs):
        vehicles = [{"id": "van", "start": "a", "profile": "slow"}]
        slow = {"slow": {"durations": [[2 * leg for leg in row] for row in legs]}}
        return Problem([{"id": n} for n in names], [request], vehicles, distances=legs, profiles=slow)

    write_problem(
        problem("cba", Request("new", "b", "c"), [[0, 3, 4], [5, 0, 2], [6, 1, 0]]), tmp_path / "n.json"
    )
    whole = add_orders(problem("ab", Request("old", "a", "b"), [[0, 1], [2, 0]]), tmp_path / "n.json")
    assert whole.distances.tolist() == [[0, 1, 6], [2, 0, 5], [4, 3, 0]]
    assert (whole.profiles[0].durations == 2 * whole.distances).all()
    with pytest.warns(InputWarning, match="differ from the problem's between its own locations"):
        add_orders(problem("ab", Request("old", "a", "b"), [[0, 9], [2, 0]]), tmp_path / "n.json")
