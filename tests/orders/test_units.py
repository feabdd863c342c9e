"""Units in headings, cells, fleets, matrices and flags."""

from pathlib import Path

import pandas as pd
import pytest

from stackroute import InputError, InputWarning, read, solve
from stackroute.cli import run

CLOCK = {"pickup_early": ["08:00"], "delivery_late": ["09:00"]}
NAMED = {"id": "A", "pickup_location": "a", "delivery_location": "b"}


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [
        *(
            (f"Pickup service{unit}", "1,5", 90)
            for unit in (" (h)", "[hrs]", " {Hours}", "_h", " in hours", ", h")
        ),
        *(
            (f"pickup_service{unit}", 90, 1.5)
            for unit in (" (s)", " <sec>", "_seconds", "/s", " (in seconds)")
        ),
        ("PickupServiceHours", 2, 120),
        ("Pickup service time (hour(s))", 2, 120),
        ("Pickup service \uff08h\uff09", 2, 120),
        ("Pickup service (min)", 2, 2),
        ("Pickup service (h)", "0:20", 20),
        ("Pickup service (h)", "20 min", 20),
        ("Pickup service (hh:mm)", "1:20", 80),
        ("Pickup service (h:mm)", 15, 15),
        *(
            ("pickup_service", cell, 90)
            for cell in ("1.5 h", "1,5h", "5400 s", "90 (min)", "1h30", "1 h 30 min")
        ),
    ],
)
def test_a_service_time_is_converted_to_minutes(orders, heading, cell, minutes):
    for column in (None, {heading: "pickup_service"}):
        assert (
            orders(CLOCK | {heading: [cell]}, speed=50, column=column).requests[0].pickup.service == minutes
        )


@pytest.mark.parametrize(
    ("renaming", "minutes"),
    [
        ("Hours=pickup_service", 120),
        ("Hrs at dock=pickup_service", 120),
        ("Loading (h) at dock=pickup_service", 120),
        ("Dock=pickup_service (h)", 120),
        ("Rush hour loading=pickup_service", 2),
        ("Driver's time=pickup_service", 2),
        ("Services=pickup_service", 2),
    ],
)
def test_a_renamed_column_keeps_its_unit(orders, renaming, minutes):
    problem = orders(CLOCK | {renaming.partition("=")[0]: [2]}, speed=50, column=[renaming])
    assert problem.requests[0].pickup.service == minutes


def test_an_hour_and_a_half_of_loading_misses_a_deadline_in_an_hour(orders):
    assert solve(orders(CLOCK | {"Pickup service (h)": ["1,5"]}, speed=50)).status == "infeasible"


def test_hours_without_any_times_bring_a_clock(orders):
    problem = orders({"Pickup service (h)": [2]}, speed=60)
    assert (problem.requests[0].pickup.service, problem.duration(0, 1)) == (120, 1)


def test_plain_times_with_a_unit_set_the_unit_of_all(orders):
    columns = {"pickup_early (h)": [8], "delivery_late [min]": [570], "pickup_service": ["15 min"]}
    (request,) = orders(columns, speed=50).requests
    assert (request.pickup.window[0], request.delivery.window[1], request.pickup.service) == (8, 9.5, 0.25)


@pytest.mark.parametrize(
    ("columns", "keywords", "message"),
    [
        ({"delivery_late": [9], "pickup_service (h)": [1]}, {}, "is in h, but the times have no unit"),
        ({"delivery_late": [9], "pickup_service (min)": [15]}, {}, "is in min, but the times have no unit"),
        ({"delivery_late (h)": [9], "pickup_service": [15]}, {}, "cell G2.*taken to be in h"),
        ({"delivery_late (min)": [480]}, {"speed": 50}, "--speed.*distance per min.*50km/h"),
        ({"Dock (shifts)": [1]}, {"column": ["Dock=pickup_service"]}, "'shifts' is not a known unit"),
        ({"Dock (min:sec)": [15]}, {"column": ["Dock=pickup_service"]}, "not a known unit"),
        ({"Dock (hhmm)": [130]}, {"column": ["Dock=pickup_service"]}, "not a known unit"),
        ({"Weight (stone)": [1]}, {}, "'stone' is not a known unit"),
        ({"Weight (kg per pallet)": [1]}, {}, "not a known unit"),
        ({"pickup_service": ["1 h", "2"]}, {"speed": 1}, "cell F3.*others are in h"),
        ({"pickup_service (min)": ["1:30"]}, {"speed": 1}, "read as hours and minutes"),
        ({"weight": ["1200 kg", "800"]}, {}, "cell F3.*taken to be in kg"),
        ({"Weight (tons)": [12]}, {"max_weight": "24000kg"}, "short tons"),
        ({"Weight (t)": [12, 14]}, {"max_weight": 24000}, "--max-weight has no unit.*in t.*24000kg"),
        ({"Weight (lb)": [12000]}, {"max_weight": 24000}, "taken to be in lb"),
        ({"Weight (kg)": [12000]}, {"max_weight": 24}, "taken to be in kg"),
        ({"Size (m³)": [5]}, {"capacity": 12000}, "--capacity has no unit.*12000l"),
        ({"Size (m3)": ["0,05"]}, {"capacity": 150}, "taken to be in m3"),
        ({"Size [l]": [5000]}, {"stacks": 2, "stack_capacity": 12}, "--stack-capacity has no unit"),
        ({"Weight (t)": [12]}, {"fleet": [{"max_weight": 24000}] * 3}, "vehicle 'vehicle 1': max_weight"),
        ({"weight": [12000]}, {"max_weight": "24t"}, "is in t, but the orders' weights have no unit"),
        ({"weight": [1]}, {"capacity": "12m3"}, "is in m3, but the orders' sizes have no unit"),
        ({"weight": [1]}, {"max_distance": "12mi"}, "is in mi, but the distances have no unit"),
    ],
)
def test_a_unit_on_one_side_only_is_a_doubt(doubted, columns, keywords, message):
    doubted(message, columns, **keywords)


@pytest.mark.parametrize(
    ("heading", "cells", "limit", "weights", "converted"),
    [
        ("Weight (t)", [12, 14], "24000kg", [12, 14], 24),
        ("Weight (t)", [12, 14], 24, [12, 14], 24),
        ("Weight (kg)", [1200], 24000, [1200], 24000),
        ("weight_kg", [1200], "1.1 t", [1200], 1100),
        ("Weight (1000 kg)", [2], "3 500 kg", [2], 3.5),
        ("Weight [lbs]", [100], "45,359237 KG", [100], 100),
        ("Weight (g)", [500], "2kg", [500], 2000),
        ("Weight (gross kg)", ["1,2 t", 800], "3t", [1200, 800], 3000),
        ("weight", ["1200 kg", "0,8 tonnes", "900kg", 0], "3t", [1200, 800, 900, 0], 3000),
        ("weight", ["1.200 kg", "0,5 kg"], "3t", [1200, 0.5], 3000),
    ],
)
def test_weights_and_their_limit_come_in_one_unit(orders, heading, cells, limit, weights, converted):
    for keywords in ({"max_weight": limit}, {"fleet": [{"max_weight": limit}]}):
        problem = orders({heading: cells}, **keywords)
        assert [request.weight for request in problem.requests] == weights
        assert problem.vehicles[0].max_weight == converted


def test_every_limit_of_a_fleet_takes_a_unit(orders, tmp_path):
    (tmp_path / "fleet.toml").write_text(
        'speed = "30 mph"\n[[vehicles]]\ncapacity_m3 = 12\nrehandle_time = "30 s"\nmax_distance = "2 km"\n'
        'max_stops = 4\ncompartments = [{id = "a", capacity = "7 m³", min_capacity = "5 hl"}]\n'
    )
    row = dict.fromkeys(["id", "pickup_x (m)", "pickup_y", "delivery_y", "delivery_x (km)"], 1)
    row |= {"Size (litres)": 7000, "pickup_early": "08:00"}
    problem = read([row], depot="0,0", fleet=tmp_path / "fleet.toml", strict=True)
    (vehicle,) = problem.vehicles
    assert (vehicle.capacity, vehicle.hold[0].capacity, vehicle.hold[0].min_capacity) == (12000, 7000, 500)
    assert (vehicle.rehandle_time, vehicle.max_distance, vehicle.max_stops) == (0.5, 2000, 4)
    assert (problem.speed, problem.locations[2].x) == (48280.32, 1000)


def test_a_flag_with_a_unit_settles_the_doubt_of_the_fleet(orders):
    problem = orders({"Weight (t)": [12]}, fleet=[{"max_weight": 24000}], max_weight="24000kg")
    assert problem.vehicles[0].max_weight == 24


@pytest.mark.parametrize(
    ("columns", "keywords", "message"),
    [
        ({"size": ["3 pallets", "2 m3"]}, {}, "cell F3.*cannot be converted"),
        ({"Size (pallets)": [3]}, {"capacity": "12m3"}, "--capacity is in m3, which cannot be converted"),
        ({"weight": ["3 l"]}, {}, "a unit of mass"),
        ({"weight": [800, 900, "1 t"]}, {}, "cell F2.*has no unit"),
        ({"weight": [1]}, {"max_weight": "24.000kg"}, "ambiguous"),
        ({"weight": [1]}, {"max_weight": -1}, "^max_weight must be greater"),
        ({"weight": [1]}, {"speed": "5 kg"}, "such as km/h"),
        (
            {"size": [1]},
            {"fleet": [{"compartments": [{"id": "a", "capacity": "big"}]}]},
            r"compartments\[0\].capacity",
        ),
    ],
)
def test_units_that_do_not_go_together_are_refused(orders, columns, keywords, message):
    with pytest.raises(InputError, match=message):
        orders(columns, **keywords)


def test_one_of_two_columns_that_differ_in_their_unit_is_left_out(orders):
    problem = orders({"Weight (lb)": [22], "Weight (kg)": [10]}, ignore_columns="weight (lb)")
    assert problem.requests[0].weight == 10


@pytest.mark.parametrize(
    "matrix",
    [
        "seconds,a,b\na,0,1800\nb,5400,0\n",
        "from/to (h),a,b\na,0,0.5\nb,1.5,0\n",
        "Travel time in hours\n,a,b\na,0,0.5\nb,1.5,0\n",
        "duration_s;a;b\na;;1800\nb;1:30;\n",
        ",a,b\na,0,1800 s\nb,1.5 h,0\n",
        "Rush hour at 50 km/h\n,a,b\na,0,30\nb,90,0\n",
    ],
)
def test_a_matrix_of_durations_is_converted_to_minutes(tmp_path, matrix):
    (tmp_path / "m.csv").write_text(matrix)
    problem = read([NAMED | {"pickup_early": "08:00"}], depot="a", durations=tmp_path / "m.csv", strict=True)
    assert problem.durations.tolist() == [[0, 30], [90, 0]]


def test_a_unit_that_is_only_hinted_at_is_not_applied(tmp_path):
    (tmp_path / "seconds.csv").write_text(",a,b\na,0,30\nb,90,0\n")
    with pytest.warns(InputWarning, match="'seconds' suggests s"):
        assert read([NAMED], depot="a", durations=tmp_path / "seconds.csv").durations[1, 0] == 90


def test_speed_and_range_follow_the_unit_of_the_distances():
    frame = pd.DataFrame([[0, 25000], [25000, 0]], ["a", "b"], ["a", "b"]).rename_axis("metres")
    keywords = {"depot": "a", "distances": frame, "strict": True}
    problem = read([NAMED | {"pickup_early": "08:00"}], speed="50km/h", max_distance="60 km", **keywords)
    assert (problem.duration(0, 1), problem.vehicles[0].max_distance) == (30, 60000)
    with pytest.raises(InputError, match="--speed has no unit, and is taken as m per h"):
        read([NAMED | {"pickup_early": "08:00"}], speed=50, **keywords)


def test_the_flags_take_units_and_route_limits(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("o.csv").write_text("id,pickup_lat,pickup_lon,delivery_lat,delivery_lon,Weight (t)\nA,1,1,2,2,12\n")
    flags = (
        "convert o.csv -o p.json --depot 1,1 --strict --max-weight 24000kg --max-distance 100mi --max-stops 6"
    )
    assert run([*flags.split(), "--speed", "5e1"]) == 0
    (vehicle,) = read("p.json").vehicles
    assert (vehicle.max_weight, vehicle.max_distance, vehicle.max_stops) == (24, 160.9344, 6)
    assert read("p.json", max_distance=5, max_stops=2).vehicles == (
        vehicle.replace(max_distance=5, max_stops=2),
    )
    with pytest.warns(InputWarning, match="weights have no unit"):
        read("p.json", max_weight="24t")
