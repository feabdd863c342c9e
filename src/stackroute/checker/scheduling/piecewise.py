"""The best windows and breaks for a route without ride limits, by dynamic programming over linear pieces."""

from collections.abc import Iterator
from typing import NamedTuple

from stackroute.checker.scheduling.timeline import Choice, Timeline
from stackroute.problem import with_tolerance

Score = tuple[float, float, float]
"""What is minimised, in this order: the duration, the time on board, and the sum of the starts."""

# Their number can grow exponentially on a route that has many breaks and no windows to pin it down.
MAX_PIECES = 200


class TooManyPiecesError(Exception):
    """The dynamic program has given up."""


def is_no_worse(one: Score, other: Score, noise: float) -> bool:
    """Return whether a score is at most another, where a difference within `noise` is a tie."""
    if abs(one[0] - other[0]) > noise:
        return one[0] < other[0]
    if abs(one[1] - other[1]) > noise:
        return one[1] < other[1]
    return one[2] <= other[2] + noise


def rounding_noise(events: int, horizon: float) -> float:
    """Return how far rounding can move the score of a schedule that ends by `horizon`."""
    return 1e-10 + 1e-15 * events * horizon


def _plus(score: Score, slope: Score, time: float) -> Score:
    return score[0] + slope[0] * time, score[1] + slope[1] * time, score[2] + slope[2] * time


class _Piece(NamedTuple):
    """The least score for each end of an event from `first` to `last`. It is `score` at `first`."""

    first: float
    score: Score
    last: float
    slope: Score
    taken: int
    choice: Choice | None

    def at(self, time: float, waiting: Score) -> Score:
        """Return the score at a time from `first` on. Past `last` the vehicle waits, at the given slope."""
        if time <= self.last:
            return _plus(self.score, self.slope, time - self.first)
        return _plus(_plus(self.score, self.slope, self.last - self.first), waiting, time - self.last)


def best_choice(timeline: Timeline) -> Choice | None:
    """Return the windows and breaks of the best schedule, ride limits aside, or `None` if there is none.

    Raises:
        TooManyPiecesError: If some event has more than `MAX_PIECES` undominated pieces.
    """
    openings = (window[0] for windows in timeline.windows for window in windows)
    last_opening = max((*openings, *(w[0] for rest in timeline.breaks for w in rest.windows)), default=0.0)
    # Nothing is gained by waiting once every window has opened.
    horizon = last_opening + timeline.remaining[0] + sum(rest.duration for rest in timeline.breaks)
    waiting: Score = (0, 0, 0)
    pieces = [_Piece(0.0, waiting, 0.0, waiting, 0, None)]
    for event in range(len(timeline.windows)):
        found = [new for piece in pieces for new in _extensions(timeline, piece, event, waiting, horizon)]
        if not found:
            return None
        waiting = (1, timeline.aboard[event], 0) if event < len(timeline.legs) else (0, 0, 0)
        pieces = _undominated(found, waiting, len(timeline.windows))
        if len(pieces) > MAX_PIECES:
            raise TooManyPiecesError
    best = pieces[0]
    for piece in pieces[1:]:
        if not is_no_worse(best.score, piece.score, rounding_noise(len(timeline.windows), piece.first)):
            best = piece
    return best.choice


def _extensions(
    timeline: Timeline, piece: _Piece, event: int, waiting: Score, horizon: float
) -> Iterator[_Piece]:
    """Yield the pieces at the end of an event that follow from one piece of the event before."""
    leg, busy = timeline.legs[event - 1] if event else 0.0, timeline.busy[event]
    for run in timeline.runs_before(event, piece.taken):
        if piece.first > with_tolerance(run.latest_begin):
            continue
        lag, left = leg + run.length, max(piece.first, min(piece.last, run.latest_begin))
        latest_end = min(timeline.latest_ends[event], timeline.break_deadlines[run.taken])
        # The vehicle either waits in this gap, or does not.
        parts = [(left, max(horizon, left), waiting)]
        if left > piece.first:
            parts.append((piece.first, left, piece.slope))
        for begin, until, slope in parts:
            for window in timeline.windows_of(event, busy):
                first = max(begin + lag, run.earliest_end, window[0])
                last = min(until + lag, window[1])
                if first + busy > with_tolerance(latest_end):
                    break
                if first > with_tolerance(last):
                    continue
                score = _plus(_plus(piece.at(begin, waiting), waiting, lag), slope, first - lag - begin)
                yield _Piece(
                    first + busy,
                    (score[0], score[1], score[2] + first),
                    max(first + busy, min(last + busy, latest_end)),
                    (slope[0], slope[1], slope[2] + 1),
                    run.taken,
                    Choice(piece.choice, run, window),
                )


def _undominated(pieces: list[_Piece], waiting: Score, events: int) -> list[_Piece]:
    """Return the pieces that no other one is as good as throughout, given the slope of waiting."""
    groups: dict[int, list[_Piece]] = {}
    for found in sorted(pieces, key=lambda piece: (piece.first, piece.score, -piece.last)):
        # Where a later end costs more than waiting afterwards, only the earliest end is of use.
        piece = found if found.slope < waiting else found._replace(last=found.first)
        kept = groups.setdefault(piece.taken, [])
        final = piece.at(piece.last, waiting)
        early, late = rounding_noise(events, piece.first), rounding_noise(events, piece.last)
        # With its waiting a piece is convex, so it lies below a line if it does at both ends.
        if not any(
            is_no_worse(other.at(piece.last, waiting), final, late)
            and is_no_worse(other.at(piece.first, waiting), piece.score, early)
            for other in reversed(kept)
        ):
            kept.append(piece)
    return [piece for kept in groups.values() for piece in kept]
