"""The windows of the orders' stops, of which each may have several."""

from collections.abc import Sequence
from functools import cache

from stackroute.orders.columns import ENDS, WINDOW_SUFFIXES
from stackroute.orders.given_times import GivenTime
from stackroute.orders.sheet import OrderSheet
from stackroute.orders.timeline import Precedent, Timeline
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.problem.windows import Interval

_Times = list[GivenTime | None]
GivenWindow = tuple[GivenTime | None, GivenTime | None]


def given_windows(sheet: OrderSheet, end: str) -> list[tuple[_Times, _Times]]:
    """Return the columns `early` and `late` of the first window at one end, and of each further one."""
    names = [(f"{end}_early{suffix}", f"{end}_late{suffix}") for suffix in WINDOW_SUFFIXES]
    pairs = [names[0], *(pair for pair in names[1:] if any(map(sheet.has, pair)))]
    return [(sheet.times(early), sheet.times(late)) for early, late in pairs]


def stop_windows(
    timeline: Timeline, times: dict[str, list[tuple[_Times, _Times]]], shift_starts: _Times
) -> tuple[dict[str, list[list[Interval]]], Precedent]:
    """Return the windows of each order at each end, and the moment at which the first pickup opens.

    Raises:
        InputError: If a window closes before it opens, or overlaps another of its stop.
    """
    starts = [timeline.value(time) if time else 0.0 for time in shift_starts]
    departure = timeline.precedent(min(starts, default=0.0), "the shift starts")
    precedent = cache(timeline.precedent)
    windows: dict[str, list[list[Interval]]] = {end: [] for end in ENDS}
    for order in range(len(times["pickup"][0][0])):
        at_pickup, at_delivery = (
            [(early[order], late[order]) for early, late in times[end] if early[order] or late[order]]
            for end in ENDS
        )
        pickup, after = _of_stop(timeline, at_pickup, departure), departure
        if pickup and at_pickup[0][0]:
            after = max(after, precedent(pickup[0][0], "the pickup opens"))
        # A pickup that closes at the end of a day is as good as open.
        elif pickup and 0 < pickup[0][1] % MINUTES_A_DAY < MINUTES_A_DAY - 1:
            after = max(after, precedent(pickup[0][1], "the pickup closes", MINUTES_A_DAY / 2))
        windows["pickup"].append(pickup)
        windows["delivery"].append(_of_stop(timeline, at_delivery, after))
    first = min(own[0][0] if own else 0.0 for own in windows["pickup"])
    return windows, precedent(first, "the first pickup opens")


def _of_stop(timeline: Timeline, given: Sequence[GivenWindow], after: Precedent) -> list[Interval]:
    # That the morning's window is over before the pickup opens is ordinary, if the afternoon's is not.
    is_reachable = len(given) > 1 and any(
        not late or timeline.value(late) >= after.minutes for _, late in given
    )
    windows: list[Interval] = []
    for early, late in given:
        if windows:
            after = timeline.precedent(windows[-1][0], "the window before it opens")
        window = timeline.window(early, late, None if is_reachable and not windows else after)
        time = early or late
        assert window is not None
        assert time is not None
        if any(window[0] < closes and opens < window[1] for opens, closes in windows):
            raise time.error_at(f"{time.shown} gives a window that overlaps another of this stop")
        windows.append(window)
    return windows
