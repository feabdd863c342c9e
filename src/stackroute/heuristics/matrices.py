"""Travel between the locations that a problem uses."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stackroute.control import Settings, StopToken
from stackroute.control.memory import spare_bytes
from stackroute.errors import UnsupportedError
from stackroute.problem import Problem
from stackroute.problem.travel import Floats

# Rows are worked out a few at a time, so that NumPy's temporaries stay in the cache.
_ENTRIES_AT_ONCE = 50_000
_SMALL_BYTES = 20_000_000


class Matrices(NamedTuple):
    """`place` gives each location's row. The last, for `None`, is all zeros: the end of open routes."""

    place: dict[str | None, int]
    distances: Floats
    durations: Floats
    symmetric: bool


def fits_in_memory(problem: Problem, settings: Settings) -> bool:
    """Whether the matrices stay under the memory limit. Small ones are not worth asking the system about."""
    size = (8 if _time_is_distance(problem) else 16) * (len(_locations_in_use(problem)) + 1) ** 2
    return size < _SMALL_BYTES or size < spare_bytes(settings)


def travel_matrices(problem: Problem, stop: StopToken) -> Matrices | None:
    """`None` if stopped first."""
    used = _locations_in_use(problem)
    indices = np.array([problem.location_index[location] for location in used])
    distances = _tabulate(problem.distance, indices, stop)
    durations = distances if _time_is_distance(problem) else _tabulate(problem.duration, indices, stop)
    if distances is None or durations is None:
        return None
    given = [matrix for matrix in (problem.distances, problem.durations) if matrix is not None]
    symmetric = all(np.array_equal(matrix, matrix.T) for matrix in given)
    return Matrices({name: row for row, name in enumerate([*used, None])}, distances, durations, symmetric)


def _locations_in_use(problem: Problem) -> list[str]:
    ends = [end for vehicle in problem.vehicles for end in (vehicle.start, vehicle.end) if end is not None]
    visits = [visit.location for request in problem.requests for visit in (request.pickup, request.delivery)]
    return list(dict.fromkeys(visits + ends))


def _time_is_distance(problem: Problem) -> bool:
    return problem.durations is None and problem.speed is None


def _tabulate(
    travel: Callable[[NDArray[np.intp], NDArray[np.intp]], Floats], indices: NDArray[np.intp], stop: StopToken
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
