"""All the times of one problem, brought to one scale."""

import datetime as dt
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stackroute.errors import InputError
from stackroute.parsing.source import quoted
from stackroute.problem import Clock
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.tables.time_parsing import ParsedDate, ParsedTime

ErrorAt = Callable[[str], InputError]
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


@dataclass(slots=True)
class GivenTime:
    """A time as it was given, with the way to place an error at it. `closes` is the late end of a window."""

    given: Any
    reading: float | ParsedTime
    closes: bool
    error_at: ErrorAt

    @property
    def shown(self) -> str:
        return quoted(str(self.given))


class Timeline:
    """Plain numbers stay as they are. Clock times and dates become minutes after the first midnight."""

    def __init__(self, times: list[GivenTime], date_order: str | None) -> None:
        moments = [(time, time.reading) for time in times if isinstance(time.reading, ParsedTime)]
        self.clock: Clock | None = None
        if not moments:
            _refuse_serial_dates(times)
            return
        for time in times:
            if not isinstance(time.reading, ParsedTime):
                example = moments[0][0].shown
                hint = "" if isinstance(time.given, str | int) else "; in a workbook, format it like them"
                raise time.error_at(f"is the number {time.shown}, but other times are like {example}{hint}")
        dated = [(time, moment, moment.day) for time, moment in moments if moment.day]
        days: dict[ParsedDate, GivenTime] = {}
        for time, _, day in dated:
            days.setdefault(day, time)
        order = date_order or _evident_order({day: time for day, time in days.items() if not day.order})
        self._dates = {day: _date(day, order, time) for day, time in days.items()}
        timed = [moment for _, moment in moments if moment.minutes is not None]
        pattern = timed[0].pattern if timed else "%H:%M"
        if "%S" not in pattern and any(moment.minutes and moment.minutes % 1 for moment in timed):
            pattern = pattern.replace("%M", "%M:%S")
        self._offset = next((moment.offset for moment in timed if moment.offset is not None), None)
        self.clock = Clock(pattern)
        if dated:
            self._require_one_kind(moments)
            self._first = self._earliest = min(self._dates.values())
            # In the zone of the first time, another may still fall on a day before.
            while self._offset is not None and any(self.value(time) < 0 for time, _, _ in dated):
                self._first -= dt.timedelta(days=1)
            _, model, day = dated[0]
            zone = None if self._offset is None else dt.timezone(dt.timedelta(minutes=self._offset))
            origin = dt.datetime.combine(self._first, dt.time(), zone) if zone else self._first
            pattern = day.pattern(day.order or order) + model.joint + pattern + ("%z" if zone else "")
            self.clock = Clock(pattern, origin.isoformat())

    def value(self, time: GivenTime) -> float:
        moment = time.reading
        if not isinstance(moment, ParsedTime):
            return moment
        if moment.minutes is None:
            minutes = MINUTES_A_DAY - 1.0 if time.closes else 0.0
        else:
            minutes = moment.minutes + self._shift(moment)
        if not self._dates:
            return minutes
        date = self._dates[moment.day] if moment.day else self._earliest
        return minutes + MINUTES_A_DAY * (date - self._first).days

    def window(self, early: GivenTime | None, late: GivenTime | None) -> tuple[float, float] | None:
        opens, closes = self.value(early) if early else 0.0, self.value(late) if late else math.inf
        if early and late and closes < opens:
            is_undated = self.clock is not None and self.clock.origin is None
            hint = "; write a time of the next day as 02:00 +1d" if is_undated else ""
            raise late.error_at(f"{late.shown} is before the window opens at {early.shown}{hint}")
        return (opens, closes) if early or late else None

    def _shift(self, moment: ParsedTime) -> float:
        return 0 if moment.offset is None or self._offset is None else self._offset - moment.offset

    def _require_one_kind(self, moments: list[tuple[GivenTime, ParsedTime]]) -> None:
        is_one_day = len(set(self._dates.values())) == 1
        for time, moment in moments:
            if moment.day is None and not is_one_day:
                raise time.error_at(f"{time.shown} needs a date, since the other times span several days")
            if (
                moment.day
                and moment.minutes is not None
                and moment.offset is None
                and self._offset is not None
            ):
                raise time.error_at(f"{time.shown} needs a time zone, since other times have one")


def _refuse_serial_dates(times: list[GivenTime]) -> None:
    """A date that has lost its format is the days since 1900, and would pass for a very narrow window."""
    values = [time.reading for time in times if isinstance(time.reading, float) and time.reading]
    is_this_century = len(set(values)) > 1 and 40_000 < min(values) < 73_000
    if is_this_century and max(values) - min(values) < 31 and any(value % 1 for value in values):
        time = next(time for time in times if time.reading)
        raise time.error_at(f"{time.shown} looks like a spreadsheet's number for a date; format it as a date")


def _evident_order(days: dict[ParsedDate, GivenTime]) -> str:
    """The one order in which all these dates exist. With dots, nobody writes the month first."""
    orders = ["dmy", "mdy"]
    if any(day.gap == "-" and day.parts[2] < 100 for day in days):
        orders.append("ymd")
    elif all(day.gap.startswith(".") for day in days):
        return "dmy"
    for day, time in days.items():
        possible = [order for order in orders if day.date(order)]
        if not possible:
            raise time.error_at(f"{time.shown} is no date if read {_ORDERS[orders[0]]}, like those before it")
        orders = possible
    for day, time in days.items():
        if len({day.date(order) for order in orders}) > 1:
            ways = ", or ".join(f"--date-order {order} if it is {day.date(order)}" for order in orders)
            raise time.error_at(f"{time.shown} is ambiguous: give {ways}")
    return orders[0]


def _date(day: ParsedDate, order: str, time: GivenTime) -> dt.date:
    date = day.date(day.order or order)
    if date is None:
        raise time.error_at(f"{time.shown} is no date if read {_ORDERS[day.order or order]}")
    return date
