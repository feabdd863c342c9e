"""The rules of a working day in every output."""

import csv
import io
import json
import re

import pytest
from openpyxl import load_workbook

from stackroute import Plan, Problem, Route, Stop, html_report, inspect_plan, read_plan, write_report
from stackroute.cli.result_text import result_text
from stackroute.report.checking import checked
from stackroute.report.itinerary import itineraries
from stackroute.report.stop_rows import COLUMNS
from tests.support.day_plans import planned_day

MARKUP = "<b>ring</b> $x^2$"


def haulier():
    """A day along one road. The truck drives a kilometre a minute, at twice the problem's speed."""
    places = {"yard": (0, 0), "mill": (60, 0), "farm": (60, 90), "shop": (0, 90)}
    problem = Problem(
        [{"id": name, "x": x, "y": y} for name, (x, y) in places.items()],
        [
            {"id": "kit", "notes": {"route": "=1+1"}},
            {
                "id": "oats",
                "delivery": {"location": "mill", "window": (600, 600), "setup": 10, "service": 20},
            },
            {
                "id": "feed",
                "delivery": {
                    "location": "farm",
                    "windows": [(480, 540), (780, 840)],
                    "service": 15,
                    "notes": {"gate": MARKUP},
                },
                "amounts": {"volume": 3},
                "returns": {"volume": 1},
                "max_ride_time": 300,
            },
            {"id": "flour", "pickup": {"location": "mill", "setup": 10, "service": 5}, "delivery": "shop"},
            {"id": "far", "delivery": "shop", "penalty": 7, "notes": {"phone": "+44 1"}},
        ],
        [
            {
                "id": "truck",
                "start": "yard",
                "compartments": [{"id": "deck", "access": "lifo"}, {"id": "belt", "access": "fifo"}],
                "on_board": [
                    {"request": "kit", "compartment": "deck"},
                    {"request": "oats", "compartment": "belt"},
                ],
                "breaks": [{"window": (0, 0), "duration": 360}, {"window": (690, 690), "duration": 45}],
                "speed_factor": 2,
                "max_duration": 480,
                "max_driving": 360,
                "max_stops": 5,
                "limits": {"volume": 4},
                "cost_per_duration": 0.5,
            }
        ],
        speed=30,
        clock={},
    )
    stops = [
        *(Stop(name, "pickup") for name in ("kit", "oats")),
        Stop("feed", "pickup", "deck"),
        Stop("oats", "delivery"),
        Stop("flour", "pickup", "belt"),
        *(Stop(name, "delivery") for name in ("feed", "flour")),
    ]
    return problem, checked(problem, Plan([Route("truck", stops)]))


def written(tmp_path, suffix, problem=None, result=None):
    path = tmp_path / f"plan{suffix}"
    write_report(*((problem, result) if problem else haulier()), path)
    return path


def test_the_terminal_tells_the_whole_day():
    lines = [re.sub(" +", " ", line).strip() for line in result_text(*haulier()).splitlines()]
    assert lines == [
        "Route 1: truck",
        "limits: duration 6 h 45 min of at most 8 h 00 min, driving time 5 h 00 min of at most 6 h 00 min, "
        "number of stops 4 of at most 5, volume 3 of at most 4",
        "travel: speed factor 2",
        "first in, first out: belt",
        "stop action request location start window setup compartment notes",
        "1 on board kit yard deck stays on board; route: =1+1",
        "2 on board oats yard belt",
        "3 load feed yard deck",
        "departure yard 09:00",
        "4 delivery oats mill 10:00 10:00 – 10:00 10 min belt",
        "5 pickup flour mill 10:40 belt",
        "break 11:30 45 min, until 12:15",
        f"6 delivery feed farm 13:00 13:00 – 14:00 deck gate: {MARKUP}",
        "7 delivery flour shop 14:15 belt",
        "end yard 15:45",
        "",
        "Unserved: far (penalty 7)",
        "far: phone: +44 1",
        "",
        "Feasible (not proved optimal): cost 509.5, 1 vehicle, distance 300, 1 request unserved",
        "Cost: distance 300 + duration 202.5 + penalties 7.",
    ]


def test_the_table_has_the_events_and_the_columns_that_the_day_needs(tmp_path):
    rows = list(csv.DictReader(io.StringIO(written(tmp_path, ".csv").read_text("utf-8-sig"))))
    assert tuple(rows[0])[: len(COLUMNS)] == COLUMNS
    assert [row["action"] for row in rows] == [
        *("pickup", "pickup", "pickup", "departure", "delivery", "pickup"),
        *("break", "delivery", "delivery", "end", "unserved"),
    ]
    assert [row["loaded"] for row in rows[:4]] == ["already", "already", "at start", ""]
    assert (rows[0]["stays_on_board"], rows[0]["note: route"]) == ("yes", "'=1+1")
    assert [(row["setup"], row["end"]) for row in rows[4:6]] == [("10", "10:30"), ("0", "10:45")]
    farm = [rows[7][name] for name in ("arrival", "early", "late", "ride_time", "load: volume")]
    assert farm == ["13:00", "13:00", "14:00", "240", "1"]
    assert sum(float(row["distance"] or 0) for row in rows) == 300
    assert (rows[-1]["penalty"], rows[-1]["note: phone"]) == ("7", "'+44 1")


def test_notes_in_a_workbook_are_text(tmp_path):
    book = load_workbook(written(tmp_path, ".xlsx"))
    cells = {cell.value: cell.data_type for row in book["Stops"] for cell in row}
    assert (cells["=1+1"], cells["+44 1"]) == ("s", "s")
    assert "Cost: distance 300 + duration 202.5 + penalties 7." in [row[0].value for row in book["Summary"]]


def test_geojson_has_the_breaks_the_limits_and_the_notes(tmp_path):
    collection = json.loads(written(tmp_path, ".geojson").read_text())
    route, *points = collection["features"]
    assert route["geometry"]["coordinates"] == [[0, 0], [60, 0], [60, 0], [60, 90], [0, 90], [0, 0]]
    assert route["properties"]["breaks"] == [{"start": "11:30", "end": "12:15", "before_stop": 6}]
    assert {"measure": "driving time", "used": 300, "limit": 360} in route["properties"]["limits"]
    assert points[5]["properties"]["note: gate"] == MARKUP
    assert [point["properties"]["penalty"] for point in points[8:]] == [7]
    assert collection["cost_parts"] == {"distance": 300, "duration": 202.5, "penalties": 7}


def test_the_sheet_has_each_event_in_its_place_and_notes_as_text():
    page = html_report(*haulier())
    assert "<b>ring" not in page
    sheet = page[page.index('<section id="sheets">') :]
    expected = [
        *("On board: <b>kit", "Load <b>feed", "Departure", "setup 10 min", "Load <b>flour"),
        *("Break of 45 min, until 12:15", "Take back volume 1", "gate: &lt;b&gt;ring"),
        "End, with kit still on board",
    ]
    assert sorted(expected, key=sheet.index) == expected
    assert sheet.count("Break of") == 1


def test_the_picture_names_loads_breaks_and_notes(tmp_path):
    picture = written(tmp_path, ".svg").read_text()
    for words in ("1.1 on board kit", "1.3 load feed", "breaks are hatched", "&lt;b&gt;ring", "penalties 7"):
        assert words in picture
    assert "driving time 5 h 00 min of at most 6 h 00 min" in picture
    assert "Unserved: far (penalty 7)" in picture


def test_a_vehicle_that_only_holds_its_goods_has_every_output(tmp_path):
    vehicle = {"id": "van", "start": "yard", "end": None, "on_board": ["kit"]}
    problem = Problem([{"id": "yard", "x": 0, "y": 0}], [{"id": "kit"}], [vehicle])
    for suffix in (".html", ".svg", ".csv"):
        assert "kit" in written(tmp_path, suffix, problem, Plan()).read_text()
    line = json.loads(written(tmp_path, ".geojson", problem, Plan()).read_text())["features"][0]
    assert line["geometry"]["coordinates"] == [[0, 0], [0, 0]]


@pytest.mark.parametrize("seed", range(40))
def test_any_day_adds_up_and_is_read_back(seed, tmp_path):
    problem, plan = planned_day(seed)
    result = checked(problem, plan)
    tours = itineraries(problem, result)
    assert sum(tour.distance for tour in tours) == pytest.approx(result.distance)
    for tour in tours:
        assert all(use.used <= use.most + 1e-6 for use in tour.limits)
        for before, stop in zip(tour.stops, tour.stops[1:], strict=False):
            resting = sum(rest.end - rest.start for rest in stop.breaks)
            assert before.end + stop.driving + resting <= stop.start + 1e-6
            assert before.end + stop.driving - 1e-6 <= stop.arrival <= stop.start
    assert result_text(problem, result).count("Route") == html_report(problem, result).count("<article")
    path = written(tmp_path, ".csv" if seed % 8 else ".xlsx", problem, result)
    verdict = inspect_plan(problem, read_plan(path, problem), allow_unserved=True)
    assert (verdict.violations, verdict.cost) == ([], pytest.approx(result.cost))
