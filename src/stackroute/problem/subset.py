"""A problem with only some of its requests."""

from collections.abc import Sequence

import numpy as np

from stackroute.problem.problem import Problem
from stackroute.problem.request import Request


def with_requests(problem: Problem, requests: Sequence[Request]) -> Problem:
    """Return the problem with only these requests, and without the locations that fall out of use."""
    used = {visit.location for request in requests for visit in (request.pickup, request.delivery)}
    used |= {place for vehicle in problem.vehicles for place in (vehicle.start, vehicle.end) if place}
    kept = sorted(problem.location_index[place] for place in used)
    locations = [problem.locations[index] for index in kept]
    is_spherical = problem.distances is None and not problem.geometry.planar
    if is_spherical and all(place.x is not None for place in locations):
        # Dropping the last location without x and y would turn kilometres into plane distances.
        return problem.replace(requests=requests)
    matrices = {
        field: matrix[np.ix_(kept, kept)]
        for field in ("distances", "durations")
        if (matrix := getattr(problem, field)) is not None
    }
    return problem.replace(requests=requests, locations=locations, **matrices)
