"""Bringing the sizes, weights, times and distances of a problem to one unit each."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, Self

from stackroute.errors import InputError
from stackroute.parsing.source import quoted
from stackroute.parsing.spelling import letters_of
from stackroute.problem import Problem
from stackroute.tables.grid import CellError, warn_of
from stackroute.tables.number_parsing import NumberParser
from stackroute.tables.time_parsing import read_duration
from stackroute.tables.units import (
    CURRENCY,
    DIMENSIONS,
    HOUR,
    KILOMETRE,
    MINUTE,
    FormattedNumber,
    Unit,
    parse_speed_unit,
    parse_unit,
    scaled,
    split_number,
)

ErrorAt = Callable[[str], InputError]
Quantity = tuple[float, Unit | None]

# The fields of fleets and the flags that may carry a unit, and what each measures.
MEASURES = {
    "capacity": "size",
    "min_capacity": "size",
    "stack_capacity": "size",
    "max_weight": "weight",
    "rehandle_time": "time",
    "delivery_delay": "time",
    "max_distance": "distance",
    "speed": "speed",
    "split": "size",
    "duration": "time",
    "max_duration": "time",
    "max_driving": "time",
    "max_ride_time": "time",
    "cost_per_distance": "per distance",
    "cost_per_driving": "per time",
    "cost_per_duration": "per time",
    "cost_per_service": "per time",
}
# Beside clock times, a bare number up to this is more likely hours than minutes.
LIKELY_HOURS = {"duration": 2, "max_duration": 24, "max_driving": 24, "max_ride_time": 4}
# A bare rate from this on is more likely for an hour than for a minute.
_LIKELY_HOURLY_RATE = 5
DIMENSIONS_OF = {
    "size": tuple(dimension for dimension in DIMENSIONS if dimension != "time"),
    "weight": ("mass",),
    "time": ("time",),
    "distance": ("length",),
}
_SUBJECTS = {
    "size": "the orders' sizes",
    "weight": "the orders' weights",
    "time": "the times",
    "distance": "the distances",
}
_USUAL_UNITS = {"mass": "kg", "volume": "l", "time": "min", "length": "km"}
# No road vehicle holds more tonnes or cubic metres than this, or covers this many kilometres in a minute.
_LARGEST_LOAD = 200
_KILOMETRES_A_MINUTE = 5


class Amounts(NamedTuple):
    """The numbers of a column or a matrix, all in one unit.

    Attributes:
        values: A list with `None` for each blank, or an array.
        unit: Their unit, if the file states one.
        error_at: Places an error at them.
        has_clock_form: Whether any is a duration written as `0:15` or `15 min`.
    """

    values: Any
    unit: Unit | None
    error_at: ErrorAt
    has_clock_form: bool = False


@dataclass
class UnitScale:
    """The unit in which a problem holds one measure. It converts other numbers, and warns where it cannot.

    Attributes:
        measure: `size`, `weight`, `time` or `distance`.
        unit: The unit, or `None` while nothing has stated one.
        largest: The largest number that the problem has in it. With 0, the unit cannot matter.
        subject: What messages call its numbers, if they are not the problem's own of that measure.
    """

    measure: str
    unit: Unit | None = None
    largest: float = 0.0
    subject: str = ""
    _has_warned: set[str] = field(default_factory=set)

    def factor(
        self, unit: Unit | None, error_at: ErrorAt, topic: str, limit: float | None = None
    ) -> Fraction:
        """Return what numbers in `unit` are multiplied by.

        Args:
            unit: Their unit. Without one they are taken to be in this scale's, and if this scale has none
                it takes theirs.
            error_at: Places an error or a warning at them.
            topic: What they are. Each topic gives one warning at most.
            limit: The number, if it is a single one from a flag or a fleet.

        Raises:
            InputError: If the two units measure different things.
        """
        subject, doubt = self.subject or _SUBJECTS[self.measure], ""
        if unit is None:
            if self.unit and self.largest and limit != 0 and self._needs_unit(self.unit, limit):
                usual = _USUAL_UNITS[self.unit.dimension] if self.unit.size != 1 else self.unit.name
                remedy = (
                    "name its unit in brackets" if limit is None else f"write a unit, as in {limit:g}{usual}"
                )
                doubt = f"has no unit, and is taken to be in {self.unit.name} like {subject}; {remedy}"
        elif self.unit is None:
            self.unit = unit
            # Times that reach beyond 24 are no hours of a day, and so are most likely minutes too.
            if self.largest and not (unit == MINUTE and self.largest > 24):
                doubt = (
                    f"is in {unit.name}, but {subject} have no unit, and are taken to be in {unit.name} too; "
                    f"name theirs in their heading, as in '... ({unit.name})'"
                )
        elif unit.dimension != self.unit.dimension:
            raise error_at(
                f"is in {unit.name}, which cannot be converted to the {self.unit.name} of {subject}"
            )
        elif unit != self.unit and (vague := unit if unit.exact_names else self.unit).exact_names:
            doubt = f"is converted with an ambiguous unit taken as {vague.name}; write {vague.exact_names}"
        if doubt and topic not in self._has_warned:
            self._has_warned.add(topic)
            warn_of(error_at(doubt))
        return unit.size / self.unit.size if unit and self.unit else Fraction(1)

    def _needs_unit(self, unit: Unit, limit: float | None) -> bool:
        """Return whether a number without a unit may well be meant in another one than `unit`."""
        if self.measure in ("time", "distance"):
            return unit.size != 1
        if limit is None or unit.dimension not in ("mass", "volume"):
            return False
        if unit.size == 1:
            return limit < self.largest and limit <= _LARGEST_LOAD
        return unit.size != 1000 or limit > _LARGEST_LOAD or limit >= 1000 * self.largest


@dataclass
class ProblemUnits:
    """The units of a problem, to which the numbers of its fleet and of the flags are converted.

    Attributes:
        scales: The scale of each measure.
        has_clock: Whether times are clock times, so that a speed is per hour.
        decimal: The decimal mark, `point` or `comma`, if the user has said which.
        amounts: The scale of each further amount, by the `letters_of` its name.
    """

    scales: dict[str, UnitScale]
    has_clock: bool
    decimal: str | None = None
    amounts: dict[str, UnitScale] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: Problem) -> Self:
        """Return the units that a problem was read in, or else minutes with a clock and km on the globe."""
        if isinstance(known := vars(problem).get("_units"), cls):
            return known
        is_on_globe = problem.distances is None and any(place.x is None for place in problem.locations)
        scales = [
            UnitScale("size", None, max((request.size for request in problem.requests), default=0)),
            UnitScale("weight", None, max((request.weight for request in problem.requests), default=0)),
            UnitScale("time", MINUTE if problem.clock else None, 1),
            UnitScale("distance", KILOMETRE if is_on_globe else None, 1),
        ]
        names = {name for request in problem.requests for name in request.amounts or ()}
        amounts = {letters_of(name): amount_scale(name, None, 1) for name in names}
        return cls({scale.measure: scale for scale in scales}, problem.clock is not None, None, amounts)

    def attached_to(self, problem: Problem) -> Problem:
        """Return the same problem, which now remembers these units for orders that are added to it."""
        vars(problem)["_units"] = self
        return problem

    def convert(self, name: str, given: Any, error_at: ErrorAt) -> Any:
        """Return the value of a field or a flag, such as `24t`, as a number in the problem's unit.

        What is not in `MEASURES`, or is no number, is returned as it is, for its record to judge.
        """
        measure = MEASURES.get(name)
        is_duration = measure == "time" and isinstance(given, dt.time | dt.timedelta)
        if measure is None or not (is_duration or _is_quantity(given)):
            return given
        numbers = NumberParser(self.decimal, False, lambda _: ())
        try:
            if measure == "speed":
                return self._speed(given, numbers, error_at)
            if measure.startswith("per "):
                return self._rate(name, given, numbers, error_at)
            if measure == "time":
                value, unit = read_duration(given, numbers)
            else:
                value, unit = numbers.quantity(given, DIMENSIONS_OF[measure])
        except CellError as error:
            raise error_at(str(error)) from None
        if self.has_clock and unit is None and 0 < value <= LIKELY_HOURS.get(name, 0):
            warn_of(error_at(f"has no unit, and is taken as minutes; write {value:g}h or {value:g}min"))
        return scaled(value, self.scales[measure].factor(unit, error_at, name, value))

    def convert_limits(self, limits: Any, error_at: ErrorAt) -> Any:
        """Return limits such as `{"volume": "12 m3"}` in the units of the amounts that they name."""
        numbers = NumberParser(self.decimal, False, lambda _: ())

        def convert(name: str, given: Any) -> Any:
            def error_of_limit(why: str) -> InputError:
                return error_at(f"{name!r} {why}")

            try:
                value, unit = numbers.quantity(given, DIMENSIONS_OF["size"])
            except CellError as error:
                raise error_of_limit(str(error)) from None
            scale = self.amounts.get(letters_of(name)) or amount_scale(name, None, 0)
            return scaled(value, scale.factor(unit, error_of_limit, name, value))

        if not isinstance(limits, dict):
            return limits
        return {name: convert(str(name), given) for name, given in limits.items()}

    def _rate(self, name: str, given: Any, numbers: NumberParser, error_at: ErrorAt) -> float:
        measure = MEASURES[name].removeprefix("per ")
        number, *per = re.split(r" ?/ ?| per ", given, maxsplit=1) if isinstance(given, str) else [given]
        per = [given.unit_text] if isinstance(given, FormattedNumber) else per
        number = CURRENCY.sub("", number).strip() if isinstance(number, str) else number
        value, scale = numbers.amount(number), self.scales[measure]
        if not per:
            if measure == "time" and self.has_clock and value >= _LIKELY_HOURLY_RATE:
                warn_of(error_at(f"has no unit, and is taken per minute; write {value:g}/h or {value:g}/min"))
            return value
        unit = parse_unit(per[0], DIMENSIONS_OF[measure])
        if unit is None:
            example = "30/h" if measure == "time" else "1.2/km"
            raise CellError(f"must be a number, or a rate such as {example} (got {quoted(str(given))})")
        return scaled(value, 1 / scale.factor(unit, error_at, name))

    def _speed(self, given: Any, numbers: NumberParser, error_at: ErrorAt) -> float:
        number, unit_text = split_number(given) if isinstance(given, str) else (given, "")
        unit_text = given.unit_text if isinstance(given, FormattedNumber) else unit_text
        value, time, distance = numbers.amount(number), self.scales["time"], self.scales["distance"]
        if not unit_text:
            per = HOUR if self.has_clock else time.unit
            is_too_fast = per is not None and value / per.size >= _KILOMETRES_A_MINUTE and not self.has_clock
            if time.largest and (is_too_fast or (distance.unit or KILOMETRE) != KILOMETRE):
                length = distance.unit.name if distance.unit else "distance"
                taken = f"{length} per {per.name if per else 'unit of time'}"
                warn_of(error_at(f"has no unit, and is taken as {taken}; write a unit, as in {value:g}km/h"))
            return value
        units = parse_speed_unit(unit_text)
        if units is None:
            raise CellError(f"must be a number, alone or with a unit such as km/h (got {quoted(str(given))})")
        duration = units[1].size / HOUR.size if self.has_clock else time.factor(units[1], error_at, "speed")
        return scaled(value, distance.factor(units[0], error_at, "speed") / duration)


def _is_quantity(given: Any) -> bool:
    is_number = isinstance(given, int | float) and not isinstance(given, bool) and 0 <= given < 1e300
    return is_number or isinstance(given, str)


def names_unit_of_time(name: str, given: Any) -> bool:
    """Return whether a limit or a rate of a working day is given with a unit of time, as `9h` is."""
    if name not in LIKELY_HOURS and MEASURES.get(name) != "per time":
        return False
    is_text_with_unit = (
        isinstance(given, str) and re.search(r"[:/a-df-z]", CURRENCY.sub("", given).lower()) is not None
    )
    return is_text_with_unit or isinstance(given, FormattedNumber | dt.time | dt.timedelta)


def amount_scale(name: str, unit: Unit | None, largest: float) -> UnitScale:
    """Return the scale of one of the requests' further amounts."""
    return UnitScale("size", unit, largest, f"the orders' amounts of {name!r}")


def in_one_unit(
    quantities: Sequence[Quantity | None],
    stated: Unit | None,
    measure: str,
    error_at: Callable[[int, str], InputError],
) -> tuple[list[float | None], Unit | None]:
    """Return the cells of a column or a matrix in one unit, and that unit.

    Args:
        quantities: The number and the unit of each cell, or `None` for a blank.
        stated: The unit that the heading gives to cells without one.
        measure: `size`, `weight`, `time` or `distance`.
        error_at: Places an error or a warning at the cell with this position.

    Raises:
        InputError: If the units measure different things, or that of a bare number cannot be told.
    """
    counts = Counter(cell[1] for cell in quantities if cell and cell[0])
    bare = counts.pop(None, 0)
    if not counts:
        return [cell and cell[0] for cell in quantities], stated

    def at_first(unit: Unit | None) -> ErrorAt:
        at = next(at for at, cell in enumerate(quantities) if cell and cell[0] and cell[1] == unit)
        return lambda reason: error_at(at, reason)

    units = [unit for unit, _ in counts.most_common() if unit]
    assumed = stated or (MINUTE if measure == "time" and bare else units[0])
    if bare and not stated and not (measure == "time" and MINUTE in units):
        fact, remedy = (
            f"has no unit, but others are in {units[0].name}",
            "name a unit in it or in the heading",
        )
        if measure != "time" and (len(units) > 1 or bare > counts.total()):
            raise at_first(None)(f"{fact}; {remedy}")
        warn_of(at_first(None)(f"{fact}; it is taken to be in {assumed.name}, so {remedy}"), bare)
    scale = UnitScale(measure, MINUTE if measure == "time" and {assumed, *units} != {assumed} else assumed)
    factors: dict[Unit | None, Fraction] = {
        unit: scale.factor(unit, at_first(unit), "cells") for unit in units
    }
    factors[None] = scale.factor(assumed, at_first(units[0]), "cells")
    converted = {
        cell: cell and scaled(cell[0], factors.get(cell[1], Fraction(1))) for cell in set(quantities)
    }
    return [converted[cell] for cell in quantities], scale.unit
