"""One clock time, date or duration, as typed or as a spreadsheet or Python holds it."""

import calendar
import datetime as dt
import re
from collections.abc import Hashable
from functools import lru_cache
from typing import Any, NamedTuple

from stackroute.parsing.source import quoted
from stackroute.problem.clock import MINUTES_A_DAY, MONTHS
from stackroute.tables.grid import CellError
from stackroute.tables.number_parsing import NumberParser
from stackroute.tables.units import MINUTE, Unit, parse_unit, split_number

_TIME = re.compile(
    r"(?P<hour>\d{1,3})(?:(?P<mark>[:h.])(?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?|(?P<whole>h))?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)?"
    r"(?: ?\(?(?:\+ ?(?P<days>\d{1,3}(?= ?d)|\d)(?P<d> ?d| ?days?)?|(?P<next>next day))\)?"
    r"| ?(?P<zone>z|utc|gmt|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?))?"
)
_RANGE = re.compile(r"(?:\d[:.h]\d\d|\dh|[ap]\.?m\.?) ?(?:[-\u2010-\u2015\u2212~/]+|to|until|\.\.) ?\d")
# The zones west of Greenwich, in minutes. Any other number after a minus is the end of a range.
_WESTERN_OFFSETS = {*range(0, -721, -60), -150, -210, -270, -570}
IS_A_RANGE = "looks like a range of times; give its start in an early column and its end in a late one"
_WEEKDAY = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_DATES = [
    re.compile(rf"{date}(?:(?:t|,? (?:at )?)(?P<time>.+))?")
    for date in (
        r"(?P<a>\d{4}|\d\d?)(?P<gap>[-/]|\. ?)(?P<b>\d\d?)(?P=gap)(?P<c>\d{4}|\d\d?)\.?",
        r"(?P<a>\d\d?)(?:st|nd|rd|th|\.)?(?P<gap>[- /])(?P<b>[a-z]{3,9})\.?,?"
        r"(?P=gap)(?P<c>\d{4}|\d\d(?![:\d]))",
        r"(?P<a>[a-z]{3,9})\.?(?P<gap> )(?P<b>\d\d?)(?:st|nd|rd|th)?,? (?P<c>\d{4})",
    )
]
_DURATION = re.compile(r"(?:(\d+) ?(?:h|hrs?|hours?))? ?(?:(\d+) ?(?:m|mins?|minutes?)\.?)?")
_HOURS_AFTER_COLON = re.compile(r"(?<=:\d\d) ?(?:h|hrs?|hours?|std)\.?$", re.IGNORECASE)
_FULL_MONTHS = "january february march april may june july august september october november december"
# A spreadsheet holds 25:30 as half past one on the day after this.
_SPREADSHEET_ZERO = dt.date(1899, 12, 31)


class ParsedDate(NamedTuple):
    """A date as it was written.

    Attributes:
        parts: Its three numbers, in the written order.
        order: `dmy`, `mdy` or `ymd`, or `None` where the text does not tell.
        gap: What separates the parts.
        month_in_words: Whether the month is a name.
    """

    parts: tuple[int, int, int]
    order: str | None
    gap: str = "-"
    month_in_words: bool = False

    def date(self, order: str) -> dt.date | None:
        """Return the date that the parts are in this order, or `None` if there is no such date."""
        year, month, day = (self.parts[order.index(letter)] for letter in "ymd")
        year += 2000 if year < 100 else 0
        exists = year <= 9999 and 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]
        return dt.date(year, month, day) if exists else None

    def pattern(self, order: str) -> str:
        """Return the `Clock` pattern that writes a date in the same form."""
        year = "%Y" if self.parts[order.index("y")] >= 100 else "%y"
        codes = {"y": year, "m": "%b" if self.month_in_words else "%m", "d": "%d"}
        return self.gap.join(codes[letter] for letter in order)


class ParsedTime(NamedTuple):
    """A clock time, a date or both, as written.

    Attributes:
        minutes: The minutes after midnight, or `None` for a date alone.
        day: The date, if there is one.
        offset: The minutes east of UTC, if a zone is given.
        pattern: The `Clock` pattern that writes a time of day in the same form.
        joint: What stands between the date and the time.
        names_its_day: Whether it ends in a count of days, such as `+1d`.
        may_be_range: Whether its offset could also be the end of a range, as in `08:00-10:00`.
    """

    minutes: float | None
    day: ParsedDate | None = None
    offset: float | None = None
    pattern: str = "%H:%M"
    joint: str = " "
    names_its_day: bool = False
    may_be_range: bool = False


def parse_time(cell: Any) -> ParsedTime | None:
    """Return a cell's clock time or date, or `None` if it is neither. Raises `CellError` for a faulty one."""
    if isinstance(cell, str):
        text = " ".join(cell.lower().split())
        moment = _parse(text)
        if moment is None and len(text) < 100 and _RANGE.search(re.sub(r"^\d+\.\d+\.\d+", "", text)):
            raise CellError(f"{quoted(cell)} {IS_A_RANGE}")
        return moment
    if isinstance(cell, dt.timedelta):
        return _from_seconds(cell.total_seconds()) if cell >= dt.timedelta() else None
    if isinstance(cell, dt.time | dt.datetime):
        seconds = 3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6
        if isinstance(cell, dt.time):
            return _from_seconds(seconds)
        if cell.year in (1899, 1900):
            return _from_seconds(seconds + 86400 * max(0, (cell.date() - _SPREADSHEET_ZERO).days))
        offset = cell.utcoffset()
        minutes = None if offset is None else offset.total_seconds() / 60
        return _from_seconds(seconds, _day_of(cell), minutes)
    return ParsedTime(None, _day_of(cell)) if isinstance(cell, dt.date) else None


def _minutes_in(cell: Any) -> float | None:
    """Return the minutes of a duration such as 0:15 or 1 h 30 min, or `None` for a cell of another form."""
    if isinstance(cell, str):
        if not (":" in cell or "h" in cell.lower() or "m" in cell.lower()):
            return None
        if words := _DURATION.fullmatch(cell.lower()):
            return 60 * float(words[1] or 0) + float(words[2] or 0)
        cell = _HOURS_AFTER_COLON.sub("", cell)
    moment = parse_time(cell)
    return moment.minutes if moment and not moment.day and "%p" not in moment.pattern else None


def read_duration(cell: Any, numbers: NumberParser, column: Hashable = None) -> tuple[float, Unit | None]:
    """Return a duration as a number and its unit, which a bare number lacks. Raises `CellError`."""
    has_one_unit = isinstance(cell, str) and parse_unit(split_number(cell)[1], ("time",)) and ":" not in cell
    minutes = None if has_one_unit else _minutes_in(cell)
    return numbers.quantity(cell, ("time",), column) if minutes is None else (minutes, MINUTE)


def has_clock_form(cell: Any) -> bool:
    """Return whether a cell that `read_duration` accepts is written as a time, like `0:15` or `15 min`."""
    if isinstance(cell, str):
        return ":" in cell or bool(split_number(cell)[1])
    return isinstance(cell, dt.time | dt.timedelta | dt.datetime)


def _day_of(date: dt.date) -> ParsedDate:
    return ParsedDate((date.year, date.month, date.day), "ymd")


def _from_seconds(seconds: float, day: ParsedDate | None = None, offset: float | None = None) -> ParsedTime:
    # A spreadsheet's fraction of a day is often a little off the second that was typed.
    return ParsedTime(round(seconds) / 60, day, offset, "%H:%M:%S" if round(seconds) % 60 else "%H:%M")


def _parse(text: str) -> ParsedTime | None:
    if weekday := _WEEKDAY.match(text):
        text = text[weekday.end() :]
    found = next(filter(None, (date.fullmatch(text) for date in _DATES)), None)
    if found is None:
        return None if weekday else _time(text, dated=False)
    day = _day(*found.group("a", "b", "c", "gap"))
    moment = ParsedTime(None) if found["time"] is None else _time(found["time"], dated=True)
    if day is None or moment is None:
        return None
    is_iso = found["time"] is not None and text[found.start("time") - 1] == "t"
    return moment._replace(day=day, joint="T" if is_iso else " ")


@lru_cache(maxsize=1024)
def _day(left: str, middle: str, right: str, gap: str) -> ParsedDate | None:
    first, second, third = map(_number, (left, middle, right))
    if first is None or second is None or third is None:
        return None
    if left.isalpha() or middle.isalpha():
        return ParsedDate(
            (first, second, third), "mdy" if left.isalpha() else "dmy", gap, month_in_words=True
        )
    return ParsedDate((first, second, third), "ymd" if len(left) == 4 else None, gap)


def _number(part: str) -> int | None:
    if part.isdecimal():
        return int(part)
    short = part[:3].title()
    is_month = short in MONTHS and _FULL_MONTHS.split()[MONTHS.index(short)].startswith(part)
    return MONTHS.index(short) + 1 if is_month else None


@lru_cache(maxsize=2048)
def _time(text: str, *, dated: bool) -> ParsedTime | None:
    found = _TIME.fullmatch(text)
    # Alone, 8 and 8.30 are numbers.
    if not found or not (found["half"] or found["whole"] or found["mark"] in (":", "h", *"." * dated)):
        return None
    hour, minute = int(found["hour"]), int(found["minute"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    is_past_the_day = dated and 60 * hour + minute > MINUTES_A_DAY
    if minute > 59 or second >= 60 or (found["half"] and hour > 12) or is_past_the_day:
        raise CellError(f"has a time that does not exist (got {quoted(text)})")
    # After seconds, a minus can only start an offset, since the end of a range would have seconds too.
    may_be_range = (found["zone"] or "").startswith("-") and not found["second"]
    if may_be_range and (not dated or _minutes_east(found["zone"]) not in _WESTERN_OFFSETS):
        raise CellError(f"{quoted(text)} {IS_A_RANGE}")
    if dated and found["days"] and not found["d"]:
        return None
    if found["zone"] and not dated:
        raise CellError(f"has a time zone but no date (got {quoted(text)})")
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p")
    days = 1 if found["next"] else int(found["days"] or 0)
    minutes = MINUTES_A_DAY * days + 60 * hour + minute + second / 60
    pattern = "%I:%M{} %p" if found["half"] else "%H:%M{}"
    pattern = pattern.format(":%S" if found["second"] else "")
    names_its_day = bool(found["days"] or found["next"])
    return ParsedTime(minutes, None, _offset(found["zone"]), pattern, " ", names_its_day, may_be_range)


def _offset(zone: str | None) -> float | None:
    if zone is None:
        return None
    if not re.fullmatch(r"\D*(([01]\d|2[0-3])(:?[0-5]\d)?)?", zone):
        raise CellError(f"has a time zone that does not exist (got {quoted(zone)})")
    return _minutes_east(zone)


def _minutes_east(zone: str) -> int:
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    return (-1 if "-" in zone else 1) * (60 * int(digits[:2]) + int(digits[2:]))
