"""Times that can be read, but that taken together look like something else."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from stackroute.orders.given_times import GivenTime
from stackroute.orders.unit_scales import LIKELY_HOURS, Amounts
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.tables.grid import warn_of
from stackroute.tables.time_parsing import IS_A_RANGE, ParsedTime
from stackroute.tables.units import HOUR

_HALF_A_DAY = MINUTES_A_DAY / 2
_SAMPLED_ROWS = 100
# From here on, an entry of a matrix more likely says that there is no road.
_NO_ROAD = 9_999
_QUARTERS = (0, 0.15, 0.3, 0.45)


def check_plain_times(times: Sequence[GivenTime], clock_times: bool | None) -> None:
    """Warn of plain numbers that look like clock times or dates which have lost their form.

    Args:
        times: All the times of a problem, none of which is a clock time or a date.
        clock_times: `False` if the user has said that they are numbers.

    Raises:
        InputError: If they are surely a spreadsheet's numbers for dates with times.
    """
    numbers = [(time, time.reading) for time in times if isinstance(time.reading, float) and time.reading]
    if clock_times is False or not numbers:
        return
    values = [value for _, value in numbers]
    is_serial = min(values) > 40_000 and max(values) < min(73_000, min(values) + 31)
    if is_serial and len(set(values)) > 1 and any(value % 1 for value in values):
        time = numbers[0][0]
        raise time.error_at(f"{time.shown} looks like a spreadsheet's number for a date; format it as a date")
    # A shift's end is often just a large round number, so the orders' own times are judged if there are any.
    of_orders = [(time, value) for time, value in numbers if not time.column.startswith("shift")]
    numbers = [(time, value) for time, value in of_orders or numbers if time.unit in (None, HOUR)]
    if not numbers or (not of_orders and len(set(values)) < 2):
        return
    if look := _look_of([time for time, _ in numbers], [value for _, value in numbers]):
        time = max(numbers[:2], key=lambda pair: pair[1] >= 100)[0]
        warn_of(time.error_at(f"{time.shown} is read as a plain number, but the times look like {look}"))


def _look_of(times: list[GivenTime], values: list[float]) -> str:
    """Return what these numbers look like, with the remedy, or nothing if they look like numbers."""
    lowest, highest = min(values), max(values)
    are_hhmm = sum(value.is_integer() and value <= 2400 and value % 100 < 60 for value in values)
    has_dots = all(re.fullmatch(r"([01]?\d|2[0-4])[.,][0-5]\d", str(time.given)) for time in times)
    # A spreadsheet holds 8.30 as 8.3. Decimal hours would end in .25, .5 or .75.
    has_dots |= lowest >= 4 and highest <= 24 and all(round(value % 1, 6) in _QUARTERS for value in values)
    if (
        (are_hhmm >= 0.9 * len(values) and highest >= 500 and set(values) != {MINUTES_A_DAY})
        or (has_dots and any(value % 1 for value in values))
        or _are_hhmmss(times, values)
    ):
        return "clock times; give --clock-times to read them so, or --no-clock-times if they are numbers"
    remedy = "format them as such, or give --no-clock-times if they are numbers"
    are_minutes = highest < 2 and all(
        abs(math.remainder(value * MINUTES_A_DAY, 1)) < 0.01 for value in values
    )
    if are_minutes and any(round(value, 3) != value for value in values):
        return f"a spreadsheet's numbers for clock times; {remedy}"
    if 45_000 < lowest <= highest < min(55_000, lowest + 31) and any(value % 10 for value in values):
        return f"a spreadsheet's numbers for dates; {remedy}"
    if all(re.fullmatch(r"20\d\d(0\d|1[0-2])[0-3]\d(\d{4}|\d{6})?", f"{value:.0f}") for value in values):
        return "dates; write them as 2027-03-01, or give --no-clock-times if they are numbers"
    return ""


def _are_hhmmss(times: list[GivenTime], values: list[float]) -> bool:
    """Return whether the numbers are like 083000, and unlike the seconds of a day or a large round number."""
    if not all(re.fullmatch(r"(1?\d|2[0-4])[0-5]\d(00|59)\.0", str(value)) for value in values):
        return False
    has_leading_zero = any(re.fullmatch(r"0\d{5}", str(time.given)) for time in times)
    return has_leading_zero or (len(set(values)) > 1 and any(v > 86_400 and v % 100_000 for v in values))


def check_zones(moments: Sequence[tuple[GivenTime, ParsedTime]]) -> None:
    """Tell offsets from UTC, as in `08:00-05:00`, from the ends of ranges, as in `08:00-10:00`.

    An offset is certain once it stands on a time where it cannot end a range. Any other gives a warning.

    Raises:
        InputError: If a range is the more likely reading.
    """
    certain = {moment.offset for _, moment in moments if not _could_be_range(moment)}
    doubtful = [(time, moment) for time, moment in moments if moment.offset not in certain]
    has_several = len({moment.offset for _, moment in doubtful}) > 1
    remedy = "if it is a time with a zone, write it with seconds, as in 2027-03-01T08:00:00-05:00"
    for time, moment in doubtful:
        end = -(moment.offset or 0)
        # Hardly anyone lives 11 or 12 hours west of Greenwich.
        if end > (moment.minutes or 0) and (moment.joint != "T" or has_several or end >= 11 * 60):
            raise time.error_at(f"{time.shown} {IS_A_RANGE}; {remedy}")
    for time, _ in doubtful[:1]:
        warn_of(
            time.error_at(f"{time.shown} is read as a time with a zone, but {IS_A_RANGE}; {remedy}"),
            len(doubtful),
        )


def _could_be_range(moment: ParsedTime) -> bool:
    """Return whether it reads as a range of up to half a day. After a T, it may not pass midnight."""
    if not moment.may_be_range or moment.offset is None or moment.minutes is None:
        return False
    # Programs that write offsets write the year first, so 13/03/2027 09:00-05:00 may be nine to five.
    if moment.day and moment.day.order != "ymd":
        return True
    span = -moment.offset - moment.minutes
    return 0 < (span if moment.joint == "T" else span % MINUTES_A_DAY) <= _HALF_A_DAY


def warn_of_bare_durations(durations: Mapping[str, Amounts], days: int) -> None:
    """Warn of ride times or travel times without a unit that are unlikely as minutes beside clock times."""
    bare = {name: column for name, column in durations.items() if column.unit is None}
    rides, legs = bare.get("max_ride_time"), bare.get("durations")
    if rides and 0 < max(filter(None, rides.values), default=0) <= LIKELY_HOURS["max_ride_time"]:
        warn_of(rides.error_at("has no unit, and is taken as minutes; add (h) or (min) to its heading"))
    if legs and days == 1:
        sample = legs.values[:_SAMPLED_ROWS]
        roads = sample[(sample > 0) & (sample < _NO_ROAD)]
        if roads.size and (usual := np.median(roads)) > _HALF_A_DAY:
            reason = f"has no unit, and is taken as minutes, so that a usual leg takes {usual / 60:.0f} hours"
            warn_of(legs.error_at(f"{reason}; put seconds or minutes in its top left cell"))


def warn_of_midnights(moments: Sequence[tuple[GivenTime, ParsedTime]]) -> None:
    """Warn of a column of deadlines that all fall at the start of a day, as dates alone do in pandas."""
    columns: dict[str, list[tuple[GivenTime, ParsedTime]]] = {}
    for time, moment in moments:
        if time.closes and moment.day and not time.column.startswith("shift"):
            columns.setdefault(time.column, []).append((time, moment))
    for column in columns.values():
        if all(moment.minutes == 0 for _, moment in column):
            time = column[0][0]
            reason = "closes at the start of that day; for its end give the date alone, and else 00:01"
            warn_of(time.error_at(f"{time.shown} {reason}"), len(column))
