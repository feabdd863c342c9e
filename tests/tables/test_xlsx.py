"""Workbooks as other programs than openpyxl write them."""

import datetime as dt
import io
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from stackroute.tables.grid import Unreadable
from stackroute.tables.xlsx import Workbook
from tests.support.workbooks import workbook

TEXTS = (
    "<si><t>plain</t></si><si><r><t>bold</t></r><r><t xml:space='preserve'> and not </t></r></si>"
    "<si><t>東京</t><rPh><t>トウキョウ</t></rPh></si><si><t>a_x000D_b_x005F_x000D_</t></si>"
)
STYLES = (
    '<numFmts><numFmt numFmtId="164" formatCode="0.0&quot; days&quot;"/></numFmts>'
    '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>'
    '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="22"/><xf numFmtId="164"/>'
    '<xf numFmtId="32"/><xf numFmtId="31"/></cellXfs>'
)


def rows_of(markup, after="", settings=""):
    packed = workbook(markup, after=after, settings=settings, texts=TEXTS, styles=STYLES)
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        book = Workbook(archive)
        assert book.visible == ["S"]
        return {row.number: row.cells for row in book.rows("S")}


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('t="s"><v>0</v>', "plain"),
        ('t="s"><v>1</v>', "bold and not"),
        ('t="s"><v>2</v>', "東京"),
        ('t="s"><v>3</v>', "a\rb_x000D_"),
        ("><v>12345678901234567</v>", 12345678901234567),
        ("><f>1/4</f><v>2.5E-1</v>", 0.25),
        ('t="str"><f>A2</f><v>text</v>', "text"),
        ('t="str"><f>""</f><v/>', None),
        ('s="1">', None),
        ('t="b"><v>0</v>', False),
        ('s="1"><v>46447</v>', dt.date(2027, 3, 1)),
        ('s="2"><v>46447</v>', dt.datetime(2027, 3, 1)),
        ('s="2" t="d"><v>2027-03-01T08:30:00</v>', dt.datetime(2027, 3, 1, 8, 30)),
        ('s="3"><v>2</v>', 2),
        ('s="4"><v>0.25</v>', dt.time(6)),
        ('s="5"><v>46447</v>', dt.date(2027, 3, 1)),
        ('s="1"><v>1e12</v>', Unreadable("is formatted as a date, which 1e12 is not")),
    ],
)
def test_a_cell_has_the_value_that_a_spreadsheet_shows(cell, value):
    assert rows_of(f"<row><c {cell}</c><c><v>1</v></c></row>") == {1: [value, 1]}


def test_cells_keep_their_places_across_gaps():
    markup = '<row r="3"><c r="B3"><v>1</v></c><c><v>2</v></c></row><row><c r="A4"><v>3</v></c></row><row/>'
    merged = '<mergeCells><mergeCell ref="C3:C5"/></mergeCells>'
    assert rows_of(markup, merged) == {3: [None, 1, 2], 4: [3, None, 2]}


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
def test_times_come_back_in_either_date_system(tmp_path, epoch):
    values = [dt.datetime(2027, 3, 1, 8, 30), dt.date(2027, 3, 2), dt.time(7, 5), dt.timedelta(hours=25.5)]
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append(values)
    book.create_sheet("old").sheet_state = "hidden"
    book.save(tmp_path / "times.xlsx")
    with zipfile.ZipFile(tmp_path / "times.xlsx") as archive:
        saved = Workbook(archive)
        assert (list(saved.sheets), saved.visible) == (["Sheet", "old"], ["Sheet"])
        assert saved.rows("Sheet")[0].cells == values


def test_a_time_past_midnight_is_no_date_in_1904():
    markup = '<row><c s="4"><v>1.0625</v></c></row>'
    assert rows_of(markup, settings='<workbookPr date1904="1"/>') == rows_of(markup)


def test_tags_may_have_a_prefix():
    assert rows_of('<x:row xmlns:x="urn:any"><x:c><x:v>1</x:v></x:c></x:row>') == {1: [1]}


@pytest.mark.parametrize(
    "markup", ['<row r="1"><c><v>1</v></c></row>' * 2, "<row>" + '<c r="A1"><v>1</v></c>' * 2 + "</row>"]
)
def test_no_value_hides_another(markup):
    with pytest.raises(ValueError, match="share"):
        rows_of(markup)


def test_the_zero_of_a_formula_that_was_never_calculated_is_no_value():
    markup = "<row><c><v>0</v></c><c><f>2*3</f><v>0</v></c></row>"
    assert rows_of(markup) == {1: [0, 0]}
    typed, formula = rows_of(markup, settings='<calcPr fullCalcOnLoad="1"/>')[1]
    assert typed == 0
    assert "without a saved value" in formula.reason
