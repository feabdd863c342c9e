"""All the times of one problem, brought to one scale."""

import datetime as dt
import math
import re
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from stackroute.orders.given_times import GivenTime
from stackroute.orders.options import OrderOptions
from stackroute.orders.time_doubts import check_plain_times, check_zones, warn_of_midnights
from stackroute.orders.unit_scales import UnitScale
from stackroute.problem import Clock
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.tables.grid import warn_of
from stackroute.tables.time_parsing import ParsedDate, ParsedTime
from stackroute.tables.units import MINUTE, scaled

_NEXT_DAY = "if the next day is meant, give --next-day, or write such a time as 02:00 +1d"
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


class Precedent(NamedTuple):
    """A moment that a window is expected not to close before, and the words for it in a message."""

    minutes: float
    words: str


class Timeline:
    """The common scale of a problem's times.

    Clock times and dates become minutes after the first midnight. Plain numbers stay numbers.

    Attributes:
        clock: How the minutes read as clock times, or `None` for plain numbers.
        scale: The unit of the problem's times.
        days: The number of days on which a shift or a break in clock times holds.
        has_several_zones: Whether the times have different offsets from UTC.
        next_day: Whether the user has asked for early clock times to be moved to the next day.

    Raises:
        InputError: If the times are of kinds that do not go together, or are ambiguous.
    """

    def __init__(self, times: list[GivenTime], options: OrderOptions) -> None:
        moments = [(time, time.reading) for time in times if isinstance(time.reading, ParsedTime)]
        self.clock: Clock | None = None
        self.days = options.days or 1
        self.next_day = options.next_day
        self.has_several_zones = len({moment.offset for _, moment in moments} - {None}) > 1
        self._overnight: dict[str, list[tuple[GivenTime, str]]] = {}
        if not moments:
            check_plain_times(times, options.clock_times)
            largest = max((time.reading for time in times if isinstance(time.reading, float)), default=0)
            self.scale = UnitScale("time", next((time.unit for time in times if time.unit), None), largest)
            firsts = {(time.column, time.unit): time for time in reversed(times) if time.reading}
            self._factors = defaultdict(
                lambda: Fraction(1),
                {
                    key: self.scale.factor(time.unit, time.error_at, time.column)
                    for key, time in firsts.items()
                },
            )
            return
        self.scale = UnitScale("time", MINUTE, MINUTES_A_DAY)
        check_zones(moments)
        warn_of_midnights(moments)
        for time in times:
            if not isinstance(time.reading, ParsedTime):
                example = moments[0][0].shown
                hint = "" if isinstance(time.given, str | int) else "; in a workbook, format it like them"
                if re.fullmatch(r"\d{3,4}", str(time.given)):
                    hint = "; give --clock-times if it is a clock time"
                raise time.error_at(f"is the number {time.shown}, but other times are like {example}{hint}")
        dated = [(time, moment, moment.day) for time, moment in moments if moment.day]
        days: dict[ParsedDate, GivenTime] = {}
        for time, _, day in dated:
            days.setdefault(day, time)
        order = options.date_order or _evident_order(
            {day: time for day, time in days.items() if not day.order}
        )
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
            if len(set(self._dates.values())) > 1:
                self.days = options.days or (max(self._dates.values()) - self._first).days + 1
            _, model, day = dated[0]
            zone = None if self._offset is None else dt.timezone(dt.timedelta(minutes=self._offset))
            origin = dt.datetime.combine(self._first, dt.time(), zone) if zone else self._first
            pattern = day.pattern(day.order or order) + model.joint + pattern + ("%z" if zone else "")
            self.clock = Clock(pattern, origin.isoformat())

    def value(self, time: GivenTime) -> float:
        """Return a time in the problem's numbers. A date alone opens at 00:00 and closes at 23:59."""
        moment = time.reading
        if not isinstance(moment, ParsedTime):
            return scaled(moment, self._factors[time.column, time.unit])
        if moment.minutes is None:
            minutes = MINUTES_A_DAY - 1.0 if time.closes else 0.0
        else:
            minutes = moment.minutes + self._shift(moment)
        if not self._dates:
            return minutes
        date = self._dates[moment.day] if moment.day else self._earliest
        return minutes + MINUTES_A_DAY * (date - self._first).days

    def window(
        self, early: GivenTime | None, late: GivenTime | None, after: Precedent | None = None
    ) -> tuple[float, float] | None:
        """Return a window in the problem's numbers, or `None` if neither end is given.

        A clock time without a day may mean the next day if it lies before the window's opening or before
        `after`. It is moved there if the user has asked for that, and else noted for `warn_of_overnight`.

        Raises:
            InputError: If the window closes before it opens.
        """
        last = late or early
        if last is None:
            return None
        opens, closes = self.value(early) if early else 0.0, self.value(late) if late else math.inf
        if early and late and closes < opens:
            if not (self.next_day and _has_no_day(late)):
                hint = f"; {_NEXT_DAY}" if _has_no_day(late) else ""
                raise late.error_at(f"{late.shown} is before the window opens at {early.shown}{hint}")
            closes += _days_to_reach(opens, closes)
        if not _has_no_day(last):
            return opens, closes
        # An opening that is a little early is ordinary, and means only that nobody has to wait.
        if after and (closes < after.minutes if late else 0 < opens < after.minutes - MINUTES_A_DAY / 2):
            days = _days_to_reach(after.minutes, closes if late else opens)
            moved, fact = (
                (opens + days * bool(early and _has_no_day(early)), closes + days),
                f"is before {after.words}",
            )
        elif closes == 0:
            moved, fact = (opens, MINUTES_A_DAY), "is the midnight at which the day starts"
        else:
            return opens, closes
        if self.next_day:
            return moved
        self._overnight.setdefault(last.column, []).append((last, fact))
        return opens, closes

    def precedent(self, minutes: float, event: str, slack: float = 0) -> Precedent:
        """Return the moment `slack` before an event at `minutes`, such as `the pickup opens`."""
        return Precedent(minutes - slack, f"{event} at {self.clock.text(minutes) if self.clock else minutes}")

    def warn_of_overnight(self) -> None:
        """Warn, once for each column, of the times that `window` left on the first day in doubt."""
        for doubts in self._overnight.values():
            time, fact = doubts[0]
            warn_of(time.error_at(f"{time.shown} {fact}; {_NEXT_DAY}"), len(doubts))

    def _shift(self, moment: ParsedTime) -> float:
        return 0 if moment.offset is None or self._offset is None else self._offset - moment.offset

    def _require_one_kind(self, moments: list[tuple[GivenTime, ParsedTime]]) -> None:
        is_one_day = len(set(self._dates.values())) == 1
        for time, moment in moments:
            if moment.day is None and not is_one_day and not time.column.startswith("shift"):
                raise time.error_at(f"{time.shown} needs a date, since the other times span several days")
            if (
                moment.day
                and moment.minutes is not None
                and moment.offset is None
                and self._offset is not None
            ):
                raise time.error_at(f"{time.shown} needs a time zone, since other times have one")


def _has_no_day(time: GivenTime) -> bool:
    """Return whether it is a clock time with no date, no `+1d` and no hour beyond 24."""
    moment = time.reading
    return (
        isinstance(moment, ParsedTime)
        and not (moment.day or moment.names_its_day)
        and (moment.minutes or 0) < MINUTES_A_DAY
    )


def _days_to_reach(target: float, minutes: float) -> float:
    """Return the fewest whole days, in minutes, that bring `minutes` to `target` or beyond."""
    return MINUTES_A_DAY * math.ceil((target - minutes) / MINUTES_A_DAY)


def _evident_order(days: dict[ParsedDate, GivenTime]) -> str:
    """Return the one order in which all these dates exist. With dots, nobody writes the month first."""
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
