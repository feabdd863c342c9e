import datetime as dt
import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

from stackroute import Clock, InputError, InputWarning, Vehicle, read, write_problem

CLEAN = """\
id,pickup_x,pickup_y,pickup_early,delivery_x,delivery_y,delivery_late,delivery_service,size,weight,goods
Köln,1.5,0,08:00,3,4,09:30,10,0.25,1200,frozen
7,2,-1,,3,4,,,,,
"""
FLEET = {"depot": "0,0", "speed": 30}
HEAD = "id,pickup_x,pickup_y,delivery_x,delivery_y"
# The second order of CLEAN leaves its optional cells blank, which test_doubts.py is about.
pytestmark = pytest.mark.filterwarnings("ignore:.*--allow-blanks")


@pytest.fixture
def load(tmp_path):
    def load(text, saved_as="utf-8", **keywords):
        (tmp_path / "orders.csv").write_bytes(text.encode(saved_as))
        return read(tmp_path / "orders.csv", **FLEET | keywords)

    return load


def column(name, *cells, delimiter=","):
    rows = [f"{HEAD},{name}".split(",")] + [[f"r{i}", *"1020", f'"{c}"'] for i, c in enumerate(cells)]
    return "".join(delimiter.join(row) + "\n" for row in rows)


def test_every_column_reaches_the_problem(load, tmp_path):
    problem = load(CLEAN, shift_start="7:00", stacks=2, capacity=4, fixed_cost=5, open_routes=True)
    first, second = problem.requests
    assert (first.id, first.size, first.weight, first.goods) == ("Köln", 0.25, 1200, "frozen")
    assert (first.pickup.window[0], first.delivery.window, first.delivery.service) == (480, (0, 570), 10)
    assert (second.id, second.size, second.pickup.window, second.goods) == ("7", 1, None, None)
    assert first.delivery.location == second.delivery.location
    assert problem.duration(0, problem.location_index[first.delivery.location]) == 10
    (vehicle,) = problem.vehicles
    assert (vehicle.window[0], vehicle.end, vehicle.fixed_cost, vehicle.hold[1].capacity) == (420, None, 5, 2)
    write_problem(problem, tmp_path / "out.json")
    assert read(tmp_path / "out.json") == problem


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((CLEAN, name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        (CLEAN.replace("ö", "o\u0308"), "utf-8"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        ("sep=;\n" + CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1 200"), "cp1252"),
        ("[Draft] Orders, week 9\n\n" + CLEAN.replace("\n", "\n,,,\n\n") + "Total,,,,,,,,1.25\n", "utf-8"),
        (CLEAN.replace("pickup_", "Pick-up ").replace("weight", "WEIGHT (kg)").replace(",", " , "), "utf-8"),
        (CLEAN.replace("08:00", "08:00:00").replace(",10,", ",0:10,").replace(",,,,,", ",N/A,-,,,"), "utf-8"),
        (
            CLEAN.replace("goods", "goods,Unnamed: 11")
            .replace("frozen", 'frozen,"a,\nb"')
            .replace("-1", "−1"),
            "utf-8",
        ),
    ],
)
def test_how_a_file_was_saved_does_not_matter(load, text, encoding):
    assert load(text, encoding).replace(clock=Clock()) == load(CLEAN)


def test_a_doubtful_code_page_can_be_named(load):
    text = CLEAN.replace("Köln", "Łódź")
    with pytest.warns(InputWarning, match=r"cell A2.*--encoding"):
        load(text, "cp1250")
    assert load(text, "cp1250", encoding="cp1250").requests[0].id == "Łódź"


@pytest.mark.parametrize(
    ("cells", "delimiter", "decimal", "weight"),
    [
        (["1.234"], ",", None, 1.234),
        (["1,234", "2,5"], ";", None, 1.234),
        (["1.234", "2,5"], ";", None, 1234),
        (["1,234", "1,000.5"], ",", None, 1234),
        (["1.234,5"], ";", None, 1234.5),
        (["0,234"], ";", None, 0.234),
        (["1,234"], ",", "point", 1234),
        (["1,234"], ",", "comma", 1.234),
    ],
)
def test_a_decimal_mark_is_told_by_its_column_or_the_flag(load, cells, delimiter, decimal, weight):
    assert load(column("weight", *cells, delimiter=delimiter), decimal=decimal).requests[0].weight == weight


@pytest.mark.parametrize(
    ("cells", "minutes"),
    [
        (["8:30 AM", "12:05 AM", "12:05 PM"], [510, 5, 725]),
        (["23:00:30", "01:30:00 +1d"], [1380.5, 1530]),
        (["2027-02-28 23:00", "2027-03-01 01:00"], [1380, 1500]),
        (["01.03.2027 08:00", "02.03.2027 08:00"], [480, 1920]),
        (["12/03/2027 08:00", "13/03/2027 08:00"], [480, 1920]),
        (["03/12/27 8:00 AM", "03/13/27 8:00 PM"], [480, 2640]),
        (["01-Mar-2027 08:00"], [480]),
        (["2027-03-01T08:00:00+01:00"], [480]),
        (["12.5", "90"], [12.5, 90]),
    ],
)
def test_times_come_back_as_they_were_given(load, cells, minutes):
    problem = load(column("pickup_early", *cells))
    assert [request.pickup.window[0] for request in problem.requests] == minutes
    assert [problem.time_text(value) for value in minutes] == cells


def test_dates_follow_their_zone_their_order_and_their_day(load):
    def closings(*cells, **keywords):
        return [r.delivery.window[1] for r in load(column("delivery_late", *cells), **keywords).requests]

    assert closings("2027-03-28T01:00+01:00", "2027-03-28T03:00+02:00") == [60, 120]
    assert closings("2027-03-02T00:30Z", "2027-03-02T00:30+01:00") == [1470, 1410]
    assert closings("03/04/2027 0:00", "04/04/2027 0:01", date_order="mdy") == [0, 31 * 1440 + 1]
    assert closings("2027-03-01", "09:00") == [1439, 540]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (column("weight", "5", "1,234"), r"line 3: cell F3: weight '1,234' is ambiguous.*--decimal"),
        (column("weight", "1.234", delimiter=";"), r"cell F2.*--decimal"),
        (column("pickup_late", "03/04/2027 08:00"), r"cell F2.*--date-order dmy if it is 2027-04-03"),
        (column("pickup_late", "13/04/2027", "04/13/2027"), "cell F3.*no date"),
        (column("pickup_late", "08:00", "90"), "cell F3.*is the number '90'"),
        (column("pickup_late", "08.30"), "colon"),
        (column("pickup_late", "46447.25", "46447.5"), "format it as a date"),
        (f"{HEAD}\nA,1,0,2,0\nTotal,1,0,2,0\n", "row 3: looks like a row of totals"),
        (column("pickup_late", "8:75"), "does not exist"),
        (column("pickup_late", "2027-03-01", "2027-03-02", "9:00"), "cell F4.*needs a date"),
        (column("pickup_late", "2027-03-01 08:00Z", "2027-03-01 09:00"), "needs a time zone"),
        (column("wieght", "1"), "cell F1: 'wieght' is not a known column; did you mean 'weight'"),
        (column("deadline", "1"), "--ignore-columns"),
        (column("size", "-1"), "must not be negative"),
        (column("size", "inf"), "must be a number"),
        (column("ID", "x"), "two columns for id"),
        (f"{HEAD}\nA,1,5,0,2,0\n", "cell F2.*decimal comma"),
        (f"{HEAD}\nA,1,,2,0\n", "cell C2: pickup_y is empty"),
        (f"{HEAD}\nA,1,0,2,0\nA,1,0,2,0\n", "'A' is used in row 2 too"),
        (f'{HEAD}\nA,1,0,2,0\n"B,1,0,2,0\nC,1,0,2,0\n', "line 3: a quotation mark"),
        (f"{HEAD},size\nA,1,0,2,0,3\nB,1,0,2,0", "cut short"),
        (f"{HEAD}\n", "no orders"),
        ("id,pickup_x,pickup_y,delivery_late\nA,1,2,3\n", "delivery_location are missing"),
        ("id,pickup_location,delivery_location\nA,a,b\n", "cell B2.*'a' has no coordinates"),
        (CLEAN.replace("delivery_late", "pickup_late").replace("09:30", "02:00"), r"02:00 \+1d"),
    ],
)
def test_an_error_names_its_cell_and_its_remedy(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"depot": None}, "--depot"),
        ({"depot": "1,2,3"}, "depot must be X,Y"),
        ({"speed": None}, "--speed"),
        ({"shift_end": "soon"}, "--shift-end must be like"),
        ({"incompatible": ["frozn,hot"]}, "did you mean 'frozn'"),
        ({"encoding": "hex"}, "not known"),
        ({"fleet": {"vehicle": []}}, "did you mean 'vehicles'"),
        ({"fleet": [{"capacty": 3}]}, "did you mean 'capacity'"),
        ({"fleet": [{"compartments": [{"id": "a", "acess": "lifo"}]}]}, "did you mean 'access'"),
        ({"fleet": [{"window": [0, 600]}]}, "window is the number"),
    ],
)
def test_a_bad_fleet_is_explained(load, keywords, message):
    with pytest.raises(InputError, match=message):
        load(CLEAN, **keywords)


def test_columns_are_renamed_or_left_out_and_goods_take_the_spelling_of_the_rules(load):
    text = CLEAN.replace("size", "Pallets").replace("weight", "Price")
    problem = load(text, column=["pallets=size"], ignore_columns="price", incompatible=["FROZEN,hot"])
    assert (problem.requests[0].size, problem.requests[0].weight, problem.requests[0].goods) == (
        0.25,
        0,
        "FROZEN",
    )


def test_records_and_frames_read_like_the_file(load):
    frame = pd.read_csv(io.StringIO(CLEAN))
    typed = frame.assign(pickup_early=[dt.time(8), pd.NaT], size=np.float32([0.25, np.nan]))
    for table in (frame, frame.to_dict("records"), frame.convert_dtypes(), typed.set_index("id")):
        assert read(table, **FLEET) == load(CLEAN).replace(name="")
    stamped = read(frame.assign(pickup_early=pd.to_datetime(["2027-03-01 08:00", None])), **FLEET)
    assert stamped.time_text(stamped.requests[0].delivery.window[1]) == "2027-03-01 09:30"
    with pytest.raises(InputError, match="row 1: size must be a number"):
        read(frame.assign(size=[1, "big"]), **FLEET)
    with pytest.raises(InputError, match="list of dicts"):
        read(7)


def workbook(path, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Monday")
    for row in (
        ["Orders"],
        CLEAN.split()[0].split(","),
        ["Köln", 1.5, 0, dt.time(8), 3, 4, "09:30", dt.timedelta(minutes=10), "0.25", 1200, "frozen"],
        [7.0, 2, -1, None, 3, 4],
    ):
        sheet.append(row)
    change(sheet)
    book.save(path / "orders.xlsx")
    return path / "orders.xlsx"


def test_a_workbook_reads_like_the_file(load, tmp_path):
    assert read(workbook(tmp_path), **FLEET) == load(CLEAN)
    merged = read(workbook(tmp_path, lambda sheet: sheet.merge_cells("G3:G4")), **FLEET)
    assert merged.requests[1].delivery.window == (0, 570)
    dated = read(workbook(tmp_path, lambda sheet: sheet.cell(3, 7, dt.date(2027, 3, 1))), **FLEET)
    assert dated.requests[0].delivery.window == (0, 1439)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda sheet: sheet.cell(4, 9, "=1+1"), "sheet 'Monday', cell I4: size is a formula without"),
        (lambda sheet: sheet.cell(3, 9, "4.200"), "cell I3.*--decimal"),
        (lambda sheet: sheet.cell(4, 11, "#N/A"), "cell K4: goods holds the error #N/A"),
        (lambda sheet: sheet.parent.copy_worksheet(sheet), "--sheet"),
    ],
)
def test_a_workbook_hides_nothing(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        read(workbook(tmp_path, change), **FLEET)


def test_a_damaged_workbook_is_refused(tmp_path):
    path = workbook(tmp_path)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        read(path, **FLEET)


NAMED = [{"id": "A", "pickup_location": "mill", "delivery_location": 12}]
MATRIX = "Road km\n;12;Yard;spare;Mill\nMill;1,5;2;9;\nYard;3;0;9;4\n12;0;5;9;6\n"


def test_a_matrix_is_read_by_its_labels(tmp_path):
    (tmp_path / "km.csv").write_text(MATRIX)
    problem = read(NAMED, depot="yard", distances=tmp_path / "km.csv")
    assert [place.id for place in problem.locations] == ["yard", "mill", "12"]
    assert problem.distances.tolist() == [[0, 4, 3], [2, 0, 1.5], [5, 6, 0]]
    names = ["yard", "mill", 12]
    frame = pd.DataFrame(problem.distances, names, names)
    assert read(NAMED, depot="yard", durations=frame) == problem.replace(durations=problem.distances)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\nMill", "\nMil", "no row for 'mill'; did you mean 'Mil'"),
        ("1,5", "", "cell B3: the distance from 'mill' to '12' is empty"),
        ("spare", "Yard", "given twice"),
        ("9;6", "9;6;7", "more entries"),
    ],
)
def test_a_bad_matrix_is_explained(tmp_path, old, new, message):
    (tmp_path / "km.csv").write_text(MATRIX.replace(old, new))
    with pytest.raises(InputError, match=message):
        read(NAMED, depot="yard", distances=tmp_path / "km.csv")


def test_a_fleet_is_the_same_from_toml_json_and_python(load, tmp_path):
    (tmp_path / "fleet.toml").write_text(
        '[[Vehicles]]\nid = "van"\nstart = [0, 0]\nopen_route = true\nwindow = [07:00:00, inf]\ncount = 2\n'
    )
    van = {"id": "van", "start": "0,0", "end": None, "window": ["7:00", None], "count": 2}
    (tmp_path / "fleet.json").write_text(json.dumps({"vehicles": [van]}))
    for fleet in (tmp_path / "fleet.toml", tmp_path / "fleet.json", [van]):
        assert load(CLEAN, depot=None, fleet=fleet).vehicles == (
            Vehicle("van", "depot", None, 2, (420, None)),
        )


def test_the_options_of_orders_are_not_ignored_elsewhere():
    with pytest.raises(InputError, match="--depot is for a list of orders"):
        read("R00", depot="0,0")


def test_an_order_numbered_with_a_hash_is_no_comment(load):
    assert load(CLEAN + "# week 12\n") == load(CLEAN)
    with pytest.raises(InputError, match="cell B4: pickup_x is empty"):
        load(CLEAN + "#1001,,,,,,,,3\n")


def test_two_spellings_of_a_location_share_the_empty_diagonal(tmp_path):
    (tmp_path / "km.csv").write_text(MATRIX)
    orders = [*NAMED, {"id": "B", "pickup_location": "MILL", "delivery_location": 12}]
    problem = read(orders, depot="yard", distances=tmp_path / "km.csv")
    assert problem.distance(*(problem.location_index[name] for name in ("mill", "MILL"))) == 0


def test_a_fleets_code_page_matters_only_outside_its_comments(load, tmp_path):
    fleet = tmp_path / "fleet.toml"
    fleet.write_bytes(b'# Zo\xeb\n[[vehicles]]\nid = "van"\n')
    assert load(CLEAN, fleet=fleet).vehicles[0].id == "van"
    fleet.write_bytes(b'[[vehicles]]\nid = "5 m\xb3"\n')
    with pytest.warns(InputWarning, match=r"fleet\.toml, line 2.*--encoding"):
        assert load(CLEAN, fleet=fleet).vehicles[0].id == "5 m³"
    fleet.write_text("[[vehicles]]\nwindow = [7:00, 9:00]\n")
    with pytest.raises(InputError, match=r"fleet\.toml, line 2.*a clock time needs quotes"):
        load(CLEAN, fleet=fleet)
