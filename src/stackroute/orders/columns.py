"""Which column is which."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from stackroute.errors import InputError
from stackroute.orders.options import OrderOptions
from stackroute.parsing.source import quoted
from stackroute.parsing.spelling import essence, suggestion
from stackroute.tables.grid import Grid, Unreadable

ENDS = ("pickup", "delivery")
_OF_AN_END = ("location", "x", "y", "lat", "lon", "early", "late", "service")
NAMES = ("id", *(f"{end}_{part}" for end in ENDS for part in _OF_AN_END), "size", "weight", "goods")
_SYNONYMS = {"latitude": "lat", "longitude": "lon", "long": "lon", "lng": "lon"}
_SYNONYMS |= {"earliest": "early", "latest": "late", "servicetime": "service"}
_BY_KEY = {name.replace("_", ""): name for name in NAMES} | {"orderid": "id"}
_BY_KEY |= {end + word: f"{end}_{part}" for end in ENDS for word, part in _SYNONYMS.items()}
# These cannot hold a rule that we would read, so they need no --ignore-columns.
_FOR_PEOPLE = re.compile(
    r"(pickup|delivery|customer)?(notes?|comments?|remarks?|description|customer|client|name|address|contact"
    r"|phone|email|reference)|unnamed\d+"
)
_LONGEST_WITH_UNIT = 200
_WITH_UNIT = re.compile(r"(size|weight) ?[(\[].*[)\]]|(.*service.*?) ?[(\[]min(?:ute)?s?[)\]]")


def _key(heading: Any) -> str:
    text = essence(str(heading))
    if len(text) < _LONGEST_WITH_UNIT and (unit := _WITH_UNIT.fullmatch(text)):
        text = unit[1] or unit[2]
    return re.sub(r"[\W_]", "", text) or text


class Headings:
    def __init__(self, options: OrderOptions) -> None:
        self._ignored = {_key(heading) for heading in options.ignore_columns or ()}
        self._renamed = options.column or {}
        self._names = dict(_BY_KEY)
        for heading, name in self._renamed.items():
            if _key(name) not in _BY_KEY:
                raise InputError(f"--column: {quoted(name)} is not a known column{suggestion(name, NAMES)}")
            self._names[_key(heading)] = _BY_KEY[_key(name)]

    def score(self, cells: Sequence[Any]) -> int:
        return len({self._names.get(_key(cell)) for cell in cells if isinstance(cell, str)} - {None})

    def columns(self, grid: Grid) -> dict[str, int]:
        """The position of each known column."""
        if not self.score(grid.heading.cells):
            reason = "no row names the columns of orders, such as id, pickup_x or delivery_location"
            raise InputError(f"{reason}; --column HEADING=NAME renames a column", file=grid.file)
        self._require_one_table(grid)
        columns: dict[str, int] = {}
        for index, cell in enumerate(grid.heading.cells):
            if isinstance(cell, Unreadable):
                raise grid.error(f"the heading {cell.reason}", grid.heading, index)
            key = _key(cell)
            if cell is None or key in self._ignored:
                continue
            if name := self._names.get(key):
                if columns.setdefault(name, index) != index:
                    raise grid.error(f"there are two columns for {name}", grid.heading, index)
            elif not _FOR_PEOPLE.fullmatch(key):
                raise grid.error(_unknown(str(cell)), grid.heading, index)
        present = {_key(cell) for cell in grid.heading.cells}
        for heading in self._renamed:
            if _key(heading) not in present:
                hint = suggestion(heading, map(str, grid.heading.cells))
                raise grid.error(f"--column names {quoted(heading)}, which is not here{hint}", grid.heading)
        _require_complete(grid, columns)
        _require_headings(grid, min(columns.values()))
        return columns

    def _require_one_table(self, grid: Grid) -> None:
        """The heading is the row with the most known names. Orders above it would be lost with the title."""
        for row, below in pairwise(grid.above):
            is_heading = self.score(row.cells) > max(2, self.score(grid.heading.cells) / 2)
            if (
                is_heading
                and sum(cell is not None for cell in below.cells) > 2
                and not self.score(below.cells)
            ):
                reason = f"heads other columns than row {row.number} does; put all orders under one heading"
                raise grid.error(reason, grid.heading)


def _unknown(heading: str) -> str:
    hint = suggestion(heading, NAMES) or "."
    return (
        f"{quoted(heading)} is not a known column{hint} Rename it with --column HEADING=NAME, "
        "or leave it out with --ignore-columns"
    )


def _require_complete(grid: Grid, columns: dict[str, int]) -> None:
    if "id" not in columns:
        raise grid.error("the column id is missing", grid.heading)
    for end in ENDS:
        for one, other in (("x", "y"), ("y", "x"), ("lat", "lon"), ("lon", "lat")):
            if f"{end}_{one}" in columns and f"{end}_{other}" not in columns:
                raise grid.error(f"the column {end}_{other} is missing", grid.heading)
        if not any(f"{end}_{part}" in columns for part in ("location", "x", "lat")):
            choices = f"{end}_x and {end}_y, or {end}_lat and {end}_lon, or {end}_location"
            raise grid.error(f"the columns {choices} are missing", grid.heading)


def _require_headings(grid: Grid, first: int) -> None:
    """A value without a heading means that cells have shifted. Row numbers on the left need none."""
    named = {index for index, cell in enumerate(grid.heading.cells) if cell is not None}
    for row in grid.rows:
        for index in range(first, len(row.cells)):
            if index not in named and row.cells[index] is not None:
                hint = "; does a decimal comma split a number in two?" if grid.delimiter == "," else ""
                raise grid.error(f"{quoted(str(row.cells[index]))} has no heading{hint}", row, index)
