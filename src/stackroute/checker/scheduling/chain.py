"""The best times of a route whose windows and breaks are chosen."""

from collections import deque
from itertools import accumulate
from typing import NamedTuple, Self

from stackroute.checker.scheduling.timeline import Choice, Timeline
from stackroute.problem import with_tolerance


class Chain(NamedTuple):
    """Events with one window each, and the least length of each gap between them, with its breaks."""

    opens: list[float]
    closes: list[float]
    busy: list[float]
    gaps: list[float]

    @classmethod
    def of(cls, timeline: Timeline, last: Choice | None) -> Self:
        """Return the chain of a choice of windows and breaks, given as that for the last event."""
        choices = []
        while last:
            choices.append(last)
            last = last.previous
        choices.reverse()
        following = [choice.breaks for choice in choices[1:]]
        limits = [*(run.latest_begin for run in following), timeline.break_deadlines[following[-1].taken]]
        return cls(
            [max(choice.window[0], choice.breaks.earliest_end) for choice in choices],
            [
                min(c.window[1], end - busy)
                for c, end, busy in zip(choices, limits, timeline.busy, strict=True)
            ],
            timeline.busy,
            [leg + run.length for leg, run in zip(timeline.legs, following, strict=True)],
        )

    def earliest(self, opens: list[float]) -> tuple[list[float], list[float]]:
        """Return the earliest starts from these times on, and the waiting that is done before each."""
        clock, waited = opens[0], 0.0
        starts, waits = [clock], [waited]
        for busy, gap, opening in zip(self.busy, self.gaps, opens[1:], strict=False):
            clock = clock + busy + gap
            if clock < opening:
                waited += opening - clock
                clock = opening
            starts.append(clock)
            waits.append(waited)
        return starts, waits

    def best_starts(self, aboard: list[int]) -> list[float] | None:
        """Return the starts of the best schedule, ride limits aside, or `None` if there is none.

        Each moment of waiting in the earliest schedule moves forward as far as the windows let it: to before
        the departure, or else to the last of the gaps with the fewest requests on board.
        """
        starts, waits = self.earliest(self.opens)
        slacks = [closes - start for start, closes in zip(starts, self.closes, strict=True)]
        if min(slacks) < 0:
            if any(start > with_tolerance(closes) for start, closes in zip(starts, self.closes, strict=True)):
                return None
            slacks = [max(slack, 0.0) for slack in slacks]
        if not waits[-1]:
            return starts
        # The most waiting that may be done before each event.
        most = list(accumulate(map(float.__add__, reversed(waits), reversed(slacks)), min))[::-1]
        loads, opens = [-1, *aboard], self.opens.copy()
        candidates: deque[int] = deque()
        placed = 0.0
        for event, waited in enumerate(waits):
            while candidates and loads[candidates[-1]] >= loads[event]:
                candidates.pop()
            candidates.append(event)
            while placed < waited:
                best = candidates[0]
                if most[best] > placed:
                    placed = min(waited, most[best])
                    opens[best] = max(opens[best], starts[best] + (placed - waits[best]))
                else:
                    candidates.popleft()
        return self.starts_from(opens, starts)

    def starts_from(self, opens: list[float], earliest: list[float]) -> list[float]:
        """Return the earliest starts from these times on, none of them rounded past its window."""
        return [
            start if start <= closes else max(closes, first)
            for start, closes, first in zip(self.earliest(opens)[0], self.closes, earliest, strict=True)
        ]
