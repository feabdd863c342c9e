"""Distance and duration matrices: validating given ones, and deriving them from coordinates."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import Field, PlainValidator

from stackroute.errors import InputError
from stackroute.input_limits import MAX_MATRIX_ROWS, require_at_most
from stackroute.problem.record import Name, Number, Record, record
from stackroute.problem.request import Location

EARTH_RADIUS_KM = 6371.0088

Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Speed = Annotated[Number, Field(ge=1e-9)]


def _square_matrix(rows: Any) -> Floats:
    if isinstance(rows, list | tuple) or (isinstance(rows, np.ndarray) and rows.ndim):
        require_at_most(MAX_MATRIX_ROWS, len(rows), "rows")
    if isinstance(rows, np.ndarray) and (rows.dtype.kind in "cmM" or np.any(getattr(rows, "mask", False))):
        # NumPy would drop the imaginary part, the unit of time or the mask.
        raise InputError("must hold plain numbers, none of them masked")
    if isinstance(rows, list | tuple):
        for index, row in enumerate(rows):
            _check_row(row, index, len(rows))
    try:
        matrix = np.asarray(rows, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError("must be a square matrix of numbers") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError("must be a square matrix of numbers")
    if matrix.size and not (matrix.min() >= 0 and matrix.max() < np.inf):
        origin, target = divmod(int(np.argmin(np.isfinite(matrix) & (matrix >= 0))), len(matrix))
        raise InputError(
            f"must be finite and not negative (got {matrix[origin, target]:g})", path=(origin, target)
        )
    # A read-only array that owns its data is shared, so that `replace` copies no matrix.
    if matrix.base is not None or (matrix is rows and matrix.flags.writeable):
        matrix = matrix.copy()
    matrix.flags.writeable = False
    return matrix


def _check_row(row: Any, index: int, length: int) -> None:
    if not isinstance(row, list | tuple | np.ndarray):
        raise InputError("must be a list of numbers", path=(index,))
    if len(row) != length:
        raise InputError(f"has {len(row)} entries, but the matrix has {length} rows", path=(index,))
    if not isinstance(row, np.ndarray) and not set(map(type, row)) <= {int, float}:
        for column, entry in enumerate(row):
            if isinstance(entry, bool) or not isinstance(entry, int | float | np.number):
                raise InputError(f"must be a number (got {entry!r})", path=(index, column))


Matrix = Annotated[Floats, PlainValidator(_square_matrix)]


Lookup = Callable[[ArrayLike, ArrayLike], Floats]
"""A function from location indices, which broadcast, to distances or times."""


class Travel(NamedTuple):
    """The distances and the travel times between locations."""

    distance: Lookup
    duration: Lookup


@record
class Profile(Record):
    """The roads as some vehicles see them, such as those of lorries or of bicycles.

    Attributes:
        id: Its name, which a vehicle gives as its `profile`.
        distances: A matrix like the problem's own, which is the default.
        durations: A matrix of travel times. By default they are the problem's own if the profile has no
            distances, and else follow from those as the problem's would.
    """

    id: Name
    distances: Matrix | None = None
    durations: Matrix | None = None

    def __eq__(self, other: object) -> bool:
        return have_equal_fields(self, other) if isinstance(other, Profile) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.id)


def have_equal_fields(one: Any, other: Any) -> bool:
    """Return whether two records of one kind are equal, although some of their fields may be matrices."""
    pairs = ((getattr(one, f.name), getattr(other, f.name)) for f in dataclasses.fields(one) if f.compare)
    return all(
        np.array_equal(a, b) if isinstance(a, np.ndarray) or isinstance(b, np.ndarray) else a == b
        for a, b in pairs
    )


class Geometry:
    """Distances from coordinates: Euclidean when every location has x and y, else great-circle km."""

    def __init__(self, locations: Sequence[Location]) -> None:
        self.planar = all(place.x is not None for place in locations)
        if self.planar:
            points = np.array([(place.x, place.y) for place in locations], dtype=np.float64)
            # Beyond this the squares overflow, and distances would be infinite.
            for index, axis in np.argwhere(np.abs(points) > 1e150)[:1].tolist():
                raise InputError("is too large", path=("locations", index, "xy"[axis]))
        elif all(place.lat is not None for place in locations):
            points = np.radians(np.array([(place.lat, place.lon) for place in locations], dtype=np.float64))
        else:
            needed = "lat" if locations[0].x is None and locations[0].lat is not None else "x"
            index = next(i for i, place in enumerate(locations) if getattr(place, needed) is None)
            raise InputError(
                "is missing: without distances, all locations need x and y, or all need lat and lon",
                path=("locations", index, needed),
            )
        self.points: Floats = points.reshape(-1, 2)

    def between(self, origins: Indices, targets: Indices) -> Floats:
        """Return the distances between location indices, which broadcast."""
        first, second = self.points[:, 0], self.points[:, 1]
        along, across = first[origins] - first[targets], second[origins] - second[targets]
        if self.planar:
            return np.asarray(np.sqrt(along * along + across * across))
        shrink = np.cos(first[origins]) * np.cos(first[targets])
        haversine = np.sin(along / 2) ** 2 + shrink * np.sin(across / 2) ** 2
        return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0))))
