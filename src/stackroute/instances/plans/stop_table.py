"""A plan as a table with a row a stop, as `-o plan.csv` and `-o plan.xlsx` write it."""

import csv
import math
import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from stackroute.files import FilePath
from stackroute.input_warnings import warn
from stackroute.instances.plans.spreadsheet_names import NumericIds, is_saved_number
from stackroute.parsing.source import NUMBER, Source, quoted
from stackroute.parsing.spelling import Names
from stackroute.problem import Action, Plan, Problem, Route, Stop
from stackroute.tables.grid import CellError, Grid, TableRow, label, tidy
from stackroute.tables.opening import open_grid
from stackroute.tables.workbook import is_workbook
from stackroute.text import legible

_NEEDED = ("route", "action", "request")
# Times are left to the checker, since the table shows them rounded.
_READ = (*_NEEDED, "stop", "vehicle", "compartment", "rehandled")
_ACTIONS: dict[str, Action] = {"pickup": "pickup", "delivery": "delivery"}
# Rows that tell of a working day's times, and are no stops.
_EVENTS = ("departure", "break", "end")
_GUARD = re.compile(r"(^|;)'(?=[\s\"]*[=+\-@])")


def is_stop_table(path: FilePath, content: bytes, encoding: str | None = None) -> bool:
    """Return whether a file is a workbook, or text with the heading of a table of stops."""
    if is_workbook(content):
        return True
    source = Source(path, encoding, content)
    if source.is_json:
        return False
    headings = (re.split(r'[,;\t|"]', line.text) for line in source.lines[:20])
    return any(_score(cells) == len(_NEEDED) for cells in headings)


def read_stop_table(path: FilePath, content: bytes, problem: Problem, encoding: str | None = None) -> Plan:
    """Return the plan in a table. Stops follow their numbers, if any, so a sorted table is the same plan."""
    table = _StopTable(
        open_grid(os.fspath(path), _score, "stops", encoding=encoding, content=content), problem
    )
    routes: defaultdict[str, list[TableRow]] = defaultdict(list)
    unserved = []
    for row in table.rows:
        if table.text(row, "action").lower() == "unserved":
            unserved.append(table.name(row, "request", table.text(row, "request")))
        else:
            routes[table.text(row, "route")].append(row)
    # Routes keep their numbers, by which the checker and the report name them.
    names = sorted(routes, key=float) if all(map(NUMBER.fullmatch, routes)) else list(routes)
    return Plan(tuple(table.route(routes[name]) for name in names), tuple(unserved))


def _heading(cell: Any) -> str:
    return str(cell).strip().lower()


def _score(cells: Sequence[Any]) -> int:
    return len(set(_NEEDED) & set(map(_heading, cells)))


def _unguarded(text: str) -> str:
    """Return a name without the apostrophe that kept a spreadsheet from taking it for a formula."""
    return tidy(_GUARD.sub(r"\1", text)) or ""


def _by_spelling(names: Iterable[str]) -> dict[str, set[str]]:
    meanings = defaultdict(set)
    for name in names:
        meanings[_unguarded(legible(name))].add(name)
    return meanings


class _StopTable:
    """The cells of a table of stops, read against the ids of one problem."""

    def __init__(self, grid: Grid, problem: Problem) -> None:
        self.grid = grid
        headings = list(map(_heading, grid.heading.cells))
        self.columns = {name: headings.index(name) for name in _READ if name in headings}
        for name in _READ:
            if headings.count(name) > 1 or (name in _NEEDED and name not in headings):
                raise grid.error(f"a table of stops needs exactly one column {name!r}", grid.heading)
        self.rows = [row for row in grid.rows if self.text(row, "action").lower() not in _EVENTS]
        requests = _by_spelling(request.id for request in problem.requests)
        self.meanings = {
            "request": requests,
            "rehandled": requests,
            "vehicle": _by_spelling(vehicle.id for vehicle in problem.vehicles),
            "compartment": _by_spelling(part.id for vehicle in problem.vehicles for part in vehicle.hold),
        }
        self.numeric_ids = {column: NumericIds(names) for column, names in self.meanings.items()}
        self.typed_ids = {column: Names(names) for column, names in self.meanings.items()}
        self.written = {
            column: Counter(
                self.text(row, "request" if column == "rehandled" else column) for row in self.rows
            )
            for column in self.meanings
        }

    def error(self, row: TableRow, column: str, reason: str) -> Exception:
        return self.grid.error(f"{column} {reason}", row, self.columns[column])

    def text(self, row: TableRow, column: str) -> str:
        index = self.columns.get(column, len(row.cells))
        cell = row.cells[index] if index < len(row.cells) else None
        if cell is None and column in _NEEDED:
            raise self.error(row, column, "is empty")
        try:
            return "" if cell is None else _unguarded(label(cell))
        except CellError as error:
            raise self.error(row, column, str(error)) from None

    def name(self, row: TableRow, column: str, text: str) -> str:
        """Return the id that a cell means. One that the problem lacks is passed on, for the checker."""
        known, written = self.meanings[column], self.written[column]
        # An id that stands elsewhere in the column, spelt in full, has not been turned into a number.
        alike = self.numeric_ids[column].matches(text)
        lost = [other for other in alike if other != text and not written[other]]
        if text not in known:
            spellings = lost or alike or [*filter(None, [self.typed_ids[column].find(text)])]
        elif not lost or not is_saved_number(text):
            spellings = [text]
        elif column == "request" and written[text] > 2:
            spellings = [text, *lost]
        else:
            spellings = [text]
            warn(
                f"{column} {quoted(text)} is read as it stands, but a spreadsheet also saves "
                f"{quoted(lost[0])} that way; a JSON plan leaves no doubt",
                file=self.grid.file,
            )
        meant = sorted({name for spelling in spellings for name in known[spelling]}) or [text]
        if len(meant) > 1:
            raise self.error(
                row,
                column,
                f"{quoted(text)} could be any of {meant[:5]}; if a spreadsheet has changed the ids, open the "
                "file with this column as text, or use a JSON plan",
            )
        return meant[0]

    def optional_name(self, row: TableRow, column: str) -> str | None:
        return self.name(row, column, text) if (text := self.text(row, column)) else None

    def route(self, rows: list[TableRow]) -> Route:
        vehicle = None
        numbered: dict[float, TableRow] = {}
        for row in rows:
            named = self.optional_name(row, "vehicle")
            if vehicle and named and named != vehicle:
                raise self.error(row, "vehicle", f"is {named!r}, but this route has {vehicle!r} above")
            vehicle = vehicle or named
            if numbered.setdefault(self.position(row), row) is not row:
                raise self.error(row, "stop", "has a number that this route has used already")
        return Route(vehicle, tuple(self.stop(numbered[position]) for position in sorted(numbered)))

    def position(self, row: TableRow) -> float:
        text = self.text(row, "stop") if "stop" in self.columns else str(row.number)
        if not NUMBER.fullmatch(text) or math.isinf(float(text)):
            raise self.error(row, "stop", f"must be a number (got {quoted(text)})")
        return float(text)

    def stop(self, row: TableRow) -> Stop:
        action = self.text(row, "action")
        if action.lower() not in _ACTIONS:
            raise self.error(row, "action", f"must be pickup, delivery or unserved (got {quoted(action)})")
        try:
            listed = next(csv.reader([legible(self.text(row, "rehandled"))], skipinitialspace=True), [])
        except csv.Error:
            raise self.error(row, "rehandled", "is far too long") from None
        rehandled = (self.name(row, "rehandled", name) for name in map(_unguarded, listed) if name)
        return Stop(
            self.name(row, "request", self.text(row, "request")),
            _ACTIONS[action.lower()],
            self.optional_name(row, "compartment"),
            rehandled=tuple(rehandled) or None,
        )
