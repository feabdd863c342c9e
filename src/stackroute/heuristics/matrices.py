"""The travel matrices between the locations that a problem uses."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stackroute.control import Settings, StopToken
from stackroute.control.memory import spare_bytes
from stackroute.errors import UnsupportedError
from stackroute.problem import Problem
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.travel import Floats, Indices

# Rows are worked out a few at a time, so that NumPy's temporaries stay in the cache.
_ENTRIES_AT_ONCE = 50_000
_SMALL_BYTES = 20_000_000


class PlaceMatrices(NamedTuple):
    """Distances and travel times by place. The last place is the end of open routes, and has only zeros.

    Attributes:
        places: For each node, its row and column.
        distances: The distances.
        durations: The travel times. It is the same array where they equal the distances.
        symmetric: Whether both matrices are symmetric.
    """

    places: list[int]
    distances: Floats
    durations: Floats
    symmetric: bool


def fits_in_memory(indexed: IndexedProblem, settings: Settings) -> bool:
    """Return whether the matrices would stay under the memory limit."""
    size = (8 if _time_is_distance(indexed.problem) else 16) * (len(_locations_in_use(indexed)) + 1) ** 2
    # Small matrices are not worth asking the system about.
    return size < _SMALL_BYTES or size < spare_bytes(settings)


def travel_matrices(indexed: IndexedProblem, stop: StopToken) -> PlaceMatrices | None:
    """Return the matrices of a problem, or `None` if stopped first.

    Raises:
        UnsupportedError: If the system has no room for them.
    """
    problem, used = indexed.problem, _locations_in_use(indexed)
    distances = _tabulate(problem.distance, used, stop)
    durations = distances if _time_is_distance(problem) else _tabulate(problem.duration, used, stop)
    if distances is None or durations is None:
        return None
    given = [matrix for matrix in (problem.distances, problem.durations) if matrix is not None]
    symmetric = all(np.array_equal(matrix, matrix.T) for matrix in given)
    places = np.where(indexed.location < 0, len(used), np.searchsorted(used, indexed.location))
    return PlaceMatrices(places.tolist(), distances, durations, symmetric)


def _locations_in_use(indexed: IndexedProblem) -> Indices:
    return np.flatnonzero(np.bincount(indexed.location[indexed.location >= 0]))


def _time_is_distance(problem: Problem) -> bool:
    return problem.durations is None and problem.speed is None


def _tabulate(
    travel: Callable[[Indices, Indices], Floats], indices: Indices, stop: StopToken
) -> Floats | None:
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
