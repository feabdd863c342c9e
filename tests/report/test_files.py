import csv
import json
import sys
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

from stackroute import InputError, Location, Result, UnsupportedError
from stackroute.cli.result_text import result_text
from stackroute.problem.clock import Clock
from stackroute.report import write_report
from stackroute.report.checking import checked
from tests.report.cases import HOSTILE_NAMES, line_case, shuttle_case


@pytest.fixture
def written(tmp_path):
    def write(suffix, problem, result):
        write_report(problem, result, tmp_path / f"plan{suffix}")
        return tmp_path / f"plan{suffix}"

    return write


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_row_a_stop(written):
    rows = csv_rows(written(".csv", *line_case()))
    assert " ".join(row["route"] + row["request"] for row in rows) == "1A 1B 1C 1A 1B 1C 2D 2D E"
    assert [row["load"] for row in rows[:6]] == ["0.1", "0.3", "2.3", "2.2", "2", "0"]
    assert rows[3] == {
        **{"route": "1", "vehicle": "D", "stop": "4", "action": "delivery", "request": "A"},
        **{"location": "at D", "compartment": "C", "arrival": "30", "start": "30", "end": "53"},
        **{"early": "30", "late": "40", "distance": "1", "size": "0.1", "weight": "5", "goods": "B"},
        **{"load": "2.2", "load_weight": "0", "compartment_size": "2.3", "rehandled": "C,B"},
        "rehandle_time": "22",
    }
    assert rows[-1]["action"] == "unserved"


def test_times_come_back_in_the_form_given(written):
    problem, result = line_case(clock=Clock("%d/%m/%Y %H:%M", "2027-03-01"))
    assert csv_rows(written(".csv", problem, result))[0]["start"] == "01/03/2027 00:20"


def test_no_csv_cell_starts_a_formula(written):
    path = written(".csv", *line_case(["=1+1", " @SUM(A1)", "é;-2\r\n", "\t+3"]))
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    names = [row["request"] for row in csv_rows(path)]
    assert [*names[:3], names[6]] == ["'=1+1", "' @SUM(A1)", r"é;'-2\r\n", r"\t+3"]


def test_a_workbook_holds_numbers_and_text_and_no_formula(written):
    path = written(".XLSX", *line_case(["=1+1", "007", "bell\a\u00a0\u200c", "#N/A"]))
    book = openpyxl.load_workbook(path)
    header, *rows = book["Stops"].values
    first = dict(zip(header, rows[0], strict=True))
    assert (first["request"], first["goods"], first["start"], first["size"]) == ("=1+1", "007", 20, 0.1)
    assert first["compartment"] == "bell\\x07\u00a0\u200c"
    assert len(rows) == 9
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert b"<f>" not in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
    assert "=1+1 is no reason" in [line for (line,) in book["Summary"].values]


def test_geojson_has_routes_stops_depots_and_what_is_unserved(written):
    features = json.loads(written(".geojson", *line_case()).read_text())["features"]
    kinds = [feature["properties"]["kind"] for feature in features]
    assert kinds == ["route"] * 2 + ["stop"] * 8 + ["depot"] + ["unserved"] * 2
    assert features[1]["geometry"] == {"type": "LineString", "coordinates": [[0, 0], [1, 0], [2, 0]]}


def test_geojson_puts_longitude_first_and_takes_the_short_way(written):
    places = [Location("Suva", 0, 0, lat=-18, lon=178), Location("Apia", 1, 1, lat=-14, lon=188)]
    line, pickup, *_ = json.loads(written(".geojson", *shuttle_case(places)).read_text())["features"]
    assert pickup["geometry"]["coordinates"] == [-172, -14]
    assert line["geometry"]["type"] == "MultiLineString"
    there, beyond, back = line["geometry"]["coordinates"]
    assert (there, beyond) == ([[178, -18], [180, -17.2]], [[-180, -17.2], [-172, -14], [-180, -17.2]])
    assert back[:2] == [[180, -17.2], [178, -18]]


@pytest.mark.parametrize(
    ("start", "stop", "parts"),
    [
        (-179, 179, [[-179, -180], [180, 179, 180], [-180, -179, -179]]),
        (359.9, 0.1, [[-0.1, 0.1, -0.1, -0.1]]),
        (179, -180, [[179, 180, 179, 179]]),
        (180, 181.1, [[-180, -178.9, -180, -180]]),
        (-80, 80, [[-80, 80, -80, -80]]),
    ],
)
def test_geojson_cuts_a_line_only_where_it_crosses_the_antimeridian(written, start, stop, parts):
    places = [Location("here", lat=0, lon=start), Location("there", lat=2, lon=stop)]
    line = json.loads(written(".geojson", *shuttle_case(places)).read_text())["features"][0]["geometry"]
    assert line["type"] == ("LineString" if len(parts) == 1 else "MultiLineString")
    lines = [line["coordinates"]] if len(parts) == 1 else line["coordinates"]
    assert [[lon for lon, _ in part] for part in lines] == parts


def test_each_route_is_shown_against_the_limits_of_its_vehicle(written):
    problem, result = line_case()
    truck, van = problem.vehicles
    problem = problem.replace(vehicles=[truck, van.replace(max_distance=2.5, max_stops=6)])
    phrase = "distance 2 of at most 2.5, number of stops 2 of at most 6"
    assert written(".html", problem, result).read_text(encoding="utf-8").count("Limits: ") == 1
    assert phrase in written(".html", problem, result).read_text(encoding="utf-8")
    summary = openpyxl.load_workbook(written(".xlsx", problem, result))["Summary"]
    assert (f"Route 2: van: {phrase}",) in summary.values
    assert f"Route 2: van\n  limits: {phrase}\n" in result_text(problem, checked(problem, result))


def test_geojson_names_the_location_without_coordinates(written):
    case = shuttle_case([Location("a", lat=1, lon=2), Location("b")], distances=[[0, 1], [1, 0]])
    with pytest.raises(InputError, match="location 'b' has no lat and lon"):
        written(".geojson", *case)


@pytest.mark.filterwarnings("error::UserWarning", "ignore::DeprecationWarning")
def test_names_stay_text_in_an_svg(written):
    names = [HOSTILE_NAMES[0], r"$\frac{$", "漢\x00", "_x"]
    root = ElementTree.parse(written(".svg", *line_case(names))).getroot()
    texts = {text.strip() for text in root.itertext()}
    assert {names[0], r"1.2 pickup $\frac{$", r"1.3 pickup 漢\x00", "bound"} <= texts
    assert not [element for element in root.iter() if element.tag.endswith("script")]


def test_a_png_of_many_stops_and_of_none(written):
    problem, plan = shuttle_case([Location(str(at), at % 7, at // 7) for at in range(45)])
    for result in (plan, Result("infeasible", reasons=["too large"] * 9)):
        assert written(".png", problem, result).read_bytes().startswith(b"\x89PNG")


def test_without_matplotlib_the_extra_is_named(written, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(UnsupportedError, match=r"stackroute\[plots\]"):
        written(".png", *line_case())
