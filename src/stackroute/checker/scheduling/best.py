"""The best schedule of a route: the shortest, then with the least time on board, then the earliest."""

import math
from collections.abc import Sequence
from itertools import pairwise

from stackroute.checker.scheduling.chain import Chain
from stackroute.checker.scheduling.flow import best_starts_with_rides
from stackroute.checker.scheduling.labels import TimeLabelling
from stackroute.checker.scheduling.piecewise import (
    Score,
    TooManyPiecesError,
    best_choice,
    is_no_worse,
    rounding_noise,
)
from stackroute.checker.scheduling.timeline import Timeline, lasts_at_most

# The labelling keeps this many labels in all for the sake of the time on board alone.
SPARE_LABELS = 2000
# Guesses at a route's duration, as multiples of its travel and service.
_DURATION_FACTORS = (1.2, 1.7, 2.5)


def best_starts(timeline: Timeline) -> list[float] | None:
    """Return the start of each event in the best schedule, or `None` if there is no schedule."""
    if not timeline.breaks and set(map(len, timeline.windows)) == {1}:
        opens, closes = map(list, zip(*(windows[0] for windows in timeline.windows), strict=True))
        opens[-2] = timeline.windows_of(len(opens) - 2, timeline.busy[-2])[0][0]
        chain = Chain(opens, closes, timeline.busy, timeline.legs)
    else:
        try:
            choice = best_choice(timeline)
        except TooManyPiecesError:
            return _best_by_labelling(timeline)
        if choice is None:
            return None
        chain = Chain.of(timeline, choice)
    starts = chain.best_starts(timeline.aboard)
    return starts if starts is None or _keeps_rides(timeline, starts) else _best_by_labelling(timeline)


def _keeps_rides(timeline: Timeline, starts: Sequence[float]) -> bool:
    return all(
        lasts_at_most(starts[delivery] - starts[pickup] - timeline.busy[pickup], limit, starts[delivery])
        for pickup, delivery, limit in timeline.rides
    )


def _best_by_labelling(timeline: Timeline) -> list[float] | None:
    """Return a shortest schedule. Its time on board is the least among some of the shortest."""
    # A limit on the duration spares most of the ways to place the breaks, so tight ones are tried first.
    guesses = [timeline.remaining[0] * factor for factor in _DURATION_FACTORS if timeline.breaks]
    runs = (TimeLabelling(timeline, limit).run()[0] for limit in (*guesses, math.inf))
    if not (labels := next(filter(None, runs), None)):
        return None
    shortest = min(labels, key=lambda label: label.elapsed[0])
    ties, _ = TimeLabelling(timeline, shortest.elapsed[0], SPARE_LABELS // len(timeline.windows)).run()
    first = Chain.of(timeline, shortest.choice)
    best = best_starts_with_rides(first, timeline.aboard, timeline.rides)
    noise = rounding_noise(len(best), best[-1])
    for label in ties:
        chain = Chain.of(timeline, label.choice)
        relaxed = None if chain == first else chain.best_starts(timeline.aboard)
        if relaxed and not is_no_worse(_score(timeline, best), _score(timeline, relaxed), noise):
            starts = best_starts_with_rides(chain, timeline.aboard, timeline.rides)
            if not is_no_worse(_score(timeline, best), _score(timeline, starts), noise):
                best = starts
    return best


def _score(timeline: Timeline, starts: Sequence[float]) -> Score:
    gaps = zip(timeline.aboard, pairwise(starts), strict=True)
    return starts[-1] - starts[0], math.fsum(load * (b - a) for load, (a, b) in gaps), math.fsum(starts)
