"""Breaks from a fleet file or from `--break`, and their repetition on each day."""

import datetime as dt
import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from stackroute.errors import FieldPath, InputError
from stackroute.input_limits import MAX_DAYS
from stackroute.orders.fleet_file import as_fields
from stackroute.orders.given_times import GivenTime, read_time
from stackroute.orders.stop_windows import GivenWindow
from stackroute.orders.unit_scales import ErrorAt, ProblemUnits
from stackroute.parsing.spelling import suggestion
from stackroute.problem import Break, Clock, Problem, Vehicle
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.problem.windows import Interval
from stackroute.tables.grid import CellError
from stackroute.tables.number_parsing import NumberParser
from stackroute.tables.time_parsing import ParsedTime
from stackroute.tables.units import scaled

_KEYS = ("window", "windows", "duration", "limits", "notes")
_DASH = re.compile(r"^([\d:.]+) ?[-\u2013] ?([\d:.]+) ?[,=]")


class BreakDraft(NamedTuple):
    """A break that waits for the problem's clock and units to be known.

    Attributes:
        windows: Its windows.
        fields: Its duration, limits and notes, as given.
        error_at: Places an error, given its reason and the `path` of a field.
    """

    windows: list[GivenWindow]
    fields: dict[str, Any]
    error_at: Callable[..., InputError]

    @property
    def is_daily(self) -> bool:
        """Whether its times are clock times without a date, which hold on any day."""
        times = [time for window in self.windows for time in window if time]
        return bool(times) and all(time.is_clock_time for time in times)

    def resolved(
        self, value: Callable[[GivenTime], float], units: ProblemUnits, *, is_overnight: bool
    ) -> Break:
        """Return the break, with its times read by `value`. An overnight window may pass midnight."""
        windows = []
        for early, late in self.windows:
            opens = value(early) if early else 0.0
            closes = value(late) if late else math.inf
            if early and late and closes < opens:
                if not (is_overnight and late.is_clock_time):
                    hint = "; for the next day, write it as 02:00 +1d" if late.is_clock_time else ""
                    raise late.error_at(f"{late.shown} is before the window opens at {early.shown}{hint}")
                closes += MINUTES_A_DAY
            windows.append((opens, closes))
        at_duration, at_limits = (partial(self.error_at, path=(key,)) for key in ("duration", "limits"))
        duration = units.convert("duration", self.fields["duration"], at_duration)
        limits = units.convert_limits(self.fields.get("limits"), at_limits)
        try:
            return Break(None, duration, tuple(windows) or None, limits, self.fields.get("notes"))
        except InputError as error:
            raise self.error_at(error.reason.partition(" ")[2], path=error.path) from None


def flag_error(why: str, path: FieldPath = ()) -> InputError:
    """Return an error that is placed at `--break`."""
    field = f"{path[2]} " if len(path) > 2 else ""
    return InputError(f"--break {field}{why}", path=("breaks",))


def breaks_of_flag(given: Any) -> Any:
    """Return the keyword `breaks` as dicts. Each break may be text, such as `11:30,13:30,45`."""

    def fields(rest: Any) -> Any:
        if not isinstance(rest, str):
            return as_fields(rest)
        parts = [part.strip() for part in _DASH.sub(r"\1,\2,", rest).split(",")]
        if len(parts) != 3 or not parts[2]:
            raise ValueError("must each be the earliest start, the latest and a duration: 11:30,13:30,45")
        return {"window": parts[:2], "duration": parts[2]}

    return [fields(rest) for rest in (given if isinstance(given, list | tuple) else [given])]


def draft_breaks(
    given: Any, time: Callable[[Any, str, ErrorAt], GivenTime | None], error_at: Callable[..., InputError]
) -> list[BreakDraft]:
    """Return a vehicle's breaks, with their times read by `time`. Raises `InputError` for a faulty one."""

    def draft(index: int, rest: Any) -> BreakDraft:
        def error_of_break(why: str, path: FieldPath = ()) -> InputError:
            return error_at(why, ("breaks", index, *path))

        if not isinstance(rest, Mapping):
            raise error_of_break(f"must have a window and a duration (got {rest!r})")
        for key in rest:
            if key not in _KEYS:
                raise error_of_break(f"is not a known key{suggestion(str(key), _KEYS)}", (str(key),))
        if rest.get("duration") is None:
            raise error_of_break("is missing", ("duration",))
        key = "window" if rest.get("windows") is None else "windows"
        at_window = partial(error_of_break, path=(key,))
        if key == "windows" and rest.get("window") is not None:
            raise at_window("cannot be given together with window")
        pairs = rest["windows"] if key == "windows" else [] if rest.get(key) is None else [rest[key]]
        windows = []
        for pair in pairs if isinstance(pairs, list | tuple) else [pairs]:
            if not isinstance(pair, list | tuple) or len(pair) != 2:
                raise at_window(f"must be a pair [earliest, latest] (got {pair!r})")
            early = time(pair[0], "shift_break_early", at_window)
            windows.append((early, time(pair[1], "shift_break_late", at_window)))
        return BreakDraft(windows, dict(rest), error_of_break)

    breaks = given if isinstance(given, list | tuple) else [] if given is None else [given]
    return [draft(index, as_fields(rest)) for index, rest in enumerate(breaks)]


def later(rest: Break, minutes: float) -> Break:
    """Return a break with its windows moved by so many minutes."""
    return rest.replace(window=None, windows=[(a + minutes, b + minutes) for a, b in rest.all_windows])


def on_each_day(draft: BreakDraft, rest: Break, shifts: Sequence[Interval], days: int) -> list[Break]:
    """Return a break in clock times for each day on which it cannot be taken outside the shifts.

    Args:
        draft: The break as given.
        rest: The break on the first day.
        shifts: The times in which the vehicle works, in order.
        days: The number of days, where the last shift has no end.

    Raises:
        InputError: If it would overlap the rest between two shifts.
    """
    if not all(early and late for early, late in draft.windows):
        raise draft.error_at("needs both ends, to hold on each day", path=("window",))
    days = days if shifts[-1][1] == math.inf else math.ceil(shifts[-1][1] / MINUTES_A_DAY)
    if days > MAX_DAYS + 1:
        raise draft.error_at(
            f"would hold on {days:,} days, but the limit is {MAX_DAYS}; are the dates right?"
        )
    breaks = []
    for day in range(days):
        own = later(rest, (day - rest.span[0] // MINUTES_A_DAY) * MINUTES_A_DAY)
        first, last = own.span
        for at, (opens, closes) in enumerate(shifts):
            if first + own.duration > opens and last < closes:
                if (at and last < opens) or (at + 1 < len(shifts) and first + own.duration > closes):
                    raise draft.error_at("does not fit into the shift", path=("window",))
                breaks.append(own)
                break
    return breaks


def with_breaks(problem: Problem, given: Sequence[Mapping[str, Any]]) -> Problem:
    """Return a problem that is not from orders with the breaks of `--break`, read by its clock.

    They replace the vehicles' own, but for those with a window of one moment, which are the nights.
    """
    numbers, units, clock = NumberParser(None, True, lambda _: ()), ProblemUnits.of(problem), problem.clock

    def time(cell: Any, column: str, error_at: ErrorAt) -> GivenTime | None:
        try:
            is_open = cell in (None, "", math.inf)
            return (
                None
                if is_open
                else GivenTime(cell, *read_time(cell, numbers, column, None), column, error_at)
            )
        except CellError as error:
            raise error_at(str(error)) from None

    def value(given: GivenTime) -> float:
        if isinstance(given.reading, ParsedTime):
            return _by_clock(given, given.reading, clock)
        return scaled(given.reading, units.scales["time"].factor(given.unit, given.error_at, "break"))

    drafts = draft_breaks(list(given), time, flag_error)
    spans = [visit.span for request in problem.requests for visit in request.visits]
    horizon = max((time for span in spans for time in span if time < math.inf), default=0.0)

    def refitted(vehicle: Vehicle) -> Vehicle:
        nights = [rest for rest in vehicle.breaks if rest.span[0] == rest.span[1]]
        opens, closes = vehicle.window or (0.0, math.inf)
        edges = [opens, *(rest.span[0] + past for rest in nights for past in (0, rest.duration)), closes]
        shifts = list(pairwise(edges))[::2]
        has_days = (horizon if closes == math.inf else closes) > MINUTES_A_DAY
        breaks = []
        for draft in drafts:
            rest = draft.resolved(value, units, is_overnight=has_days)
            days = int(horizon // MINUTES_A_DAY) + 1
            breaks += on_each_day(draft, rest, shifts, days) if has_days and draft.is_daily else [rest]
        if nights or has_days:
            breaks = sorted([*nights, *breaks], key=lambda rest: rest.span)
        return vehicle.replace(breaks=breaks)

    return problem.replace(vehicles=[refitted(vehicle) for vehicle in problem.vehicles])


def _by_clock(time: GivenTime, moment: ParsedTime, clock: Clock | None) -> float:
    """Return a clock time or a date as the minutes of a problem."""
    if clock is None or (moment.day and not clock.origin):
        lack = "dates" if clock else "clock"
        raise time.error_at(f"{time.shown} cannot be placed, since the problem has no {lack}; give a number")
    zero = dt.datetime.fromisoformat(clock.origin) if clock.origin else dt.datetime.min
    minutes = MINUTES_A_DAY - 1.0 if moment.minutes is None and time.closes else moment.minutes or 0.0
    minutes -= 60 * zero.hour + zero.minute + zero.second / 60
    if moment.day is None:
        return minutes + MINUTES_A_DAY * (minutes < 0)
    date = moment.day.date(moment.day.order) if moment.day.order else None
    if date is None or moment.offset is not None:
        raise time.error_at(f"{time.shown} must be like 2027-03-01 08:30, in the problem's own time zone")
    return minutes + MINUTES_A_DAY * (date - zero.date()).days
