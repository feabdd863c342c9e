"""Units and forms of time that a file hints at, outside the usual places."""

import openpyxl
import pandas as pd
import pytest

from stackroute import InputError, InputWarning, read

HEAD = "id,pickup_x,pickup_y,delivery_x,delivery_y"
CLOCK = {"pickup_early": ["08:00"]}


@pytest.mark.parametrize("heading", ["重量(吨)", "Peso, tonnellate", "WeightInTonnes", "Weight (TNE)"])
def test_tonnes_in_other_words(orders, heading):
    problem = orders({heading: [12]}, column={heading: "weight"}, max_weight="24000kg")
    assert problem.vehicles[0].max_weight == 24


@pytest.mark.parametrize("heading", ["Hora de carga", "작업 시간", "Dock (brutto)"])
def test_a_word_for_time_is_no_unit(orders, heading):
    problem = orders(CLOCK | {heading: [20]}, column={heading: "pickup_service"}, speed=50)
    assert problem.requests[0].pickup.service == 20


def test_tonnage_is_a_doubt(doubted):
    doubted("taken to be in t", {"Tonnage": [12]}, column={"Tonnage": "weight"}, max_weight=24000)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Погрузка, ч", 1.5),
        ("Czas (godz.)", 1.5),
        ("Dock (ms)", 5400000),
        ("Dock", "1:30 h"),
        ("Dock", "1:30hrs"),
    ],
)
def test_durations_in_other_words(orders, heading, cell):
    problem = orders(CLOCK | {heading: [cell]}, column={heading: "pickup_service"}, speed=50)
    assert problem.requests[0].pickup.service == 90


@pytest.mark.parametrize(("name", "unit"), [("weight", "kg"), ("pickup_service", "min"), ("size", None)])
def test_an_unknown_word_in_a_number_format_is_a_doubt(tmp_path, name, unit):
    book = openpyxl.Workbook()
    book.active.append([*HEAD.split(","), name])
    book.active.append(["A", 0, 0, 1, 0, 12])
    book.active["F2"].number_format = '0" cwt"'
    book.save(path := tmp_path / "orders.xlsx")
    if unit:
        with pytest.raises(InputError, match=rf"cell F2: {name} is shown with 'cwt'.*={name} \({unit}\)"):
            read(path, depot="0,0", strict=True)
    assert read(path, depot="0,0", strict=True, column=unit and {name: f"{name} ({unit})"}).requests


def test_a_unit_in_the_title_is_a_doubt(table):
    with pytest.raises(InputError, match=r"cell F2: weight has no unit.*'weight=weight \(t\)'"):
        table("All weights in tonnes", f"{HEAD},weight", "A,0,0,1,0,12", max_weight=24000)
    assert table(
        "All weights in tonnes", f"{HEAD},weight (t),size", "A,0,0,1,0,12,3", max_weight="24t"
    ).requests
    assert table("24 t trucks in Leeds", f"{HEAD},weight", "A,0,0,1,0,12", max_weight=24000).requests


@pytest.mark.parametrize(
    ("cells", "minutes"),
    [(["083000", "120000"], [510, 720]), ([83000, 143000], [510, 870]), ([8.3, 12], [510, 720])],
)
def test_clock_times_with_seconds_or_a_lost_zero(orders, doubted, cells, minutes):
    doubted("look like clock times", {"delivery_late": cells})
    problem = orders({"delivery_late": cells}, clock_times=True, speed=50)
    assert [request.delivery.window[1] for request in problem.requests] == minutes


@pytest.mark.parametrize("cells", [[54000, 72000], [100000, 200000], [8.25, 9.5], [1440, 1440]])
def test_seconds_and_decimal_hours_are_no_clock_times(orders, cells):
    assert orders({"delivery_late": cells}).clock is None


def test_nine_to_five_is_not_taken_for_a_zone_in_silence(doubted):
    doubted("looks like a range", {"delivery_early": ["13/03/2027 09:00-05:00"]}, speed=50)


def test_a_daily_shift_across_summer_time_is_a_doubt(doubted):
    times = {"pickup_early": ["2027-03-27T15:00:00+01:00"], "delivery_late": ["2027-03-29T12:00:00+02:00"]}
    doubted("--shift-start.*several zones", times, speed=50, shift_start="06:00", shift_end="20:00")


def test_ride_times_that_look_like_hours_are_a_doubt(orders, doubted):
    doubted(r"cell G2: max_ride_time has no unit.*\(h\)", CLOCK | {"max_ride_time": [2]}, speed=50)
    assert orders(CLOCK | {"max_ride_time (min)": [2]}, speed=50).requests[0].max_ride_time == 2


def test_travel_times_that_look_like_seconds_are_a_doubt():
    order = {"id": "A", "pickup_location": "a", "delivery_location": "b", "delivery_late": "09:00"}
    matrix = pd.DataFrame([[0, 1800], [1800, 0]], index=[*"ab"], columns=[*"ab"])
    with pytest.warns(InputWarning, match="takes 30 hours; put seconds or minutes"):
        read([order], depot="a", durations=matrix)
    assert (
        read([order], depot="a", durations=matrix.rename_axis("seconds"), strict=True).durations[0][1] == 30
    )
    assert read([order], depot="a", durations=matrix / 60, strict=True).durations[0][1] == 30


def test_a_split_of_one_that_may_mean_yes_is_a_doubt(orders, doubted):
    doubted("'1' is read as parts of size 1; write yes", {"size": [3, 3], "split": [1, 0]})
    doubted("'1' is read as parts of size 1", {"size": [101], "split": [1]})
    assert len(orders({"size": [3], "split": [1]}).requests) == 3


@pytest.mark.parametrize("rate", ["€30/h", "30 EUR/h", "$30 per hour"])
def test_a_currency_is_passed_over(orders, rate):
    problem = orders(CLOCK | {"Penalty (EUR)": [50]}, speed=50, cost_per_duration=rate)
    assert (problem.requests[0].penalty, problem.vehicles[0].cost_per_duration) == (50, 0.5)


def test_allowed_vehicles_may_be_a_list():
    order = {"id": "A", "delivery_x": 1, "delivery_y": 1, "vehicles": ["a", 7]}
    problem = read([order], depot=(0, 0), fleet=[{"id": name} for name in "ab7"], strict=True)
    assert problem.requests[0].vehicles == ("a", "7")
