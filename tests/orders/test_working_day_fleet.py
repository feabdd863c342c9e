"""Breaks, daily shifts, limits, rates and profiles, from fleet files and from flags."""

import datetime as dt
import json

import pytest

from stackroute import Break, InputError, InputWarning, Vehicle, read, write_problem
from stackroute.cli import run

DAY = 1440
HEAD = "id,pickup_x,pickup_y,delivery_x,delivery_y,pickup_early,delivery_late"
ONE_DAY = HEAD, "A,0,0,90,0,07:00,16:00"
THREE_DAYS = HEAD, "A,0,0,90,0,2027-03-01 15:00,2027-03-03 17:00"
VAN = 'depot = [0, 0]\nspeed = 50\n[[vehicles]]\nid = "van"\n'
LUNCH = "11:30,13:30,45"


def breaks_of(problem):
    return [(*rest.span, rest.duration) for rest in problem.vehicles[0].breaks]


def test_a_fleet_file_has_clock_times_durations_and_rates(table):
    problem = table(
        *ONE_DAY,
        toml=VAN
        + """
        window = ["06:00", "18:00"]
        breaks = [
            { window = [09:00:00, "9:30"], Duration = "0:15" },
            { windows = [["11:30", "12:00"], ["13:00", "13:30"]], duration_h = 0.75 },
        ]
        max_duration = "9h"
        max_driving = "4 h 30 min"
        speed_factor = 0.8
        cost_per_distance = 1.2
        cost_per_driving = "30/h"
        cost_per_duration = 0.25
        cost_per_service = "6 per hour"
        rehandle_cost = 2
        """,
    )
    breaks = Break((540, 570), 15), Break(None, 45, ((690, 720), (780, 810)))
    rates = {
        "cost_per_distance": 1.2,
        "cost_per_driving": 0.5,
        "cost_per_duration": 0.25,
        "cost_per_service": 0.1,
    }
    limits = {"max_duration": 540, "max_driving": 270, "speed_factor": 0.8, "rehandle_cost": 2}
    assert problem.vehicles == (
        Vehicle("van", "depot", window=(360, 1080), breaks=breaks, **rates, **limits),
    )


def test_records_serve_as_a_fleet(table):
    vehicle = Vehicle("van", "depot", breaks=[Break((50, 70), 5)], on_board=["A"], limits={"x": 1})
    fleet = {"locations": [{"id": "depot", "x": 0, "y": 0}], "vehicles": [vehicle]}
    assert table("id,delivery_x,delivery_y", "A,1,1", fleet=fleet).vehicles == (vehicle,)


def test_a_limit_in_hours_makes_the_speed_per_hour(table):
    problem = table("id,delivery_x,delivery_y", "A,100,0", speed=50, max_duration="540min")
    assert (problem.vehicles[0].max_duration, problem.duration(0, 1)) == (540, 120)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"max_duration": 9}, "--max-duration has no unit, and is taken as minutes; write 9h"),
        ({"breaks": ["11:30-13:30,0.75"]}, "--break duration has no unit.*0.75h"),
        ({"cost_per_duration": 30}, "is taken per minute; write 30/h or 30/min"),
    ],
)
def test_a_bare_number_that_looks_like_hours_is_a_doubt(table, keywords, message):
    with pytest.warns(InputWarning, match=message):
        table(*ONE_DAY, speed=50, strict=False, **keywords)


def test_a_shift_and_a_break_hold_on_each_day(table):
    problem = table(
        *THREE_DAYS, speed=50, shift_start="06:00", shift_end="20:00", breaks=[LUNCH, "21:00,22:00,30"]
    )
    assert problem.vehicles[0].window == (360, 2 * DAY + 1200)
    lunches = [(690 + day, 810 + day, 45) for day in (0, DAY, 2 * DAY)]
    assert breaks_of(problem) == sorted([*lunches, (1200, 1200, 600), (DAY + 1200, DAY + 1200, 600)])
    assert breaks_of(table(*THREE_DAYS, speed=50, breaks=LUNCH)) == lunches


@pytest.mark.parametrize("pause", ["02:00,03:00,30", "02:00 +1d,03:00 +1d,30"])
def test_an_overnight_shift_holds_on_each_night(table, pause):
    rows = HEAD, "A,0,0,90,0,2027-03-01 03:00,2027-03-02 23:00"
    problem = table(*rows, speed=50, shift_start="22:00", shift_end="06:00", breaks=pause)
    assert problem.vehicles[0].window == (0, 2 * DAY + 360)
    pauses = [(120 + day, 180 + day, 30) for day in (0, DAY, 2 * DAY)]
    assert breaks_of(problem) == sorted([*pauses, (360, 360, 960), (DAY + 360, DAY + 360, 960)])


def test_a_break_after_midnight_lies_in_a_single_overnight_shift(table):
    shift = {"shift_start": "22:00", "shift_end": "06:00 +1d", "speed": 50}
    problem = table("id,delivery_x,delivery_y", "A,1,1", breaks=["23:30,00:30,15", "02:00,03:00,30"], **shift)
    assert breaks_of(problem) == [(1410, 1470, 15), (DAY + 120, DAY + 180, 30)]


def test_dates_of_one_day_have_one_shift_unless_more_days_are_asked_for(table):
    rows, shift = (
        (HEAD, "A,0,0,90,0,2027-03-01 15:00,"),
        {"shift_start": "06:00", "shift_end": "20:00", "speed": 50},
    )
    assert table(*rows, **shift).vehicles == (Vehicle("vehicle", "depot", window=(360, 1200)),)
    assert breaks_of(table(*rows, days=2, **shift)) == [(1200, 1200, 600)]
    assert "counts whole for max_driving" in table(*rows, days=2, max_driving="9h", **shift).remarks[0]


@pytest.mark.parametrize(
    ("rows", "keywords", "message"),
    [
        (
            THREE_DAYS,
            {"shift_start": "06:00"},
            "--shift-start '06:00' needs a date.*both its start and its end",
        ),
        (THREE_DAYS, {"shift_start": "6:00", "shift_end": "7:00 +1d"}, "must be within a day"),
        (
            THREE_DAYS,
            {"shift_start": "6:00", "shift_end": "12:00", "breaks": "11:30,11:45,45"},
            "does not fit into the shift",
        ),
        (
            (HEAD, "A,0,0,1,0,2027-03-01,2072-03-01"),
            {"shift_start": "6:00", "shift_end": "9:00"},
            "are the dates right",
        ),
        (
            ONE_DAY,
            {"shift_start": "12:00", "shift_end": "12:30", "breaks": LUNCH},
            "longer than the vehicle's",
        ),
        (ONE_DAY, {"breaks": "45"}, "the earliest start, the latest and a duration"),
        (ONE_DAY, {"breaks": "13:30,11:30,45"}, "--break window '11:30' is before the window opens"),
        (ONE_DAY, {"breaks": "690,810,45"}, "--break window is the number"),
        (
            ONE_DAY,
            {"cost_per_driving": "30/km"},
            "--cost-per-driving must be a number, or a rate such as 30/h",
        ),
        (
            ONE_DAY,
            {"toml": VAN + 'breaks = [{window = ["11:30", "13:30"]}]'},
            r"fleet.toml: vehicle 'van': breaks\[0\].duration is missing",
        ),
        (ONE_DAY, {"toml": VAN + "breaks = [{windwo = [1, 2], duration = 3}]"}, "did you mean 'window'"),
        (
            ONE_DAY,
            {"toml": VAN + 'breaks = [{window = "noon", duration = 30}]'},
            r"breaks\[0\].window must be a pair",
        ),
        (
            ONE_DAY,
            {"toml": VAN + 'breaks = [{windows = [["9:00", "11:00"], ["10:00", "12:00"]], duration = 30}]'},
            r"breaks\[0\].windows must not overlap",
        ),
        (
            ONE_DAY,
            {"toml": VAN + 'max_duration = "9 kg"'},
            "max_duration must be a number, alone or with a unit of time",
        ),
        (ONE_DAY, {"toml": VAN + 'on_board = ["Z"]'}, "fleet.toml.*unknown request 'Z'"),
        (ONE_DAY, {"toml": VAN + 'profile = "bike"'}, "fleet.toml.*unknown profile 'bike'"),
        (ONE_DAY, {"toml": "split = 0\n" + VAN}, "fleet.toml: split must be true, false or"),
    ],
)
def test_a_bad_day_is_explained(table, rows, keywords, message):
    with pytest.raises(InputError, match=message):
        table(*rows, speed=50, **keywords)


def test_profiles_have_matrix_files(table, tmp_path):
    (tmp_path / "car.csv").write_text("min,yard,a\nyard,0,30\na,20,0\n")
    (tmp_path / "lorry.csv").write_text("h,a,yard\na,0,1\nyard,2,0\n")
    (tmp_path / "km.csv").write_text("km,a,yard\na,0,7\nyard,8,0\n")
    fleet = """
        depot = "yard"
        vehicles = [{ profile = "Car" }, { profile = "Lorry" }]
        [profiles.Car]
        durations = "car.csv"
        [profiles.Lorry]
        durations = "lorry.csv"
    """
    rows = "id,delivery_location,delivery_late", "A,a,09:00"
    for keywords, distances in (({}, [30, 120]), ({"distances": tmp_path / "km.csv"}, [8, 8])):
        problem = table(*rows, toml=fleet, **keywords)
        assert [problem.travel(vehicle).duration(0, 1) for vehicle in problem.vehicles] == [30, 120]
        assert [problem.travel(vehicle).distance(0, 1) for vehicle in problem.vehicles] == distances
    with pytest.raises(InputError, match="profile 'Bike' has distances, and so needs durations too"):
        table(*rows, toml=fleet + '[profiles.Bike]\ndistances = "km.csv"')


@pytest.mark.parametrize("source", ["orders.csv", "p.json"])
def test_the_flags_work_on_orders_and_on_problem_files(tmp_path, source):
    shift = ["--depot", "0,0", "--speed", "50", "--shift-start", "6:00", "--shift-end", "20:00"]
    (tmp_path / "orders.csv").write_text(f"{HEAD},amount_volume\n{THREE_DAYS[1]},2\n")
    assert run(["convert", str(tmp_path / "orders.csv"), *shift, "-o", str(tmp_path / "p.json")]) == 0
    flags = (
        f"--max-duration 30h --max-driving 4:30 --break {LUNCH} --break 9:00-9:30,15min --speed-factor 2 "
        "--cost-per-distance 3 --cost-per-driving 30/h --cost-per-duration 0.1 --cost-per-service 60/h "
        "--rehandle-cost 4 --penalty 99 --max-ride-time 2h --limit volume=12 --loading fifo --strict"
    ).split() + shift * (source == "orders.csv")
    assert run(["convert", str(tmp_path / source), *flags, "-o", str(tmp_path / "out.json")]) == 0
    problem = read(tmp_path / "out.json")
    (v,), (request,) = problem.vehicles, problem.requests
    assert (v.max_duration, v.max_driving, v.speed_factor, v.rehandle_cost) == (1800, 270, 2, 4)
    assert (v.cost_per_distance, v.cost_per_driving, v.cost_per_duration, v.cost_per_service) == (
        3,
        0.5,
        0.1,
        1,
    )
    assert (v.limits, v.hold[0].access, request.penalty, request.max_ride_time) == (
        {"volume": 12},
        "fifo",
        99,
        120,
    )
    day = [(540, 570, 15), (690, 810, 45), (1200, 1200, 600)]
    assert breaks_of(problem) == [(a + d * DAY, b + d * DAY, t) for d in range(3) for a, b, t in day][:-1]


def test_a_break_of_a_problem_file_is_read_by_its_clock(table, tmp_path):
    write_problem(table(*THREE_DAYS, speed=50), tmp_path / "p.json")
    problem = read(
        tmp_path / "p.json", breaks="2027-03-02 01:00,2027-03-02 02:00,1h", max_driving=dt.timedelta(hours=2)
    )
    assert (breaks_of(problem), problem.vehicles[0].max_driving) == ([(1500, 1560, 60)], 120)
    assert breaks_of(read("R00", breaks=["5,9,2", Break((20, 30), 4)])) == [(5, 9, 2), (20, 30, 4)]
    with pytest.raises(InputError, match="'11:30' cannot be placed, since the problem has no clock"):
        read("R00", breaks=LUNCH)


@pytest.fixture
def stored(tmp_path):
    def stored(requests, vehicle, /, **keywords):
        document = {"format": "stackroute-problem/1", "locations": [{"id": "a", "x": 0, "y": 0}]}
        document |= {"requests": requests, "vehicles": [{"id": "van", "start": "a", **vehicle}]}
        (tmp_path / "p.json").write_text(json.dumps(document))
        return read(tmp_path / "p.json", strict=True, **keywords)

    return stored


def test_the_other_flags_know_the_new_fields(stored):
    requests = [
        {"id": "A", "delivery": {"location": "a", "windows": [[1, 2], [5, None]]}},
        {"id": "B", "pickup": "a"},
        {"id": "C", "delivery": "a"},
    ]
    van = {
        "compartments": [{"id": "x"}, {"id": "y"}],
        "on_board": [{"request": name, "compartment": "y"} for name in "CA"],
    }
    problem = stored(requests, van, delivery_delay=10, max_ride_time=7, stacks=1, max_vehicles=3)
    assert problem.requests[0].delivery.windows == ((11, 12), (15, float("inf")))
    assert [request.max_ride_time for request in problem.requests] == [7, None, 7]
    assert problem.vehicles[0].count == 1
    assert [(item.request, item.compartment) for item in problem.vehicles[0].on_board] == [
        ("C", "1"),
        ("A", "1"),
    ]
    assert [item.request for item in stored(requests, van, requests=2).vehicles[0].on_board] == ["A"]
    with pytest.raises(InputError, match="--stacks replaces compartment 'y' of vehicle 'van', in which 'C'"):
        stored(requests, van, stacks=2)


@pytest.mark.parametrize(
    ("amounts", "limits", "message"),
    [
        (["volume"], ["volme"], "no request has an amount of 'volme'.*did you mean 'volume'"),
        (["volume", "Volume"], ["volume"], "no vehicle limits the amount 'Volume'; did you mean 'volume'"),
        (["volume"], ["m3"], "did you mean 'volume'"),
        ([], ["weight"], "limited by max_weight"),
        ([], ["volume"], None),
        (["axle 1", "axle 2"], ["axle 1"], None),
    ],
)
def test_a_likely_typo_in_a_limit_is_a_doubt(stored, amounts, limits, message):
    given = (
        [{"id": "A", "pickup": "a", "amounts": dict.fromkeys(amounts, 1)}],
        {"limits": dict.fromkeys(limits, 2)},
    )
    if message:
        with pytest.raises(InputError, match=message):
            stored(*given)
    else:
        assert stored(*given).warnings == ()
        with pytest.raises(InputError, match="no request has an amount of 'seats'"):
            stored(*given, limits={"seats": 4})
