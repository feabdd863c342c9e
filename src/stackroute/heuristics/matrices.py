"""The travel matrices between the locations that a problem uses."""

from typing import NamedTuple

import numpy as np

from stackroute.control import Settings, StopToken
from stackroute.control.memory import spare_bytes
from stackroute.errors import UnsupportedError
from stackroute.problem import Problem
from stackroute.problem.indexed import AT_END, AT_START, IndexedProblem
from stackroute.problem.travel import Floats, Indices, Lookup, Profile

# Rows are worked out a few at a time, so that NumPy's temporaries stay in the cache.
_ENTRIES_AT_ONCE = 50_000
_SMALL_BYTES = 20_000_000


class PlaceMatrices(NamedTuple):
    """Distances and travel times by place. The last place is the end of open routes, and has only zeros.

    Attributes:
        places: For each node, its row and column.
        arrays: The matrices. Vehicles that travel alike share one, as do distances and equal travel times.
        roads: For each vehicle type, the numbers of its distances and travel times, and its speed factor.
        symmetric: Whether all matrices are symmetric.
    """

    places: list[int]
    arrays: list[Floats]
    roads: list[tuple[int, int, float]]
    symmetric: bool


def fits_in_memory(indexed: IndexedProblem, settings: Settings) -> bool:
    """Return whether the matrices would stay under the memory limit."""
    size = 8 * len(_sources(indexed.problem)[0]) * (len(_locations_in_use(indexed)) + 1) ** 2
    # Small matrices are not worth asking the system about.
    return size < _SMALL_BYTES or size < spare_bytes(settings)


def travel_matrices(indexed: IndexedProblem, stop: StopToken) -> PlaceMatrices | None:
    """Return the matrices of a problem, or `None` if stopped first.

    Raises:
        UnsupportedError: If the system has no room for them.
    """
    problem, used = indexed.problem, _locations_in_use(indexed)
    lookups, roads = _sources(problem)
    arrays = []
    for lookup in lookups:
        if (array := _tabulate(lookup, used, stop)) is None:
            return None
        arrays.append(array)
    owners: list[Problem | Profile] = [problem, *problem.used_profiles]
    given = [
        matrix for owner in owners for matrix in (owner.distances, owner.durations) if matrix is not None
    ]
    symmetric = all(np.array_equal(matrix, matrix.T) for matrix in given)
    # The search moves a node that is no stop to the start or the end of its own vehicle.
    first = indexed.vehicle_types[0]
    location = np.where(indexed.location == AT_START, indexed.location[first.start], indexed.location)
    location = np.where(location == AT_END, location[first.end], location)
    places = np.where(location < 0, len(used), np.searchsorted(used, location))
    return PlaceMatrices(places.tolist(), arrays, roads, symmetric)


def _locations_in_use(indexed: IndexedProblem) -> Indices:
    return np.flatnonzero(np.bincount(indexed.location[indexed.location >= 0]))


def _sources(problem: Problem) -> tuple[list[Lookup], list[tuple[int, int, float]]]:
    """Return the lookup of each matrix that the fleet needs, and the `roads` of `PlaceMatrices`."""
    profiles = {profile.id: profile for profile in problem.profiles}
    numbers: dict[tuple[str, str | None], int] = {}
    lookups: list[Lookup] = []
    roads = []
    for vehicle in problem.available_vehicles:
        profile = profiles.get(vehicle.profile or "")
        has_distances = profile is not None and profile.distances is not None
        has_durations = profile is not None and profile.durations is not None
        distances = ("distances", vehicle.profile if has_distances else None)
        durations = ("durations", vehicle.profile if has_distances or has_durations else None)
        if problem.speed is None and not has_durations and (has_distances or problem.durations is None):
            durations = distances
        if not numbers.keys() >= {distances, durations}:
            travel = problem.travel(vehicle.replace(speed_factor=1))
            for key, lookup in zip((distances, durations), travel, strict=True):
                if numbers.setdefault(key, len(lookups)) == len(lookups):
                    lookups.append(lookup)
        roads.append((numbers[distances], numbers[durations], vehicle.speed_factor))
    return lookups, roads


def _tabulate(travel: Lookup, indices: Indices, stop: StopToken) -> Floats | None:
    size = len(indices)
    try:
        matrix = np.zeros((size + 1, size + 1))
    except MemoryError:
        raise UnsupportedError(
            f"the travel matrix of {size:,} locations needs {8e-9 * size**2:.1f} GB, more than is free"
        ) from None
    step = max(1, _ENTRIES_AT_ONCE // size)
    for first in range(0, size, step):
        if first and stop.stopped():
            return None
        rows = indices[first : first + step]
        matrix[first : first + len(rows), :size] = travel(rows[:, None], indices)
    return matrix
