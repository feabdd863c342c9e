"""The problems and the methods that `scripts/check limits` tries."""

import math
import random
from collections.abc import Iterator
from typing import NamedTuple

from stackroute import Compartment, Location, Problem, Request, Vehicle, Visit

ONE_VEHICLE = ("interleaved", "double")
FLEETS = ("narrow", "wide", "rehandling", "compartments", "short")
BACKENDS = ("scip", "highs", "gurobi", "pulp")
_GOODS = ("frozen", "fresh", "dry", "hot")


class Case(NamedTuple):
    """A generated problem, and the method that solves it."""

    family: str
    requests: int
    method: str
    formulation: str | None = None
    backend: str | None = None

    @property
    def name(self) -> str:
        """The name that `--only` matches."""
        return "/".join(str(part) for part in self if part is not None)

    @property
    def flags(self) -> list[str]:
        """The flags of `stackroute solve`."""
        named = {"method": self.method, "formulation": self.formulation, "backend": self.backend}
        flags = [f"--{flag}={value}" for flag, value in named.items() if value]
        return flags + ["--allow-unserved"] * (self.family == "short")


def all_cases() -> Iterator[Case]:
    """Each method from 10 requests up to the most that it takes."""
    for family in (*ONE_VEHICLE, *FLEETS):
        for requests in (10, 100, 300, 1000):
            yield from (Case(family, requests, method) for method in ("auto", "heuristic", "genetic"))
            yield from (Case(family, requests, "branch-and-price", None, name) for name in BACKENDS)
    for backend in BACKENDS:
        yield from (Case("interleaved", requests, "enumeration", None, backend) for requests in (10, 30))
        for family in ONE_VEHICLE:
            for requests in (10, 50, 126):
                yield from (Case(family, requests, "branch-and-cut", m, backend) for m in ("M1", "M2", "M3"))
        for family in ("narrow", "wide", "compartments"):
            for requests in (10, 30, 75):
                yield Case(family, requests, "branch-and-cut", "three-index", backend)
    yield from (Case("double", requests, "enumeration") for requests in (10, 24, 33, 66, 126))


def problem_of(family: str, requests: int) -> Problem:
    """Random points in a square. `short` has too few vehicles to serve every request."""
    draw = random.Random(requests)
    points = [(50.0, 50.0)] + [(draw.uniform(0, 100), draw.uniform(0, 100)) for _ in range(2 * requests)]
    locations = [Location(str(index), *point) for index, point in enumerate(points)]
    if family == "double":
        return _double_tsp(points, requests)
    width = {"interleaved": None, "narrow": 15, "short": 15, "wide": 600}.get(family, 60)
    orders = []
    for pickup in range(1, requests + 1):
        delivery, opens = pickup + requests, draw.uniform(75, 600)
        arrives = opens + math.dist(points[pickup], points[delivery]) + draw.uniform(0, 200)
        visits = (
            Visit(str(place), width and (time, time + width))
            for place, time in ((pickup, opens), (delivery, arrives))
        )
        goods = draw.choice(_GOODS) if family == "compartments" else None
        orders.append(Request(f"r{pickup}", *visits, size=draw.randint(1, 6), goods=goods))
    clashes = [("frozen", "hot"), ("fresh", "dry")] if family == "compartments" else []
    return Problem(locations, orders, [_vehicle(family, requests)], incompatible=clashes)


def _vehicle(family: str, requests: int) -> Vehicle:
    if family == "rehandling":
        return Vehicle("van", "0", rehandle_time=1, compartments=_parts(1, 24, "rehandle"))
    if family == "compartments":
        return Vehicle("van", "0", capacity=24, compartments=_parts(3, 12, "free"))
    count = {"interleaved": 1, "short": max(requests // 20, 1)}.get(family)
    return Vehicle("van", "0", count=count, compartments=_parts(2, 12, "lifo"))


def _parts(count: int, capacity: int, access: str) -> list[Compartment]:
    return [Compartment(str(index + 1), capacity, access=access) for index in range(count)]


def _double_tsp(points: list[tuple[float, float]], requests: int) -> Problem:
    """From a pickup to a delivery, the way leads past the depot."""
    home = [round(math.dist(point, points[0])) for point in points]
    distances = [
        [
            home[a] + home[b] if (a <= requests) != (b <= requests) else round(math.dist(one, other))
            for b, other in enumerate(points)
        ]
        for a, one in enumerate(points)
    ]
    return Problem(
        [Location(str(index)) for index in range(len(points))],
        [Request(f"r{item}", str(item), str(item + requests)) for item in range(1, requests + 1)],
        [Vehicle("van", "0", count=1, compartments=_parts(3, math.ceil(requests / 3), "lifo"))],
        distances=distances,
        pickups_first=True,
    )
