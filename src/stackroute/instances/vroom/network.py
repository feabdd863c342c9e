"""The locations of a VROOM file, and the matrices between them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from stackroute.errors import FieldPath, InputError
from stackroute.instances.benchmarks.metrics import require_matrix_fits
from stackroute.instances.vroom.labels import ANYWHERE
from stackroute.instances.vroom.schema import (
    DEFAULT_PER_HOUR,
    DEFAULT_PROFILE,
    LARGEST_VALUE,
    ProfileMatrices,
    VroomInput,
)
from stackroute.problem import Location
from stackroute.problem.travel import Floats, Geometry

Point = tuple[float, ...]


class Legs(NamedTuple):
    """The matrices of a profile, in the order of our locations. Without a matrix there are only metres."""

    seconds: Floats | None
    metres: Floats | None
    costs: Floats | None


class Network:
    """The places that a file uses.

    Attributes:
        has_matrices: Whether the file gives travel times, and so names its places by index.
        locations: The fields of each location.
        legs: The matrices of each profile that a vehicle has.
    """

    def __init__(self, document: VroomInput) -> None:
        given = document.matrices or {}
        if document.matrices is None and document.matrix is not None:
            given = {DEFAULT_PROFILE: ProfileMatrices(document.matrix)}
        places = list(_places(document))
        self.has_matrices = bool(given) or any(index is not None for _, index, _ in places)
        # A vehicle without a start begins at its first stop: it comes from a place that is next to all.
        self._has_anywhere = any(v.start_index is None and v.start is None for v in document.vehicles)
        self.locations: list[dict[str, Any]] = []
        self.legs: dict[str, Legs] = {}
        if self.has_matrices:
            self._take_matrices(document, given, places)
        else:
            self._take_coordinates(document, places)
        self.locations += [{"id": ANYWHERE}] * self._has_anywhere

    def location(self, index: int | None, point: Point | None) -> str | None:
        """Return the id of the location with this index or these coordinates, if either is given."""
        if self.has_matrices:
            return None if index is None else str(index)
        return None if point is None else f"{point[0]} {point[1]}"

    def _take_matrices(
        self,
        document: VroomInput,
        given: dict[str, ProfileMatrices],
        places: list[tuple[FieldPath, int | None, Point | None]],
    ) -> None:
        used = {vehicle.profile: given.get(vehicle.profile) for vehicle in document.vehicles}
        _require_needed_matrices(document, given)
        matrices = {name: (own.durations, own.distances, own.costs) for name, own in used.items() if own}
        rows = min(len(matrix) for three in matrices.values() for matrix in three if matrix is not None)
        points: dict[int, Point | None] = {}
        for path, index, point in places:
            if index is None or index >= rows:
                key = f"{path[-1]}_index"
                raise InputError(f"{key} must name one of the matrix's {rows} rows", path=(*path[:-1], key))
            points[index] = points.get(index) or point
        # The coordinates are only drawn. They should be [lon, lat], but converted benchmarks keep x and y.
        axes = (
            ("lon", "lat") if all(_is_on_earth(point) for point in points.values() if point) else ("x", "y")
        )
        kept = sorted(points)
        self.locations = [{"id": str(at), **dict(zip(axes, points[at] or (), strict=False))} for at in kept]
        for name, three in matrices.items():
            legs = Legs(*(m if m is None else self._padded(m[np.ix_(kept, kept)]) for m in three))
            _require_no_overflow(document, legs.seconds if legs.costs is None else legs.costs, kept)
            self.legs[name] = legs

    def _take_coordinates(
        self, document: VroomInput, places: list[tuple[FieldPath, int | None, Point | None]]
    ) -> None:
        by_id = {}
        for path, _, point in places:
            if point is None or not _is_on_earth(point):
                raise InputError(
                    f"{path[-1]} must be [longitude, latitude], since there is no matrix", path=path
                )
            name = self.location(None, point)
            by_id[name] = {"id": name, "lon": point[0], "lat": point[1]}
        self.locations = list(by_id.values())
        require_matrix_fits(len(by_id))
        geometry, indices = Geometry([Location(**place) for place in self.locations]), np.arange(len(by_id))
        metres = self._padded(np.rint(1000 * geometry.between(indices[:, None], indices)))
        self.legs = {vehicle.profile: Legs(None, metres, None) for vehicle in document.vehicles}

    def _padded(self, matrix: Floats) -> Floats:
        padded = np.pad(matrix, (0, 1)) if self._has_anywhere else matrix
        padded.flags.writeable = False
        return padded


def _is_on_earth(point: Point) -> bool:
    return abs(point[0]) <= 180 and abs(point[1]) <= 90


def _places(document: VroomInput) -> Iterator[tuple[FieldPath, int | None, Point | None]]:
    for at, vehicle in enumerate(document.vehicles):
        ends = ("start", vehicle.start_index, vehicle.start), ("end", vehicle.end_index, vehicle.end)
        for end, index, point in ends:
            if index is not None or point is not None:
                yield ("vehicles", at, end), index, point
    for _, path, task in document.tasks:
        yield (*path, "location"), task.location_index, task.location


def _require_needed_matrices(document: VroomInput, given: dict[str, ProfileMatrices]) -> None:
    has_distances = any(matrices.distances is not None for matrices in given.values())
    for index, vehicle in enumerate(document.vehicles):
        name, own = f"matrices.{vehicle.profile}", given.get(vehicle.profile)
        if own is None or own.durations is None:
            reason = f"{name}.durations is missing; stackroute asks no routing server"
            raise InputError(reason, path=("vehicles", index, "profile"))
        if own.costs is not None and vehicle.costs.per_hour != DEFAULT_PER_HOUR:
            reason = "per_hour cannot be given together with a matrix of costs"
            raise InputError(reason, path=("vehicles", index, "costs"))
        needs = {
            "per_km": vehicle.costs.per_km > 0,
            "max_distance": vehicle.max_distance is not None,
            "a file with distances for another profile": has_distances,
        }
        for cause, applies in needs.items():
            if applies and own.distances is None:
                raise InputError(f"{cause} needs {name}.distances", path=("vehicles", index))


def _require_no_overflow(document: VroomInput, costs: Any, kept: list[int]) -> None:
    """Raise `InputError` if VROOM's upper bound on the cost of a plan exceeds its 32 bits."""
    leaving = dict(zip(kept, costs.max(axis=1).tolist(), strict=False))
    arriving = dict(zip(kept, costs.max(axis=0).tolist(), strict=False))
    stops = [task.location_index for _, _, task in document.tasks]

    def total(dearest: dict[int, float], indices: list[int | None]) -> float:
        return sum(dearest[index] for index in indices if index is not None)

    bound = max(total(leaving, stops), total(arriving, stops))
    bound += total(leaving, [vehicle.start_index for vehicle in document.vehicles])
    bound += total(arriving, [vehicle.end_index for vehicle in document.vehicles])
    if bound > LARGEST_VALUE:
        reason = (
            f"the matrix's values are too high for VROOM, whose costs must sum to at most {LARGEST_VALUE}"
        )
        raise InputError(reason, path=("matrices",))
