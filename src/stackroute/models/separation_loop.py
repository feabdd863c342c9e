"""The order in which separators run at a point, and their statistics."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stackroute._core import SeparationLimits
from stackroute.backends.mip import Values
from stackroute.backends.model import Row
from stackroute.control import Run
from stackroute.models.tour_problem import TourProblem
from stackroute.separation import Cut, Point, Separator
from stackroute.separation.connectivity import precedence_cuts, subtour_cuts
from stackroute.separation.custom import CustomCuts
from stackroute.separation.families import FAMILIES, supported_families
from stackroute.separation.infeasible_path import infeasible_path_cut, minimal_infeasible_paths

_AT_ROOT = SeparationLimits(count=10, violation=0.02)
_IN_TREE = SeparationLimits(count=2, violation=0.1)
_AT_TOUR = SeparationLimits(count=3, violation=0.5)


@dataclass
class SeparatorStatistics:
    """How often a separator was called, how many cuts it found, and how long it took."""

    calls: int = 0
    cuts: int = 0
    seconds: float = 0.0


class SeparationLoop:
    """The row generator of M1, M2 and M3. `loadable_tours` has each legal tour that it has accepted."""

    def __init__(self, tours: TourProblem, run: Run) -> None:
        self._tours, self._stop = tours, run.stop
        graph, settings = tours.graph, run.settings
        self.width = len(graph.arcs)
        self.loadable_tours: list[list[int]] = []
        families = supported_families(settings.cuts, tours.problem)
        self._separators: dict[str, Separator] = {
            "subtour": subtour_cuts(graph, settings.maxflow),
            "precedence": precedence_cuts(graph, settings.maxflow),
            **{name: FAMILIES[name].separator(graph, tours.hold, settings) for name in families},
            "path": self._infeasible_paths,
        }
        custom = [self._register(CustomCuts(separator)) for separator in settings.separators]
        self.statistics = {name: SeparatorStatistics() for name in self._separators}
        # A stage runs only when the cheaper ones before it find nothing.
        stages = [["subtour", *custom], ["pdtsp", "rounded"], ["precedence"], ["lifo", "conflict"]]
        self._stages = [[name for name in stage if name in self._separators] for stage in stages]

    def _register(self, custom: CustomCuts) -> str:
        name = custom.name
        while name in self._separators:
            name += "'"
        self._separators[name] = custom
        return name

    def lazy_rows(self, values: Values) -> Sequence[Row]:
        """Return rows that cut off an integral point, or none if it is a tour that can be loaded."""
        point = Point(self._tours.graph, np.rint(values), _AT_TOUR, self._stop)
        if rows := self._first_found([["subtour"], ["precedence"]], point):
            return rows
        tour = self._tours.tour_in(values)
        if self._tours.load(tour, self._stop) is not None:
            # A solver may also ask about points that break its own rows.
            if len(set(tour)) == len(self._tours.graph.nodes) == point.values.sum() + 1:
                self.loadable_tours.append(tour)
            return []
        # The other families cut off many tours at once, so a path cut is the last resort.
        return self._first_found([*self._stages[1:], ["path"]], point)

    def cuts(self, values: Values, depth: int | None) -> Sequence[Row]:
        """Return the cuts of the first stage that finds any at a fractional point."""
        if self._stop.stopped():
            return []
        wanted = _AT_ROOT if depth == 0 else _IN_TREE
        return self._first_found(self._stages, Point(self._tours.graph, values, wanted, self._stop))

    def _first_found(self, stages: list[list[str]], point: Point) -> list[Row]:
        rows: list[Row] = []
        for stage in stages:
            for name in stage:
                started, counts = time.perf_counter(), self.statistics[name]
                found = [Row(*cut, math.inf) for cut in self._separators[name](point)]
                counts.calls += 1
                counts.cuts += len(found)
                counts.seconds += time.perf_counter() - started
                rows += found
            if rows:
                break
        return rows

    def _infeasible_paths(self, point: Point) -> list[Cut]:
        tour = self._tours.tour_in(point.values)
        paths = minimal_infeasible_paths(point.graph, self._tours.hold, tour, self._stop)
        return [infeasible_path_cut(point.graph, path) for path in paths]
