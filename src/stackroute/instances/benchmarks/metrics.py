"""The distance functions of TSPLIB and LKH, and the ways of rounding a distance."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from stackroute.errors import InputError
from stackroute.input_limits import MAX_NODES
from stackroute.problem import Problem
from stackroute.problem.travel import Floats

Point = tuple[float, ...]
Rounding = Literal["none", "nearest", "up", "down", "dimacs"]

ROUNDINGS: dict[Rounding, Callable[[Floats], Floats]] = {
    "none": lambda lengths: lengths,
    # Halves round up, which `np.round` does not do.
    "nearest": lambda lengths: np.floor(lengths + 0.5),
    "up": np.ceil,
    "down": np.floor,
    "dimacs": lambda lengths: np.floor(lengths * 10) / 10,
}
# TSPLIB defines GEO with these values, and its published tour lengths depend on them.
_PI, _EARTH_RADIUS = 3.141592, 6378.388


class Metric(NamedTuple):
    """One EDGE_WEIGHT_TYPE.

    Attributes:
        lengths: Takes one point and all points, with a row for each axis, and returns the unrounded
            distances between them.
        axes: The names of a point's coordinates, separated by spaces.
        rounded: The rounding that the type prescribes.
    """

    lengths: Callable[[Floats, Floats], Floats]
    axes: str
    rounded: Callable[[Floats], Floats]


def geo_degrees(coordinates: Floats) -> Floats:
    """Return decimal degrees for the DDD.MM of a GEO file, in which 38.30 is 38 degrees and 30 minutes."""
    degrees = np.trunc(coordinates)
    return np.asarray(degrees + 5 * (coordinates - degrees) / 3)


def _squares(origin: Floats, points: Floats) -> Floats:
    return np.asarray(((points - origin) ** 2).sum(axis=0))


def _euclidean(origin: Floats, points: Floats) -> Floats:
    return np.sqrt(_squares(origin, points))


def _geographical(origin: Floats, points: Floats) -> Floats:
    (lat, lon), (lats, lons) = _PI * geo_degrees(origin) / 180, _PI * geo_degrees(points) / 180
    q1, q2, q3 = np.cos(lon - lons), np.cos(lat - lats), np.cos(lat + lats)
    return np.asarray(_EARTH_RADIUS * np.arccos(np.clip(((1 + q1) * q2 - (1 - q1) * q3) / 2, -1, 1)))


_IN_ANY_DIMENSION: dict[str, tuple[Callable[[Floats, Floats], Floats], Rounding]] = {
    "EUC": (_euclidean, "nearest"),
    "CEIL": (_euclidean, "up"),
    "FLOOR": (_euclidean, "down"),
    "EXACT": (_euclidean, "none"),
    "MAN": (lambda origin, points: np.abs(points - origin).sum(axis=0), "nearest"),
    "MAX": (lambda origin, points: np.abs(points - origin).max(axis=0), "nearest"),
}
METRICS = {
    **{
        f"{name}_{dimension}": Metric(lengths, axes, ROUNDINGS[rounding])
        for name, (lengths, rounding) in _IN_ANY_DIMENSION.items()
        for dimension, axes in (("2D", "x y"), ("3D", "x y z"))
    },
    "ATT": Metric(lambda origin, points: np.sqrt(_squares(origin, points) / 10), "x y", np.ceil),
    "GEO": Metric(_geographical, "latitude longitude", lambda lengths: np.floor(lengths + 1)),
}


def require_matrix_fits(nodes: int) -> None:
    """Raise `InputError` if the distances between this many nodes are too many to compute."""
    if nodes > MAX_NODES:
        raise InputError(f"{nodes} nodes are too many for a matrix of distances; the limit is {MAX_NODES}")


def distance_matrix(
    points: Sequence[Point], metric: str, rounding: Rounding | None = None, scale: int = 1
) -> Floats:
    """Return the read-only matrix of distances between points.

    Args:
        points: The coordinates of each node.
        metric: A key of `METRICS`.
        rounding: Replaces the metric's own rounding.
        scale: LKH's SCALE. The metric's own rounding is then to multiples of 1 / `scale`.
    """
    require_matrix_fits(len(points))
    lengths, _, rounded = METRICS[metric]
    if rounding is not None or rounded is ROUNDINGS["none"]:
        rounded, scale = ROUNDINGS[rounding or "none"], 1
    axes = np.array(points, dtype=np.float64).T.copy()
    matrix = np.empty((len(points), len(points)))
    # An overflow leaves an infinite distance, which `Problem` refuses by name.
    with np.errstate(over="ignore", invalid="ignore"):
        for row in range(len(points)):
            matrix[row] = rounded(lengths(axes[:, [row]], axes) * scale) / scale
    np.fill_diagonal(matrix, 0)
    matrix.flags.writeable = False
    return matrix


def with_rounding(problem: Problem, rounding: Rounding | None) -> Problem:
    """Return the problem with each of its distances rounded. Travel times that it states are kept."""
    if rounding is None or rounding == "none":
        return problem
    if problem.distances is None:
        require_matrix_fits(len(problem.locations))
    indices = np.arange(len(problem.locations))
    with np.errstate(over="ignore"):
        rounded = ROUNDINGS[rounding]
        profiles = [
            profile if profile.distances is None else profile.replace(distances=rounded(profile.distances))
            for profile in problem.profiles
        ]
        return problem.replace(
            distances=rounded(problem.distance(indices[:, None], indices)), profiles=profiles
        )
