"""Petersen and Madsen's double TSP: one TSPLIB-like file for each region."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from stackroute.instances.benchmarks.companions import find_file
from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.instances.benchmarks.metrics import Point, distance_matrix, require_matrix_fits
from stackroute.instances.benchmarks.tsplib import POINT_KEYWORDS, coordinates
from stackroute.parsing.source import Source
from stackroute.problem import Location, Problem, Request, Vehicle, Visit
from stackroute.problem.travel import Floats

_OTHER_REGION = {"p": "d", "P": "D", "d": "p", "D": "P"}


def is_region(file: KeywordFile) -> bool:
    """Regions count their nodes from 0, unlike TSPLIB, or at least come as a pair of files."""
    other = _other_region(file.source.path)
    if other and find_file(other):
        return True
    return (
        bool(other)
        and "NODE_COORD_SECTION" in file
        and file.section("NODE_COORD_SECTION")[0].fields[0] == "0"
    )


def parse(source: Source) -> Problem:
    other = _other_region(source.path)
    if other is None:
        raise source.error("a double TSP is two files, NAMEp.tsp and NAMEd.tsp; this one has neither name")
    if source.path.stem[-1] in "dD":
        raise source.error(f"is the delivery region of a double TSP; name the pickup region, {other.name}")
    pickups, metric = _region(source)
    found = find_file(other)
    if found is None:
        raise source.error(f"needs its delivery region, {other.name}, beside it")
    deliveries, delivery_metric = _region(Source(found))
    if len(pickups) != len(deliveries):
        raise source.error(f"has {len(pickups)} nodes, but {other.name} has {len(deliveries)}")
    if metric != delivery_metric:
        raise source.error(f"has EDGE_WEIGHT_TYPE {metric}, but {other.name} has {delivery_metric}")
    return double_tsp(source.name[:-1], pickups, deliveries, metric)


def double_tsp(name: str, pickups: Sequence[Point], deliveries: Sequence[Point], metric: str) -> Problem:
    """One route through both regions, each given with its depot first. The stacks come with shaping."""
    require_matrix_fits(2 * len(pickups) - 1)
    numbers = range(1, len(pickups))
    return Problem(
        locations=(
            Location("0", *pickups[0]),
            *(Location(f"p{number}", *pickups[number]) for number in numbers),
            *(Location(f"d{number}", *deliveries[number]) for number in numbers),
        ),
        requests=tuple(Request(str(number), Visit(f"p{number}"), Visit(f"d{number}")) for number in numbers),
        vehicles=(Vehicle("vehicle", "0", count=1),),
        distances=_joined_at_depots(distance_matrix(pickups, metric), distance_matrix(deliveries, metric)),
        pickups_first=True,
        name=name,
    )


def _joined_at_depots(pickup: Floats, delivery: Floats) -> Floats:
    across = pickup[:, :1] + delivery[:1, 1:]
    return np.block([[pickup, across], [across.T, delivery[1:, 1:]]])


def _other_region(path: Path) -> Path | None:
    letter = _OTHER_REGION.get(path.stem[-1:])
    return path.with_stem(path.stem[:-1] + letter) if letter else None


def _region(source: Source) -> tuple[list[Point], str]:
    file = KeywordFile(source)
    points, metric = coordinates(file)
    file.refuse_all_but(POINT_KEYWORDS)
    return list(points.values()), metric
