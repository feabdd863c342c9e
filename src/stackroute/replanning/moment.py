"""The moment of a replan, from a number, a clock time or a date."""

import datetime as dt
import math
from collections.abc import Sequence
from numbers import Real

from stackroute.errors import InputError
from stackroute.input_warnings import warn
from stackroute.parsing.source import NUMBER
from stackroute.problem import Clock, Problem, Route
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.tables.grid import CellError
from stackroute.tables.time_parsing import ParsedTime, parse_time

Moment = float | str | dt.time | dt.datetime

_MINUTE = dt.timedelta(minutes=1)


def time_of(problem: Problem, at: Moment, routes: Sequence[Route] = ()) -> float:
    """Return a moment in the problem's numbers.

    Args:
        problem: The problem.
        at: The moment. Beside a clock, text must be a clock time, since 12 could be an hour or a minute.
        routes: Checked routes. Where the problem has dates, a clock time without one is on their day.

    Raises:
        InputError: If the moment is not of the problem's kind, or its day is in doubt.
    """
    clock = problem.clock
    is_number = isinstance(at, Real) and not isinstance(at, bool)
    if is_number or (clock is None and isinstance(at, str) and NUMBER.fullmatch(at.strip())):
        if not 0 <= (value := float(str(at))) < math.inf:
            raise _error(f"must be finite and not negative (got {at!r})")
        return value
    if clock is None:
        raise _error(f"must be a number, as the problem's times are (got {at!r})")
    try:
        moment = parse_time(at)
    except CellError as error:
        raise _error(str(error)) from None
    if moment is None or moment.minutes is None:
        raise _error(f"must be a time like {clock.text(MINUTES_A_DAY / 2)} (got {at!r})")
    if clock.origin is not None:
        return _dated(clock, dt.datetime.fromisoformat(clock.origin), moment, routes)
    if moment.day is not None:
        raise _error(f"has a date, but the problem's times have none (got {at!r})")
    next_day = moment.minutes + MINUTES_A_DAY
    if routes and not moment.names_its_day and moment.minutes < _first(routes) <= next_day <= _last(routes):
        warn(
            f"--at {at} is before the first departure; if the next day is meant, write {clock.text(next_day)}"
        )
    return moment.minutes


def date_order(clock: Clock) -> str | None:
    """Return `dmy`, `mdy` or `ymd`, as the clock writes dates, or `None` if it writes none."""
    pattern = clock.pattern.replace("%Y", "%y").replace("%b", "%m")
    if not all(f"%{code}" in pattern for code in "dmy"):
        return None
    order = "".join(sorted("dmy", key=lambda code: pattern.index(f"%{code}")))
    return order if order in ("dmy", "mdy", "ymd") else None


def minutes_after(zero: dt.datetime, moment: dt.datetime) -> float:
    """Return the minutes from one moment to another. One without a time zone is in that of the other."""
    if zero.tzinfo is None or moment.tzinfo is None:
        zero, moment = zero.replace(tzinfo=None), moment.replace(tzinfo=None)
    return (moment - zero) / _MINUTE


def _dated(clock: Clock, zero: dt.datetime, moment: ParsedTime, routes: Sequence[Route]) -> float:
    if moment.day is not None:
        date = moment.day.date(moment.day.order or _evident_order(clock, moment))
        if date is None:
            raise _error(f"is no date; write it like {clock.text(0)}")
    else:
        span = (_first(routes), _last(routes)) if routes else (0.0, 0.0)
        date, last = ((zero + time * _MINUTE).date() for time in span)
        if date != last:
            raise _error(f"needs a date, since the plan runs from {' to '.join(map(clock.text, span))}")
    if moment.offset is not None and zero.tzinfo is None:
        raise _error("has a time zone, but the problem's times have none")
    zone = None if moment.offset is None else dt.timezone(moment.offset * _MINUTE)
    midnight = dt.datetime.combine(date, dt.time(), zone)
    return max(minutes_after(zero, midnight) + (moment.minutes or 0.0), 0.0)


def _evident_order(clock: Clock, moment: ParsedTime) -> str:
    order = date_order(clock)
    if order in ("dmy", "mdy"):
        return order
    dates = {date: each for each in ("dmy", "mdy") if moment.day and (date := moment.day.date(each))}
    if len(dates) > 1:
        raise _error(f"is {' or '.join(map(str, dates))}; write it like {clock.text(0)}")
    return next(iter(dates.values()), "dmy")


def _first(routes: Sequence[Route]) -> float:
    return min(route.departure or 0.0 for route in routes)


def _last(routes: Sequence[Route]) -> float:
    return max(route.end or 0.0 for route in routes)


def _error(reason: str) -> InputError:
    return InputError(f"--at {reason}", path=("at",))
