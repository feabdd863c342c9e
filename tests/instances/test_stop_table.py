import csv
import io
import itertools

import openpyxl
import pytest

from stackroute import InputError, InputWarning, read_plan
from stackroute.instances.plans.stop_table import is_stop_table, read_stop_table
from stackroute.report import write_report
from stackroute.report.checking import checked
from tests.report.cases import HOSTILE_NAMES, line_case

HEADING = "route,stop,vehicle,action,request\n"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "names", ["ABCD", HOSTILE_NAMES, ["007", "-1, 2", "=é;+\n", " _x0041_ "], ["'=a", "@b", '"c"', "1.0"]]
)
def test_a_written_table_is_the_same_plan(names, suffix, tmp_path):
    problem, result = line_case(names)
    path = tmp_path / f"plan{suffix}"
    write_report(problem, result, path)
    assert is_stop_table(path, path.read_bytes())
    assert (
        checked(problem, read_stop_table(path, path.read_bytes(), problem)).plan
        == checked(problem, result).plan
    )


def test_a_table_that_was_sorted_and_saved_again():
    text = (
        "Monday\n\nRequest;Action;Stop;Route\nA;Delivery;10;10\nA;Pickup;9;10\nB;pickup;1;2\nE;unserved;;\n"
    )
    content = text.encode("utf-16")
    assert is_stop_table("plan.csv", content)
    plan = read_stop_table("plan.csv", content, line_case()[0])
    stops = [[f"{stop.action} {stop.request}" for stop in route.stops] for route in plan.routes]
    assert (stops, plan.unserved) == ([["pickup B"], ["pickup A", "delivery A"]], ("E",))


@pytest.mark.parametrize("text", ["1,2,-1,-2\n", '{"route": 1, "action": 2, "request": 3}'])
def test_routes_and_json_are_no_table_whatever_the_suffix(text):
    assert not is_stop_table("plan.csv", text.encode())


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("1,1,van,load,A\n", "cell D2: action must be pickup"),
        ("1,first,van,pickup,A\n", "cell B2: stop must be a number"),
        ("1,1,van,pickup,A\n1,1,van,delivery,A\n", "cell B3: stop has a number"),
        ("1,1,van,pickup,A\n1,2,D,delivery,A\n", "cell C3: vehicle is 'D'"),
        (",1,van,pickup,A\n", "cell A2: route is empty"),
        ("1,1,van,pickup,B\n", "could be any of"),
    ],
)
def test_a_bad_cell_is_named(rows, words):
    with pytest.raises(InputError, match=words):
        read_stop_table("plan.csv", (HEADING + rows).encode(), line_case(["A", "B", "B ", "D"])[0])


def saved_by_a_spreadsheet(path, saved):
    """Rewrite a table, with each cell that `saved` has a key for replaced."""
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path)
        for cell in itertools.chain(*book["Stops"].iter_rows()):
            if cell.value in saved:
                cell.value = float(saved[cell.value].replace(",", "."))
        book.save(path)
    else:
        rows = list(csv.reader(io.StringIO(path.read_text())))
        with path.open("w", newline="") as file:
            csv.writer(file, delimiter=";").writerows([saved.get(cell, cell) for cell in row] for row in rows)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "saved",
    [
        {"007": "7", "070": "70", "01": "1", "0042": "42"},
        {"1.0": "1", "1E3": "1.00E+03", "2.50": "2,5", "+4": "4"},
        {"123456789012345678": "1.23457E+17", "923456789012": "9.23457E+11", "1e2": "100", "0.0": "0"},
    ],
)
def test_ids_that_a_spreadsheet_turned_into_numbers_are_matched(saved, suffix, tmp_path):
    """The third id also names a compartment and the fourth a vehicle. The second and third are rehandled."""
    problem, result = line_case(list(saved))
    path = tmp_path / f"plan{suffix}"
    write_report(problem, result, path)
    # A workbook holds the first 15 digits of a long number, not the few that it shows.
    if suffix == ".xlsx":
        saved = {name: f"{float(name):.15g}" for name in saved}
    saved_by_a_spreadsheet(path, saved)
    assert checked(problem, read_plan(path, problem)).plan == checked(problem, result).plan


@pytest.mark.parametrize("names", [["007", "07", "C", "D"], ["007", "7", "C", "D"]])
def test_ids_that_became_the_same_number_are_refused(names, tmp_path):
    problem, result = line_case(names)
    path = tmp_path / "plan.csv"
    write_report(problem, result, path)
    assert checked(problem, read_plan(path, problem, strict=True)).plan == checked(problem, result).plan
    saved_by_a_spreadsheet(path, {"007": "7", "07": "7"})
    with pytest.raises(InputError, match=r"cell E2: request '7' could be any of \['007', .*as text"):
        read_plan(path, problem)


def test_a_vehicle_that_may_have_lost_its_zeros_gets_a_warning():
    problem = line_case()[0]
    problem = problem.replace(vehicles=[problem.vehicles[1].replace(id=name) for name in ("07", "7")])
    with pytest.warns(InputWarning, match="vehicle '7' is read as it stands.*'07'"):
        plan = read_stop_table("plan.csv", (HEADING + "1,1,7,pickup,A\n").encode(), problem)
    assert plan.routes[0].vehicle == "7"


def test_an_id_that_was_typed_in_another_letter_case_is_matched():
    rows = HEADING + "1,1,VAN,pickup,a\n1,2,van.,delivery,A\n1,3,van,pickup,Z\n"
    (route,) = read_stop_table("plan.csv", rows.encode(), line_case()[0]).routes
    assert (route.vehicle, [stop.request for stop in route.stops]) == ("van", ["A", "A", "Z"])
