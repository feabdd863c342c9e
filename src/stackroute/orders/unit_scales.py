"""Bringing the sizes, weights, times and distances of a problem to one unit each."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, Self

from stackroute.errors import InputError
from stackroute.parsing.source import quoted
from stackroute.problem import Problem
from stackroute.tables.grid import CellError, warn_of
from stackroute.tables.number_parsing import NumberParser
from stackroute.tables.units import (
    DIMENSIONS,
    HOUR,
    KILOMETRE,
    MINUTE,
    FormattedNumber,
    Unit,
    parse_speed_unit,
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
}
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
    """

    measure: str
    unit: Unit | None = None
    largest: float = 0.0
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
        subject, doubt = _SUBJECTS[self.measure], ""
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
    """

    scales: dict[str, UnitScale]
    has_clock: bool
    decimal: str | None = None

    @classmethod
    def of(cls, problem: Problem) -> Self:
        """Return the units of a problem whose file names none: minutes with a clock, and km on the globe."""
        is_on_globe = problem.distances is None and any(place.x is None for place in problem.locations)
        scales = [
            UnitScale("size", None, max((request.size for request in problem.requests), default=0)),
            UnitScale("weight", None, max((request.weight for request in problem.requests), default=0)),
            UnitScale("time", MINUTE if problem.clock else None, 1),
            UnitScale("distance", KILOMETRE if is_on_globe else None, 1),
        ]
        return cls({scale.measure: scale for scale in scales}, problem.clock is not None)

    def convert(self, name: str, given: Any, error_at: ErrorAt) -> Any:
        """Return the value of a field or a flag, such as `24t`, as a number in the problem's unit.

        What is not in `MEASURES`, or is no number, is returned as it is, for its record to judge.
        """
        is_number = isinstance(given, int | float) and not isinstance(given, bool) and 0 <= given < 1e300
        if name not in MEASURES or not (is_number or isinstance(given, str)):
            return given
        numbers = NumberParser(self.decimal, False, lambda _: ())
        try:
            if MEASURES[name] == "speed":
                return self._speed(given, numbers, error_at)
            value, unit = numbers.quantity(given, DIMENSIONS_OF[MEASURES[name]])
        except CellError as error:
            raise error_at(str(error)) from None
        return scaled(value, self.scales[MEASURES[name]].factor(unit, error_at, name, value))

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
