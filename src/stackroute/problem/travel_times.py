"""A problem as the methods take it."""

import numpy as np

from stackroute.errors import UnsupportedError
from stackroute.problem.problem import Problem


def with_travel_times(problem: Problem) -> Problem:
    """A speed written out as durations, so that no method need know of it."""
    if problem.speed is None or not problem.has_deadlines:
        return problem
    places = np.arange(len(problem.locations))
    try:
        durations = np.empty((len(places), len(places)))
    except MemoryError:
        raise UnsupportedError(
            f"the travel times of {len(places):,} locations do not fit in memory"
        ) from None
    for origin in places:
        durations[origin] = problem.duration(origin, places)
    durations.flags.writeable = False
    return problem.replace(durations=durations, speed=None)
