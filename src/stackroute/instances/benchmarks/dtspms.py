"""Petersen and Madsen's double TSP: one TSPLIB-like file for each region."""

from pathlib import Path

import numpy as np

from stackroute.instances.benchmarks.companions import find_file
from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.instances.benchmarks.metrics import Rounding, require_matrix_fits
from stackroute.instances.benchmarks.tsplib import NODE_KEYWORDS, TsplibNodes, read_nodes
from stackroute.parsing.source import Source
from stackroute.problem import Location, Problem, Request, Vehicle, Visit
from stackroute.problem.travel import Floats

_OTHER_REGION = {"p": "d", "P": "D", "d": "p", "D": "P"}


def is_region(file: KeywordFile) -> bool:
    """Return whether a file is a region: one of a pair, or named so and counting its nodes from 0."""
    other = _other_region(file.source.path)
    if other and find_file(other):
        return True
    return (
        bool(other)
        and "NODE_COORD_SECTION" in file
        and file.section("NODE_COORD_SECTION")[0].fields[0] == "0"
    )


def parse(source: Source, rounding: Rounding | None = None) -> Problem:
    """Return the problem whose pickup region is `source`. `rounding` replaces that of the files."""
    other = _other_region(source.path)
    if other is None:
        raise source.error("a double TSP is two files, NAMEp.tsp and NAMEd.tsp; this one has neither name")
    if source.path.stem[-1] in "dD":
        raise source.error(f"is the delivery region of a double TSP; name the pickup region, {other.name}")
    pickups = _region(source)
    found = find_file(other)
    if found is None:
        raise source.error(f"needs its delivery region, {other.name}, beside it")
    deliveries = _region(Source(found))
    if len(pickups.ids) != len(deliveries.ids):
        raise source.error(f"has {len(pickups.ids)} nodes, but {other.name} has {len(deliveries.ids)}")
    if pickups.metric != deliveries.metric:
        raise source.error(f"has EDGE_WEIGHT_TYPE {pickups.metric}, but {other.name} has {deliveries.metric}")
    return double_tsp(source.name[:-1], pickups, deliveries, rounding)


def double_tsp(
    name: str, pickups: TsplibNodes, deliveries: TsplibNodes, rounding: Rounding | None
) -> Problem:
    """Return one route through both regions, each given with its depot first. It has no stacks yet."""
    require_matrix_fits(2 * len(pickups.ids) - 1)
    (depot, *origins), (_, *targets) = pickups.coordinates(), deliveries.coordinates()
    numbers = range(1, len(pickups.ids))
    return Problem(
        locations=(
            Location("0", **depot),
            *(Location(f"p{number}", **place) for number, place in enumerate(origins, 1)),
            *(Location(f"d{number}", **place) for number, place in enumerate(targets, 1)),
        ),
        requests=tuple(Request(str(number), Visit(f"p{number}"), Visit(f"d{number}")) for number in numbers),
        vehicles=(Vehicle("vehicle", "0", count=1),),
        distances=_joined_at_depots(pickups.distances(rounding), deliveries.distances(rounding)),
        pickups_first=True,
        name=name,
    )


def _joined_at_depots(pickup: Floats, delivery: Floats) -> Floats:
    # A leg between the regions goes to the depot of the one, and on from the depot of the other.
    with np.errstate(over="ignore"):
        there, back = pickup[:, :1] + delivery[:1, 1:], delivery[1:, :1] + pickup[:1, :]
    return np.block([[pickup, there], [back, delivery[1:, 1:]]])


def _other_region(path: Path) -> Path | None:
    letter = _OTHER_REGION.get(path.stem[-1:])
    return path.with_stem(path.stem[:-1] + letter) if letter else None


def _region(source: Source) -> TsplibNodes:
    file = KeywordFile(source)
    file.refuse_all_but(NODE_KEYWORDS)
    return read_nodes(file)
