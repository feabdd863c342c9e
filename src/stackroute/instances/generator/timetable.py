"""The places, pairs and time windows on which both fleet recipes build."""

import math
from typing import Annotated

from pydantic import Field

from stackroute.errors import InputError
from stackroute.files import FilePath
from stackroute.instances.benchmarks.java_random import JavaRandom
from stackroute.instances.benchmarks.metrics import Point, require_matrix_fits
from stackroute.instances.benchmarks.tsplib import first_nodes
from stackroute.instances.generator.draws import random_pairs, random_stream
from stackroute.instances.overrides import Positive
from stackroute.parsing.source import Source
from stackroute.problem import Location, Problem, Request, Vehicle, Visit
from stackroute.problem.record import Count, Record, record

_A280_EXTENT = (280, 160)
_PLANAR_METRICS = ("EUC_2D", "CEIL_2D", "FLOOR_2D", "EXACT_2D", "ATT")
_PAIRINGS_TRIED = 1000

Time = Annotated[Count, Field(le=10**9)]


@record
class WindowRecipe(Record):
    """How requests and their time windows are drawn. The fields are keywords of `generate_pdptwms`."""

    requests: Positive
    window: Time
    horizon: tuple[Time, Time]
    seed: Count

    def name(self, base: str, variant: str) -> str:
        """Return the name of the instance on the points `base`, with the hold that `variant` names."""
        name = f"{base}-{2 * self.requests + 1}-w{self.window}-{self.horizon[0]}-{self.horizon[1]}-{variant}"
        return f"{name}-seed{self.seed}" if self.seed else name

    def draw(self, tsplib: FilePath | None, variant: str) -> tuple[Problem, JavaRandom]:
        """Return a problem with items of size 1 and an unlimited hold, and the stream for further draws."""
        base, points = self._points(tsplib)
        # As in the papers, instances of other sizes, windows or bases have nothing in common.
        random = random_stream((self.seed, self.window, self.horizon, list(points.values())))
        problem = Problem(
            locations=tuple(Location(str(node), x, y) for node, (x, y) in points.items()),
            requests=self._requests(points, random),
            vehicles=(Vehicle("vehicle", str(next(iter(points)))),),
            objective="vehicles-then-cost",
            name=self.name(base, variant),
        )
        return problem, random

    def _points(self, tsplib: FilePath | None) -> tuple[str, dict[int, Point]]:
        nodes = 2 * self.requests + 1
        require_matrix_fits(nodes)
        if tsplib is not None:
            source = Source(tsplib)
            found = first_nodes(source, nodes)
            if found.metric not in _PLANAR_METRICS:
                raise source.error(
                    f"has EDGE_WEIGHT_TYPE {found.metric}, but this recipe needs Euclidean points"
                )
            return source.name, dict(zip(map(int, found.ids), found.points, strict=True))
        random, (width, height) = random_stream(self.seed), _A280_EXTENT
        return "random", {n + 1: (random.between(0, width), random.between(0, height)) for n in range(nodes)}

    def _requests(self, points: dict[int, Point], random: JavaRandom) -> tuple[Request, ...]:
        depot, *others = points
        for _ in range(_PAIRINGS_TRIED):
            requests = []
            for pickup, delivery in random_pairs(others, random):
                approach = _whole_time(points[depot], points[pickup])
                ride = _whole_time(points[pickup], points[delivery])
                latest = min(self.horizon[0], self.horizon[1] - ride)
                if approach > latest:
                    break
                loads = random.between(int(approach), int(latest))
                unloads = random.between(loads + int(ride), self.horizon[1])
                requests.append(
                    Request(str(pickup), self._visit(pickup, loads), self._visit(delivery, unloads))
                )
            else:
                return tuple(requests)
        raise InputError(
            f"the horizon {self.horizon[0]}-{self.horizon[1]} is too short for the distances between these "
            "points: some request cannot be reached in time",
            path=("horizon",),
        )

    def _visit(self, node: int, opens: int) -> Visit:
        return Visit(str(node), (opens, opens + self.window))


def _whole_time(origin: Point, target: Point) -> float:
    """Return the distance, rounded up. `hypot` and `pow` would not give the same bits everywhere."""
    across, up = origin[0] - target[0], origin[1] - target[1]
    length = math.sqrt(across * across + up * up)
    return math.ceil(length) if math.isfinite(length) else length
