"""Times that could be read in two ways."""

import datetime as dt
import math

import pytest

from stackroute import InputError, solve


def closings(problem):
    return [request.delivery.window[1] for request in problem.requests]


@pytest.mark.parametrize(
    "cells",
    [
        ["2027-03-01 08:00-12:00", "2027-03-01 09:00-11:00", "2027-03-01 07:00-10:00"],
        ["2027-03-01T08:00-10:00", "2027-03-01T07:00-09:00"],
        *([f"2027-03-01 08:00{dash}10:00"] for dash in ("-", " - ", " -", "–", "—", "−", " to ", "/")),
        *(
            [cell]
            for cell in ("08:00-12:00", "8-12 am", "8h-12h", "8 am-5 pm", "22:00-06:00", "1.3.2027 8:00-10")
        ),
        *([f"2027-03-01{time}"] for time in (" 14:00-17:00", " 08:00-1000", "T08:00-12:00", "T08:00-08:45")),
    ],
)
def test_a_range_is_not_taken_for_a_zone(orders, cells):
    with pytest.raises(InputError, match=r"cell F2.*(looks like a range|must be like 90)"):
        orders({"delivery_early": cells}, speed=50, strict=False)


@pytest.mark.parametrize("cell", ["2027-03-01 22:00-06:00", "2027-03-01T03:00-05:00"])
def test_a_zone_that_could_be_a_range_is_a_doubt(doubted, cell):
    assert doubted("read as a time with a zone", {"delivery_late": [cell]}, speed=50).clock.origin.endswith(
        cell[-6:]
    )


@pytest.mark.parametrize(
    ("cells", "minutes"),
    [
        (["2027-03-01 08:00-05:00", "2027-03-01 03:00-05:00"], [480, 180]),
        (["2027-03-01T18:00-05:00", "2027-03-01T18:00-08:00"], [1080, 1260]),
        (["2027-03-01 08:00:00-10:00"], [480]),
        (["2027-03-01 08:00 UTC-10:00", "2027-03-01 08:00-03:30"], [480, 90]),
        (["2027-03-01 08:00+12:00"], [480]),
    ],
)
def test_a_true_offset_is_read(orders, cells, minutes):
    assert closings(orders({"delivery_late": cells}, speed=50)) == minutes


@pytest.mark.parametrize(
    ("cells", "look"),
    [
        ([1000, 1100], "--clock-times"),
        ([830, 1745, 0], "--clock-times"),
        (["8.30", "12.00"], "--clock-times"),
        (["0.333333333", "0.5"], "numbers for clock times"),
        ([46447, 46448], "numbers for dates"),
        ([20270301], "like dates"),
    ],
)
def test_numbers_that_look_like_times_are_a_doubt(orders, doubted, cells, look):
    problem = doubted(f"cell F2.*{look}", {"delivery_late": cells})
    assert closings(problem) == list(map(float, cells))
    assert orders({"delivery_late": cells}, clock_times=False) == problem


@pytest.mark.parametrize("cells", [[480, 600, 720], [10, 100, 230], ["7.5", 9], [36000, 43200], [1e308]])
def test_other_numbers_are_no_doubt(orders, cells):
    assert orders({"delivery_late": cells}, shift_end=1000).clock is None


def test_times_without_a_colon_are_read_on_request(orders):
    cells = ["0800", 830, "1000.0", "8.30", "0015", 45, 2400, "09:00", "0200 +1d", "1400 hrs"]
    problem = orders({"delivery_late": cells}, speed=50, clock_times=True, shift_end=2500)
    assert closings(problem) == [480, 510, 600, 510, 15, 45, 1440, 540, 1560, 840]
    assert problem.vehicles[0].window == (0, 1500)
    assert closings(orders({"delivery_late (hhmm)": [830]}, speed=50)) == [510]
    assert closings(
        orders({"delivery_late": ["2027-03-01 0830", "2027-03-01"]}, speed=50, clock_times=True)
    ) == [510, 1439]
    for cell, keywords, message in (
        ("0800", {}, "--clock-times"),
        (875, {"clock_times": True}, "does not exist"),
        (8, {"clock_times": True}, "like 0830"),
    ):
        with pytest.raises(InputError, match=message):
            orders({"delivery_late": [cell]}, speed=50, **keywords)


@pytest.mark.parametrize(
    ("times", "keywords", "window"),
    [
        ({"pickup_early": "22:10", "delivery_late": "02:10"}, {}, (0, 1570)),
        ({"pickup_early": "22:10", "delivery_early": "01:00", "delivery_late": "02:10"}, {}, (1500, 1570)),
        ({"pickup_early": "22:10", "delivery_early": "01:00"}, {}, (1500, math.inf)),
        ({"pickup_late": "23:00", "delivery_late": "02:10"}, {}, (0, 1570)),
        ({"pickup_early": "2027-03-01 22:10", "delivery_late": "02:10"}, {}, (0, 1570)),
        ({"delivery_late": "02:10"}, {"shift_start": "22:00"}, (0, 1570)),
        ({"delivery_late": "00:00"}, {}, (0, 1440)),
    ],
)
def test_a_time_before_its_pickup_may_be_on_the_next_day(orders, doubted, times, keywords, window):
    columns = {name: [cell] * 3 for name, cell in times.items()}
    left = doubted(r"--next-day.*\+1d \(2 more", columns, speed=60, **keywords)
    assert left.requests[0].delivery.window != window
    assert orders(columns, speed=60, next_day=True, **keywords).requests[0].delivery.window == window


def test_a_window_and_a_shift_run_over_midnight_on_request(orders, doubted):
    columns = {"pickup_early": ["23:00", "01:00"], "pickup_late": ["01:00", "02:00"]}
    keywords = {"speed": 60, "shift_start": "22:00", "shift_end": dt.time(6)}
    with pytest.raises(InputError, match="--next-day"):
        orders(columns, **keywords)
    problem = orders(columns, next_day=True, **keywords)
    assert [request.pickup.window for request in problem.requests] == [(1380, 1500), (1500, 1560)]
    assert problem.vehicles[0].window == (1320, 1800)
    assert solve(problem).status == "optimal"
    doubted(
        "--shift-end.*before the first pickup opens", {"pickup_early": ["23:00"]}, speed=60, shift_end="06:00"
    )


def test_a_cell_names_its_day(orders):
    cells = ["02:10 +1d", "02:10+1", "02:10 (+1)", "2:10 AM next day", "02:10 + 1 day", "26:10", "02:10 +0d"]
    columns = {"pickup_early": ["22:10"] * 7, "delivery_late": cells}
    for next_day in (False, True):
        assert closings(orders(columns, speed=60, next_day=next_day)) == [1570] * 6 + [130]


def test_an_ordinary_day_is_not_moved(orders):
    columns = {
        "pickup_early": ["08:00"],
        "pickup_late": ["17:00"],
        "delivery_early": ["06:00"],
        "delivery_late": ["12:00"],
    }
    assert orders(columns, speed=60, shift_start="09:00", next_day=True).requests[0].delivery.window == (
        360,
        720,
    )


def test_deadlines_that_all_fall_at_midnight_may_be_dates(orders, doubted):
    doubted("start of that day", {"delivery_late": ["2027-03-02 00:00:00", "2027-03-03 00:00:00"]}, speed=60)
    orders({"delivery_late": ["2027-03-02 00:00", "2027-03-02 09:00"]}, speed=60)
