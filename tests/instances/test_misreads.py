"""Input that could pass for another problem than the one meant."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from stackroute import InputError, Location, Problem, Request, Vehicle, Visit, read
from stackroute.parsing.decoding import decode
from tests.support.samples import SAMPLES

HEADING = "id,pickup_x,pickup_y,delivery_x,delivery_y"


def orders(tmp_path, text):
    (tmp_path / "orders.csv").write_text(text)
    return read(tmp_path / "orders.csv", depot="0,0")


def test_two_stray_quotes_do_not_swallow_the_orders_between_them(tmp_path):
    with pytest.raises(InputError, match="line 2: a quotation mark opens here"):
        orders(tmp_path, f'{HEADING},notes\nA,1,1,2,2,"fragile\nB,1,1,2,2,\nC,1,1,2,2,"heavy\n')
    notes = f'{HEADING},notes\nA,1,1,2,2,"a, b, c,\nd, e, f"\nB,1,1,2,2,"big" box\n'
    assert len(orders(tmp_path, notes).requests) == 2


def test_orders_above_a_wider_heading_are_not_taken_for_a_title(tmp_path):
    with pytest.raises(InputError, match="row 3: heads other columns than row 1"):
        orders(tmp_path, f"{HEADING}\nA,1,1,2,2\n{HEADING},size\nB,1,1,2,2,3\n")


def test_a_workbook_that_libreoffice_calculated_and_saved():
    path = SAMPLES / "libreoffice.xlsx"
    problem = read(path, depot="Yard", durations=path, allow_blanks="size,weight,goods,delivery_service")
    assert problem.clock.origin == "2027-03-01"
    assert problem.durations.tolist() == [[0, 20, 65], [20, 0, 45], [65, 45, 0]]
    assert problem.requests == (
        Request("1001", Visit("Dairy", (1330, 1470), 15), Visit("Shop", (0, 2879), 10), 2, 1225, "chilled"),
        Request(
            "1002", Visit("Dairy", (1920, 1980), 90), Visit("Shop", (0, 4319)), notes={"notes": "two\nlines"}
        ),
    )


def test_a_duration_that_lost_its_format_is_not_taken_for_minutes():
    row = {"id": 1, "pickup_location": "a", "delivery_location": "b", "pickup_late": "09:00"}

    def with_times(service, way_back):
        durations = pd.DataFrame([[0, dt.time(0, 20)], [way_back, 0]], index=["a", "b"], columns=["a", "b"])
        return read([row | {"pickup_service": service}], depot="a", durations=durations)

    assert with_times(1 / 3, 0.125).requests[0].pickup.service == 1 / 3
    with pytest.raises(InputError, match=r"pickup_service is 0\.0069444, which looks like .* 0:10"):
        with_times(10 / 1440, 20)
    with pytest.raises(InputError, match=r"from 'b' to 'a' is 0\.03125, which looks like .* 0:45"):
        with_times(10, 45 / 1440)


def test_a_fleet_file_in_the_place_of_the_orders_is_named():
    with pytest.raises(InputError, match="give a fleet file with --fleet"):
        read(SAMPLES.parents[2] / "examples" / "reefer" / "fleet.toml")


def test_a_fleet_gives_a_location_one_place():
    rows = [{"id": 1, "pickup_location": "a", "delivery_location": "a"}]
    here, there = ({"id": "a", "x": x, "y": 0} for x in (0, 1))
    assert read(rows, fleet={"depot": "a", "locations": [there, there]}).locations[0].x == 1
    with pytest.raises(InputError, match="location 'a': id is used twice"):
        read(rows, fleet={"depot": "a", "locations": [here, there]})


def test_a_clock_time_stays_on_the_day_of_the_dates_in_any_zone():
    row = dict.fromkeys(HEADING.split(","), 1)
    row |= {"pickup_early": "2027-03-02T08:00Z", "pickup_late": "09:00"}
    row |= {"delivery_early": "2027-03-02T00:30+02:00"}
    opens, closes = read([row], depot="0,0", speed=1).requests[0].pickup.window
    assert closes - opens == 60


@pytest.mark.parametrize(
    "matrix", [np.ma.masked_all((1, 1)), np.zeros((1, 1), "m8[ns]"), np.ones((1, 1)) * 1j], ids=range(3)
)
def test_an_array_of_other_things_than_numbers_is_no_matrix(matrix):
    with pytest.raises(InputError, match="plain numbers"):
        Problem([Location("a")], [], [Vehicle("v", "a")], distances=matrix)


def test_a_message_shows_any_value_and_key_safely():
    with pytest.raises(InputError, match="size"):
        Request("A", "a", "b", size=10**5000)
    with pytest.raises(InputError) as raised:
        Request("A", "a", "b", **{"\x1b[2J": 1})
    assert str(raised.value).isprintable()
    with pytest.raises(InputError, match=r"'\\x1b': cannot be read"):
        read("\x1b")


def test_the_code_page_of_a_large_file_is_told_from_its_words():
    text = "Café de la Gare, entrepôt à Orléans\n" + "12.5;" * 20
    small, large = (decode((text + "12.5;" * count).encode("cp1252")) for count in (0, 250_000))
    assert (large.text[: len(text)], large.doubt is None) == (small.text, small.doubt is None)
