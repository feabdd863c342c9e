"""Blanks, hidden rows, code pages and places that are read with a warning."""

import datetime as dt
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from openpyxl.styles import Font

from stackroute import InputError, InputWarning, read
from stackroute.cli import run

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
HEAD = ["id", "pickup_x", "pickup_y", "delivery_x", "delivery_y"]


@pytest.mark.parametrize("case", ["car-carrier", "fuel-tanker", "reefer"])
def test_the_examples_give_no_warning(case):
    assert read(EXAMPLES / case / "orders.csv", fleet=EXAMPLES / case / "fleet.toml").warnings == ()


@pytest.mark.parametrize(
    "name", ["size", "weight", "goods", "pickup_service", "pickup_early", "delivery_late"]
)
def test_a_blank_in_a_filled_column_is_a_doubt(orders, doubted, name):
    columns = {name: [7, "", 5, "", 6]}
    problem = doubted(rf"line 3: cell F3: {name} is empty.*--allow-blanks {name} \(1 more", columns)
    assert orders(columns, allow_blanks=name.upper()) == problem
    orders({name: ["", ""]})
    orders({name: [7, 0 if name == "size" else "-", 5]})


def test_a_word_for_a_missing_number_is_a_blank(doubted):
    assert doubted("read as 1", {"size": [7000, "-"]}).requests[1].size == 1
    doubted("read as 0", {"weight": [7000, "N/A"]})


def test_a_window_that_few_orders_have_is_no_doubt(orders):
    assert orders({"delivery_late": [9, "", ""]}).requests[1].delivery.window is None
    with pytest.raises(InputError, match=r"--allow-blanks: 'wieght'.*did you mean"):
        orders({"size": [1]}, allow_blanks="wieght")


@pytest.fixture
def book(tmp_path):
    """Saves three orders in a workbook, after `change` has had its sheet."""

    def book(change):
        workbook = openpyxl.Workbook()
        for row in ([*HEAD, "weight", "delivery_late"], *([name, 1, 0, 2, 0, 12] for name in "ABC")):
            workbook.active.append(row)
        change(workbook.active)
        workbook.save(tmp_path / "orders.xlsx")
        return tmp_path / "orders.xlsx"

    return book


@pytest.mark.parametrize(
    "hide",
    [
        lambda sheet: [setattr(sheet.row_dimensions[row], "hidden", True) for row in (3, 4)],
        lambda sheet: [setattr(sheet.row_dimensions[row], "height", 0.1) for row in (3, 4)],
        lambda sheet: sheet.row_dimensions.group(3, 4, hidden=True),
    ],
    ids=["hidden", "flat", "collapsed"],
)
def test_hidden_rows_are_counted_or_left_out(book, hide, tmp_path):
    path = book(hide)
    with pytest.warns(InputWarning, match="row 3: 2 orders.*hidden.*--skip-hidden-rows"):
        assert len(read(path, depot="0,0").requests) == 3
    command = ["convert", str(path), "--depot", "0,0", "--strict", "-o", str(tmp_path / "p.json")]
    assert run(command) == 2
    for flag, count in (("--skip-hidden-rows", 1), ("--no-skip-hidden-rows", 3)):
        assert run([*command, flag]) == 0
        assert len(read(tmp_path / "p.json").requests) == count


@pytest.mark.parametrize(
    ("change", "message", "remedy"),
    [
        (
            lambda sheet: sheet.column_dimensions.group("F", "F", hidden=True),
            "weight is hidden",
            {"ignore_columns": "weight"},
        ),
        (
            lambda sheet: setattr(sheet.parent.copy_worksheet(sheet), "sheet_state", "hidden"),
            "hidden sheet",
            {"sheet": "Sheet"},
        ),
        (
            lambda sheet: [setattr(cell, "font", Font(strike=True)) for cell in sheet[3]],
            "row 3.*struck out",
            None,
        ),
        (lambda sheet: sheet.cell(3, 1, "# B"), "row 3.*like a comment", None),
    ],
)
def test_what_else_a_workbook_hides_is_named(book, change, message, remedy):
    with pytest.warns(InputWarning, match=message):
        assert len(read(book(change), depot="0,0").requests) == 3
    if remedy:
        assert read(book(change), depot="0,0", **remedy).warnings == ()


def formatted(column, value, code):
    def change(sheet):
        for row in (2, 3, 4):
            sheet.cell(row, column, value).number_format = code

    return change


@pytest.mark.parametrize(
    ("value", "code", "closes"),
    [
        *(
            (dt.datetime(2027, 3, 5), code, 1439)
            for code in (
                '"ngày "d" tháng "m" năm "yyyy',
                r"d\t\h mmmm yyyy",
                "[$-th-TH]d mmm yyyy",
                "[$-x-sysdate]dddd, mmmm dd, yyyy",
                "[White]yyyy-mm-dd;@",
                "[<1]h:mm;yyyy-mm-dd",
                'yyyy-mm-dd_h*h";h"',
            )
        ),
        (0.375, "[<1]h:mm;yyyy-mm-dd", 540),
        (0.375, '[$-F400]h"h"mm', 540),
        (0.375, "[Red]hh:mm:ss.00", 540),
        (1.5, "[hh]:mm", 2160),
        (830, '00":"00', 510),
        (830, r"0\:00", 510),
        (90, '[Red]0 "days late";[h]:mm', 90),
        (90, "[$-de-DE]General", 90),
        (90, "0.00E+00", 90),
        (0, "h:mm;;", None),
    ],
)
def test_a_number_format_tells_dates_from_times_and_numbers(book, value, code, closes):
    window = (
        read(book(formatted(7, value, code)), depot="0,0", speed=1, strict=True).requests[0].delivery.window
    )
    assert (window and window[1]) == closes


@pytest.mark.parametrize(
    ("value", "code", "limit"),
    [
        (12, '0.0" t"', 24),
        (12, r"#,##0\ \k\g", 24000),
        (12, "0 [$t-407]", 24),
        (12000, '[>=1000]0.0,"t";0"kg"', 24000),
    ],
)
def test_a_number_format_may_hold_the_unit(book, value, code, limit):
    problem = read(book(formatted(6, value, code)), depot="0,0", max_weight="24t", strict=True)
    assert (problem.requests[0].weight, problem.vehicles[0].max_weight) == (value, limit)


def saved(tmp_path, encoding, name="A", goods="fish", notes=""):
    text = f"{';'.join(HEAD)};goods;notes\r\n{name};1;0;2;0;{goods};{notes}\r\n"
    (tmp_path / "orders.csv").write_bytes(text.encode(encoding))
    return tmp_path / "orders.csv"


def test_names_in_doubt_are_read_as_windows_1252(tmp_path):
    with pytest.warns(InputWarning, match="cell A2.*Windows-1252.*'Åsa'.*--encoding"):
        assert read(saved(tmp_path, "cp1252", "Åsa"), depot="0,0").requests[0].id == "Åsa"
    assert read(saved(tmp_path, "cp1252", "Åsa"), depot="0,0", encoding="cp1252").warnings == ()
    with pytest.warns(InputWarning, match="cell G2.*Windows-1252"):
        assert read(saved(tmp_path, "cp1252", notes="Åsa"), depot="0,0").requests[0].notes == {"notes": "Åsa"}


def test_a_guessed_code_page_never_exempts_goods_from_a_rule(tmp_path):
    with pytest.raises(InputError, match="wrong code page"):
        read(saved(tmp_path, "cp1251", goods="рыба"), depot="0,0", incompatible=["рыба,milk"])


def test_bytes_that_windows_1252_lacks_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"cell A2.*--encoding"):
        read(saved(tmp_path, "cp1250", "Šťáva Łeba"), depot="0,0")


@pytest.mark.parametrize(
    ("change", "depot", "message"),
    [({"pickup_lat": 0, "pickup_lon": 0}, "52,-1", "are 0"), ({}, "-1,52", "LON,LAT")],
)
def test_a_place_far_from_the_others_is_a_doubt(change, depot, message):
    row = {"id": "A", "pickup_lat": 52, "pickup_lon": -1, "delivery_lat": 53, "delivery_lon": -2}
    with pytest.warns(InputWarning, match=message):
        read([row | change], depot=depot)


def test_one_place_without_coordinates_does_not_change_the_objective_in_silence():
    row = {"id": "A", "pickup_location": "a", "pickup_x": 0, "pickup_y": 0, "delivery_location": "b"}
    with pytest.warns(InputWarning, match="'b' has no coordinates.*travel time is minimised"):
        read([row], depot="a", durations=pd.DataFrame([[0, 1], [1, 0]], ["a", "b"], ["a", "b"]))
