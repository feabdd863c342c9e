"""The part that stops and breaks share: one time window, or several."""

import math

from stackroute.errors import InputError
from stackroute.problem.record import Record

Interval = tuple[float, float]


class HasWindows(Record):
    """A record with the fields `window` and `windows`, of which at most one is given."""

    window: Interval | None
    windows: tuple[Interval, ...] | None

    def __post_init__(self) -> None:
        if self.window is not None and self.windows is not None:
            raise InputError("cannot be given together with window", path=("windows",))
        # One form for one meaning lets every method take a list of a single window.
        if self.windows is not None and len(self.windows) == 1:
            object.__setattr__(self, "window", self.windows[0])
            object.__setattr__(self, "windows", None)

    @property
    def all_windows(self) -> tuple[Interval, ...]:
        """The windows in order of time. Without any, there is one that never closes."""
        return self.windows or (self.window or (0.0, math.inf),)

    @property
    def span(self) -> Interval:
        """The opening of the first window and the closing of the last."""
        if self.windows is None:
            return self.window or (0.0, math.inf)
        return self.windows[0][0], self.windows[-1][1]
