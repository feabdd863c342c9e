"""The layout of the page's drawings. It is in percentages, so they fit any screen and text keeps its size."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from stackroute.report.convergence import Steps
from stackroute.report.itinerary import Itinerary
from stackroute.report.scales import AxisScale

Point = tuple[float, float]

_TALLEST, _FLATTEST = 1.2, 2.4
_FILLED = 86


class PlotFrame:
    """The plot of the routes. `aspect` is width over height. `points` are percentages, y downwards."""

    def __init__(self, points: Mapping[str, Point]) -> None:
        given = np.array(list(points.values()))
        given /= np.abs(given).max() or 1
        width, height = np.ptp(given, axis=0).tolist()
        self.aspect: float = round(min(max(width / height if height else _FLATTEST, _TALLEST), _FLATTEST), 3)
        span = max(width, height * self.aspect) or 1
        centred = given - (given.min(axis=0) + given.max(axis=0)) / 2
        percentages = (50 + centred / span * (_FILLED, -_FILLED * self.aspect)).round(2).tolist()
        self.points = {name: (x, y) for name, (x, y) in zip(points, percentages, strict=True)}

    def legs(self, tour: Itinerary) -> Iterator[tuple[Point, Point, Point | None]]:
        """Yield both ends of each leg, and the tip of its arrow if it is long enough for one."""
        for (x1, y1), (x2, y2) in pairwise(self.points[name] for name in tour.locations):
            # Past the middle, so that the arrows of a way there and back do not meet.
            tip = round(0.4 * x1 + 0.6 * x2, 2), round(0.4 * y1 + 0.6 * y2, 2)
            yield (x1, y1), (x2, y2), tip if abs(x2 - x1) + abs(y2 - y1) > 5 else None


def staircase(steps: Steps, across: AxisScale, up: AxisScale) -> str:
    """Return a series as an SVG path of steps, in a box of 100 by 100."""
    (x, y), *rest = [(across.percent(seconds), round(100 - up.percent(value), 2)) for seconds, value in steps]
    return f"M{x} {y}h0" + "".join(f"H{x}V{y}" for x, y in rest)
