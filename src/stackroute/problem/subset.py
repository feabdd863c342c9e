"""A problem with only some of its requests."""

from collections.abc import Sequence

import numpy as np

from stackroute.problem.problem import Problem
from stackroute.problem.request import Request
from stackroute.problem.travel import Floats, Profile


def with_requests(problem: Problem, requests: Sequence[Request]) -> Problem:
    """Return the problem with only these requests, and without the locations that fall out of use."""
    names = {request.id for request in requests}
    vehicles = [
        v.replace(on_board=[item for item in v.on_board if item.request in names]) if v.on_board else v
        for v in problem.vehicles
    ]
    used = {visit.location for request in requests for visit in request.visits}
    used |= {place for vehicle in vehicles for place in (vehicle.start, vehicle.end) if place}
    kept = sorted(problem.location_index[place] for place in used)
    locations = [problem.locations[index] for index in kept]
    is_spherical = problem.distances is None and not problem.geometry.planar
    if is_spherical and all(place.x is not None for place in locations):
        # Dropping the last location without x and y would turn kilometres into plane distances.
        return problem.replace(requests=requests, vehicles=vehicles)

    def matrices(owner: Problem | Profile) -> dict[str, Floats]:
        given = {field: getattr(owner, field) for field in ("distances", "durations")}
        return {field: matrix[np.ix_(kept, kept)] for field, matrix in given.items() if matrix is not None}

    profiles = [profile.replace(**matrices(profile)) for profile in problem.profiles]
    return problem.replace(
        requests=requests, vehicles=vehicles, locations=locations, profiles=profiles, **matrices(problem)
    )
