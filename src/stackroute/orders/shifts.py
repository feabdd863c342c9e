"""A vehicle's window and breaks. A shift in clock times holds on each day, and its nights become breaks."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from stackroute.input_limits import MAX_DAYS
from stackroute.orders.breaks import later, on_each_day
from stackroute.orders.given_times import GivenTime
from stackroute.orders.timeline import Precedent, Timeline
from stackroute.orders.unit_scales import ProblemUnits
from stackroute.orders.vehicles import VehicleDraft
from stackroute.problem import Break
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.problem.windows import Interval
from stackroute.tables.grid import warn_of
from stackroute.tables.time_parsing import ParsedTime


def working_hours(
    draft: VehicleDraft, timeline: Timeline, units: ProblemUnits, first_pickup: Precedent
) -> dict[str, Any]:
    """Return a vehicle's fields `window` and `breaks`. Raises `InputError` if they do not go together."""
    has_days = timeline.days > 1
    window: Interval | None
    if _is_daily(draft, timeline):
        shifts = _daily_shifts(draft, timeline)
        window = shifts[0][0], shifts[-1][1]
    else:
        window = timeline.window(draft.early, draft.late, None if draft.early else first_pickup)
        shifts = [window or (0.0, math.inf)]
    opens, closes = shifts[0]
    is_overnight = has_days or opens // MINUTES_A_DAY < closes // MINUTES_A_DAY < math.inf

    def value(time: GivenTime) -> float:
        return _time_of_day(time) if has_days and time.is_clock_time else timeline.value(time)

    breaks = [Break((end, end), start - end) for (_, end), (start, _) in pairwise(shifts)]
    for given in draft.breaks:
        rest = given.resolved(value, units, is_overnight=is_overnight or bool(timeline.next_day))
        if given.is_daily and has_days:
            breaks += on_each_day(given, rest, shifts, timeline.days)
        elif (
            given.is_daily
            and rest.span[1] < opens
            and rest.span[0] + MINUTES_A_DAY < closes
            and (closes < math.inf or timeline.next_day)
        ):
            breaks.append(later(rest, MINUTES_A_DAY))
        else:
            breaks.append(rest)
    if has_days:
        breaks.sort(key=lambda rest: rest.span)
    return {"window": window, "breaks": [dataclasses.asdict(rest) for rest in breaks]}


def remarks_on_days(
    timeline: Timeline, drafts: Sequence[VehicleDraft], overridden: Mapping[str, Any]
) -> list[str]:
    """Return a remark if a limit or a rate might be taken for one of each day, but is of the whole route."""
    owners = [draft.fields | dict(overridden) for draft in drafts if _is_daily(draft, timeline)]
    fields = ("max_duration", "max_driving", "cost_per_duration")
    names = [name for name in fields if any(owner.get(name) for owner in owners)]
    if not names:
        return []
    counted = " and ".join(names)
    return [
        f"A route may span several days, and counts whole for {counted}; its duration includes the nights."
    ]


def _is_daily(draft: VehicleDraft, timeline: Timeline) -> bool:
    return timeline.days > 1 and any(time and time.is_clock_time for time in (draft.early, draft.late))


def _time_of_day(time: GivenTime) -> float:
    assert isinstance(time.reading, ParsedTime)
    return time.reading.minutes or 0.0


def _daily_shifts(draft: VehicleDraft, timeline: Timeline) -> list[Interval]:
    """Return the shift on each day. Of an overnight one, the first day has the last hours too."""
    early, late = draft.early, draft.late
    if not (early and late and early.is_clock_time and late.is_clock_time):
        time = next(time for time in (early, late) if time and time.is_clock_time)
        raise time.error_at(
            f"{time.shown} needs a date, since the other times span several days; "
            "a shift holds on each day if both its start and its end are clock times"
        )
    if timeline.days > MAX_DAYS:
        reason = f"would hold on {timeline.days:,} days, but the limit is {MAX_DAYS}; are the dates right?"
        raise early.error_at(f"{early.shown} {reason}")
    if timeline.has_several_zones:
        reason = (
            "holds on each day in the zone of the first time, but the orders have several zones, as after a "
            "change of summer time; give all times in one zone, or give the shift dates and zones"
        )
        warn_of(early.error_at(f"{early.shown} {reason}"))
    opens, closes = _time_of_day(early), _time_of_day(late)
    closes += MINUTES_A_DAY * (closes < opens)
    if not 0 < closes - opens <= MINUTES_A_DAY or opens >= MINUTES_A_DAY:
        raise late.error_at(f"{late.shown} must be within a day after {early.shown}, to hold on each day")
    days = [day * MINUTES_A_DAY for day in range(-1, timeline.days)]
    shifts = [(max(0.0, opens + day), closes + day) for day in days if closes + day > 0]
    return [(shifts[0][0], shifts[-1][1])] if closes - opens == MINUTES_A_DAY else shifts
