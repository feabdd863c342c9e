"""The table of stops as CSV and as a workbook. No cell is ever a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from stackroute.problem import Problem, Result
from stackroute.report.itinerary import itineraries
from stackroute.report.stop_rows import Cell, columns_for, stop_rows
from stackroute.report.words import headline, notes, vehicle_facts
from stackroute.text import csv_cell, legible

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

# A workbook's own escape for a character, such as _x000D_.
_CHARACTER_CODE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_WIDEST_COLUMN = 40


def csv_bytes(problem: Problem, result: Result) -> bytes:
    """Return the stops of a checked result as CSV."""
    output = io.StringIO()
    csv.writer(output).writerows(
        [csv_cell(cell) if isinstance(cell, str) else cell for cell in row] for row in _table(problem, result)
    )
    text = output.getvalue()
    # Without a byte order mark, Excel reads the file in the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def xlsx_bytes(problem: Problem, result: Result) -> bytes:
    """Return a workbook with the stops of a checked result, and a second sheet with its summary."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    stops = book.worksheets[0]
    stops.title = "Stops"
    _fill(stops, _table(problem, result), _WIDEST_COLUMN)
    for cell in stops[1]:
        cell.font = Font(bold=True)
    stops.freeze_panes = "A2"
    stops.auto_filter.ref = stops.dimensions
    lines = [problem.name, headline(result), *result.reasons, *notes(result)]
    for tour in itineraries(problem, result):
        for heading, text in vehicle_facts(problem, tour).items():
            lines.append(f"{tour.title}: {text if heading in ('limits', 'travel') else f'{heading}: {text}'}")
    lines += [f"Warning: {warning}" for warning in result.warnings]
    _fill(book.create_sheet("Summary"), [[line] for line in lines if line], 3 * _WIDEST_COLUMN)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _table(problem: Problem, result: Result) -> list[Sequence[Cell]]:
    columns = columns_for(problem)
    return [columns, *([row.get(name) for name in columns] for row in stop_rows(problem, result))]


def _fill(sheet: "Worksheet", rows: Iterable[Sequence[Cell]], widest: int) -> None:
    from openpyxl.utils import get_column_letter

    widths: dict[int, int] = {}
    for line, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, str):
                cell = sheet.cell(line, column, _CHARACTER_CODE.sub("_x005F_", legible(value)))
                # As text, and still text after someone has edited the cell.
                cell.data_type, cell.number_format = "s", "@" if len(value) < 256 else "General"
                widths[column] = max(widths.get(column, 0), len(value))
            elif value is not None:
                sheet.cell(line, column, value)
                widths[column] = max(widths.get(column, 0), len(f"{value:.0f}") + 3)
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = min(width + 3, widest)
