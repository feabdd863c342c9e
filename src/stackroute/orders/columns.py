"""Finding the columns of a list of orders, and their units, from the headings."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from stackroute.errors import InputError
from stackroute.orders.options import OrderOptions
from stackroute.orders.unit_scales import DIMENSIONS_OF
from stackroute.parsing.source import quoted
from stackroute.parsing.spelling import letters_of, match_key, suggestion
from stackroute.tables.grid import Grid, Unreadable, warn_of
from stackroute.tables.units import CURRENCY, Unit, parse_unit, split_heading, unit_in, words_of
from stackroute.text import legible

ENDS = ("pickup", "delivery")
PLACE_PARTS = ("location", "x", "y", "lat", "lon")
_OF_AN_END = (*PLACE_PARTS, "early", "late", "service", "setup")
NAMES = (
    "id",
    *(f"{end}_{part}" for end in ENDS for part in _OF_AN_END),
    *("size", "weight", "goods", "on_board", "compartment", "vehicles", "penalty", "max_ride_time", "split"),
)
# What follows `early` and `late` in the columns of each window of a stop.
WINDOW_SUFFIXES = ("", *(f"_{number}" for number in range(2, 10)))
AMOUNT = "amount_"
_MEASURES = dict.fromkeys(("size", "amount", "split"), "size") | {"weight": "weight"}
_MEASURES |= dict.fromkeys(("x", "y"), "distance")
_MEASURES |= dict.fromkeys(("early", "late", "service", "setup", "max_ride_time"), "time")
_SYNONYMS = {"latitude": "lat", "longitude": "lon", "long": "lon", "lng": "lon"}
_SYNONYMS |= {"earliest": "early", "latest": "late", "servicetime": "service", "setuptime": "setup"}
_SYNONYMS |= {
    f"{word}{number}": side + suffix
    for word, side in (("early", "early"), ("earliest", "early"), ("late", "late"), ("latest", "late"))
    for number, suffix in enumerate(WINDOW_SUFFIXES, 1)
}
_BY_KEY = {name.replace("_", ""): name for name in NAMES}
_BY_KEY |= {"orderid": "id", "onboardcompartment": "compartment", "allowedvehicles": "vehicles"}
_BY_KEY |= {end + word: f"{end}_{part}" for end in ENDS for word, part in _SYNONYMS.items()}
# These cannot hold a rule that we would read, so they become notes.
_FOR_PEOPLE = re.compile(
    r"(pickup|delivery|customer)?(notes?|comments?|remarks?|description|customer|client|name|address|contact"
    r"|phone|email|reference)"
)
_NAMED_NOTE = re.compile(r"(?:(pick ?up|delivery) )?note (.+)")
# What may stand in a heading's brackets without changing what its numbers mean.
_PLAIN_REMARK = re.compile(r"(gross|netto|net|brutto|total|approx|est|pickup|delivery|h?h(h?mm(ss)?)?)*")


class OrderColumn(NamedTuple):
    """A column of the orders.

    Attributes:
        position: Its position, from 0.
        unit: The unit that its heading states.
        has_clock_times: Whether its heading says `(hhmm)`.
    """

    position: int
    unit: Unit | None = None
    has_clock_times: bool = False


class NoteColumn(NamedTuple):
    """A column of text for people.

    Attributes:
        position: Its position, from 0.
        end: `pickup` or `delivery` for a note on a stop, and empty for one on the request.
        topic: The note's key, such as `phone`.
    """

    position: int
    end: str
    topic: str


def kind_of(name: str) -> str:
    """Return a column's name without its end, its window's number or the name of its amount."""
    return "amount" if name.startswith(AMOUNT) else name.split("_")[1] if name.startswith(ENDS) else name


def measure_of(name: str) -> str | None:
    """Return what a column's numbers measure, or `None` if they cannot have a unit."""
    return _MEASURES.get(kind_of(name))


def _key(heading: Any) -> str:
    return letters_of(str(heading)) or match_key(str(heading))


@lru_cache(maxsize=4096)
def _keys(heading: str) -> tuple[str, str]:
    """Return the key of a whole heading, and that of its name without a unit."""
    return _key(heading), _key(split_heading(heading)[0])


def _own_name(heading: str) -> str | None:
    """Return our name for a heading that is one of ours, with or without a unit."""
    whole, short = _keys(heading)
    if short == "penalty" and CURRENCY.fullmatch(split_heading(heading)[1]):
        return short
    if whole in _BY_KEY or (name := _BY_KEY.get(short)) is None or (measure := measure_of(name)) is None:
        return _BY_KEY.get(whole)
    remark = split_heading(heading)[1]
    has_brackets = not heading[-1].isalnum()
    is_remark = has_brackets and (name in ("size", "weight") or _PLAIN_REMARK.fullmatch(_key(remark)))
    return name if is_remark or parse_unit(remark, DIMENSIONS_OF[measure]) else None


def _note(heading: str) -> tuple[str, str] | None:
    """Return the end and the topic of a heading for people, such as `pickup_phone` or `note_gate`."""
    if found := _FOR_PEOPLE.fullmatch(_key(heading)):
        return ("", f"customer {found[2]}") if found[1] == "customer" else (found[1] or "", found[2])
    found = _NAMED_NOTE.fullmatch(" ".join(words_of(heading)))
    return found and (_key(found[1] or ""), found[2])


class Headings:
    """The names of the columns, with those that the user renames or leaves out.

    Args:
        options: The flags that rename columns or leave them out.
        limits: The names of the amounts that the vehicles limit. Each may head a column.
    """

    def __init__(self, options: OrderOptions, limits: Iterable[str]) -> None:
        self._ignored = options.ignore_columns or ()
        self._renamed = options.column or {}
        self._allowed_blanks = options.allow_blanks or ()
        self._limits = {_key(name): name for name in reversed(list(limits))}
        self._suggested = (*NAMES, *(name for key, name in self._limits.items() if key not in _BY_KEY))
        for name in self._renamed.values():
            if not (self._name(name) or _note(name)):
                hint = suggestion(name, self._suggested)
                raise InputError(f"--column: {quoted(name)} is not a known column{hint}")
        self._targets = {key: name for heading, name in self._renamed.items() for key in _keys(heading)}

    def _name(self, heading: str) -> str | None:
        """Return our name for a heading. That of a further amount is like `amount_volume`."""
        if name := _own_name(heading):
            return name
        for key in _keys(heading):
            if limit := self._limits.get(key) or self._limits.get(key.removeprefix("amount")):
                return AMOUNT + limit
        # In amount_pallets, the unit is the name too.
        for text in (split_heading(heading)[0], heading if heading[-1].isalnum() else ""):
            if (words := words_of(text))[:1] == ["amount"] and words[1:]:
                return "_".join(words)
        return None

    def score(self, cells: Sequence[Any]) -> int:
        """Return how many different known columns a row names."""
        texts = (cell for cell in cells if isinstance(cell, str))
        return len(
            {_own_name(next((self._targets[k] for k in _keys(t) if k in self._targets), t)) for t in texts}
            - {None}
        )

    def with_blanks_allowed(self, grid: Grid, columns: dict[str, OrderColumn]) -> set[str]:
        """Return the columns that `allow_blanks` names, by their headings or by our names."""
        names = set()
        for given in self._allowed_blanks:
            positions = _positions(grid, given)
            at_heading = (name for name, column in columns.items() if column.position in positions)
            name = next(at_heading, None) or self._name(given)
            if name is None:
                hint = suggestion(given, NAMES)
                raise InputError(f"--allow-blanks: {quoted(given)} is not a known column{hint}")
            names.add(name)
        return names

    def columns(self, grid: Grid) -> tuple[dict[str, OrderColumn], list[NoteColumn]]:
        """Return each known column by our name for it, and the columns for people that are not hidden.

        Raises:
            InputError: If a column is unknown, missing or given twice, or a value has no heading.
        """
        if not self.score(grid.heading.cells):
            reason = "no row names the columns of orders, such as id, pickup_x or delivery_location"
            raise InputError(f"{reason}; --column HEADING=NAME renames a column", file=grid.file)
        self._require_one_table(grid)
        ignored = {index for heading in self._ignored for index in _positions(grid, heading)}
        targets = {
            index: name for heading, name in self._renamed.items() for index in _positions(grid, heading)
        }
        columns: dict[str, OrderColumn] = {}
        notes: list[NoteColumn] = []
        for index, cell in enumerate(grid.heading.cells):
            if isinstance(cell, Unreadable):
                raise grid.error(f"the heading {cell.reason}", grid.heading, index)
            if cell is None or index in ignored:
                continue
            if name := self._name(targets.get(index, str(cell))):
                if name in columns:
                    raise grid.error(f"there are two columns for {name}", grid.heading, index)
                columns[name] = _column(grid, index, name, targets.get(index, ""))
            elif note := _note(targets.get(index, str(cell))):
                notes += [] if index in grid.hidden_columns else [NoteColumn(index, *note)]
            elif not re.fullmatch(r"unnamed\d+", _key(cell)):
                raise grid.error(_unknown(str(cell), self._suggested), grid.heading, index)
        for heading in self._renamed:
            if not _positions(grid, heading):
                hint = suggestion(heading, map(str, grid.heading.cells))
                raise grid.error(f"--column names {quoted(heading)}, which is not here{hint}", grid.heading)
        _require_complete(grid, columns)
        _require_headings(grid, min(column.position for column in columns.values()))
        return columns, notes

    def _require_one_table(self, grid: Grid) -> None:
        """Refuse a second heading above the chosen one, since its orders would be dropped as a title."""
        for row, below in pairwise(grid.above):
            is_heading = self.score(row.cells) > max(2, self.score(grid.heading.cells) / 2)
            if (
                is_heading
                and sum(cell is not None for cell in below.cells) > 2
                and not self.score(below.cells)
            ):
                reason = f"heads other columns than row {row.number} does; put all orders under one heading"
                raise grid.error(reason, grid.heading)


def _positions(grid: Grid, heading: str) -> list[int]:
    """Return where a heading that a flag names stands. Its unit counts only if some heading has the same."""
    keys = {index: _keys(str(cell)) for index, cell in enumerate(grid.heading.cells) if cell is not None}
    whole, short = _keys(heading)
    exact = [index for index, key in keys.items() if key[0] == whole]
    return exact or [
        index
        for index, key in keys.items()
        if key[1] == short and (whole == short or key[0] in ("size", "weight"))
    ]


def _column(grid: Grid, index: int, name: str, target: str) -> OrderColumn:
    """Return a column with the unit that its heading states, or else that `--column` gives it in `target`."""
    heading, measure = str(grid.heading.cells[index]), measure_of(name)
    if index in grid.hidden_columns:
        reason = f"the column {name} is hidden, but read all the same; unhide it, or use --ignore-columns"
        warn_of(grid.error(reason, grid.heading, index))
    if measure is None:
        return OrderColumn(index)
    dimensions, remark = DIMENSIONS_OF[measure], split_heading(heading)[1]
    if unit := parse_unit(split_heading(target)[1], dimensions):
        return OrderColumn(index, unit)
    if kind_of(name) in ("early", "late", "x", "y"):
        # In "Opening hours" and "Time min", the last word is no unit.
        is_marked = _own_name(heading) or not heading[-1].isalnum() or "in" in words_of(heading)
        is_hhmm = "hhmm" in (remark.lower(), split_heading(target)[1].lower())
        return OrderColumn(index, parse_unit(remark, dimensions) if is_marked else None, is_hhmm)
    if remark.lower() in ("h:mm", "hh:mm", "h:mm:ss", "hh:mm:ss"):
        return OrderColumn(index)
    unit = unit_in(heading, dimensions)
    if (
        unit is None
        and measure != "size"
        and ("hmm" in _key(remark) or not _PLAIN_REMARK.fullmatch(_key(remark)))
    ):
        reason = (
            f"{quoted(remark)} is not a known unit of {dimensions[0]}, so {name} is read as it stands; "
            f"name one, as in --column '{legible(heading)}={name} ({'kg' if name == 'weight' else 'min'})'"
        )
        warn_of(grid.error(reason, grid.heading, index))
    return OrderColumn(index, unit)


def _unknown(heading: str, known: Iterable[str]) -> str:
    hint = suggestion(heading, known) or "."
    return (
        f"{quoted(heading)} is not a known column{hint} Rename it with --column HEADING=NAME, "
        "or leave it out with --ignore-columns"
    )


def _require_complete(grid: Grid, columns: dict[str, OrderColumn]) -> None:
    if "id" not in columns:
        raise grid.error("the column id is missing", grid.heading)
    for end in [end for end in ENDS if any(name.startswith(end) for name in columns)] or ENDS[1:]:
        for one, other in (("x", "y"), ("y", "x"), ("lat", "lon"), ("lon", "lat")):
            if f"{end}_{one}" in columns and f"{end}_{other}" not in columns:
                raise grid.error(f"the column {end}_{other} is missing", grid.heading)
        if not any(f"{end}_{part}" in columns for part in ("location", "x", "lat")):
            choices = f"{end}_x and {end}_y, or {end}_lat and {end}_lon, or {end}_location"
            raise grid.error(f"the columns {choices} are missing", grid.heading)


def _require_headings(grid: Grid, first: int) -> None:
    """Refuse a value without a heading, a sign of shifted cells. Row numbers on the left need none."""
    named = {index for index, cell in enumerate(grid.heading.cells) if cell is not None}
    for row in grid.rows:
        for index in range(first, len(row.cells)):
            if index not in named and row.cells[index] is not None:
                hint = "; does a decimal comma split a number in two?" if grid.delimiter == "," else ""
                raise grid.error(f"{quoted(str(row.cells[index]))} has no heading{hint}", row, index)
