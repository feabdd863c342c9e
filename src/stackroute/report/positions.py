"""Where to draw each location: at its coordinates, or where its distances put it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from stackroute.problem import Location, Problem
from stackroute.problem.travel import Floats, Indices

_LANDMARKS = 80
_RELAXATIONS = 40
_ROUTE_COLOURS = (
    *("#1f66b3", "#d9590b", "#22863a", "#c2255c", "#7048c8"),
    *("#0b8a94", "#8c5a2b", "#8a8a00", "#d63fc0", "#4a5568"),
)
CAPTIONS = {
    "planar": "Legs are drawn as straight lines.",
    "geographic": "North is up. Legs are drawn as straight lines, not along roads.",
    "estimated": "Not a map: the positions are estimated from the distance matrix.",
}


@dataclass(frozen=True)
class Positions:
    """Points in a plane with equal scales, x to the right and y upwards."""

    kind: Literal["planar", "geographic", "estimated"]
    points: dict[str, tuple[float, float]]


def route_colour(number: int) -> str:
    """Return the colour of a route. Routes count from 1."""
    return _ROUTE_COLOURS[(number - 1) % len(_ROUTE_COLOURS)]


def used_locations(problem: Problem) -> list[Location]:
    """Return the locations that a request or a vehicle names."""
    names = {visit.location for request in problem.requests for visit in request.visits}
    names |= {name for vehicle in problem.vehicles for name in (vehicle.start, vehicle.end) if name}
    return [location for location in problem.locations if location.id in names]


def positions(problem: Problem) -> Positions:
    """Return a point for each location in use, from its coordinates or else from the distances."""
    places = used_locations(problem)

    def named(points: Floats) -> dict[str, tuple[float, float]]:
        return {place.id: (x, y) for place, (x, y) in zip(places, points.tolist(), strict=True)}

    def tell_apart(points: Floats) -> bool:
        # Beside a matrix, coordinates may be placeholders that are all alike.
        return bool(np.isfinite(points).all() and (problem.distances is None or (points != points[0]).any()))

    planar = np.array([(place.x, place.y) for place in places], dtype=float)
    if tell_apart(planar):
        return Positions("planar", named(planar))
    degrees = np.array([(place.lon, place.lat) for place in places], dtype=float)
    if tell_apart(degrees):
        return Positions("geographic", named(_projected(degrees)))
    indices = np.array([problem.location_index[place.id] for place in places])
    return Positions("estimated", named(_embedded(problem, indices)))


def _projected(degrees: Floats) -> Floats:
    """Return an equirectangular projection around the places' middle, which may lie on the antimeridian."""
    longitudes, latitudes = np.radians(degrees).T
    east = np.angle(np.exp(1j * longitudes) * np.exp(1j * longitudes).mean().conjugate())
    return np.column_stack([east * np.cos(latitudes.mean()), latitudes])


def _embedded(problem: Problem, indices: Indices) -> Floats:
    """Landmark multidimensional scaling: lay out a few places, then triangulate all from them."""
    chosen = np.linspace(0, len(indices) - 1, min(len(indices), _LANDMARKS)).astype(int)
    landmarks = indices[chosen, None]
    lengths = np.minimum(problem.distance(landmarks, indices), problem.distance(indices, landmarks))
    lengths[np.arange(len(chosen)), chosen] = 0
    lengths /= lengths.max() or 1
    # Shortest paths, since one forbidden road of length 1e9 would squeeze all else into a point.
    for row, column in enumerate(chosen):
        lengths = np.minimum(lengths, lengths[:, [column]] + lengths[row])
    lengths /= lengths.max() or 1
    return _relaxed(_triangulated(lengths**2, chosen), lengths, chosen)


def _triangulated(squares: Floats, chosen: Indices) -> Floats:
    centred = squares - squares[:, chosen].mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(-(centred[:, chosen] - centred[:, chosen].mean(axis=0)) / 2)
    points = np.zeros((squares.shape[1], 2))
    for axis, (value, vector) in enumerate(zip(values[:-3:-1], vectors.T[::-1], strict=False)):
        if value > 1e-9:
            along = -(vector @ centred) / (2 * np.sqrt(value))
            # The sign of an eigenvector is arbitrary; this fixes it.
            points[:, axis] = along if along[0] <= 0 else -along
    return points


def _relaxed(points: Floats, lengths: Floats, chosen: Indices) -> Floats:
    """Stress majorization, which unfolds the regions that a projection on two axes lays flat."""
    weights = np.where(lengths > 0, 1 / (lengths + 0.02) ** 2, 1e-9)
    at = points[:, 0] + 1j * points[:, 1]
    for _ in range(_RELAXATIONS):
        away = at - at[chosen, None]
        wanted = at[chosen, None] + away * (lengths / np.maximum(np.abs(away), 1e-12))
        at = (at + np.average(wanted, axis=0, weights=weights)) / 2
    return np.column_stack([at.real, at.imag])
