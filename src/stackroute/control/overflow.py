"""Numbers so large that their sums and products may leave floating point."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from stackroute.errors import InputError
from stackroute.problem import Problem, Profile

# The product of two smaller numbers is finite.
_HUGE = 1e150


@contextmanager
def refusing_overflow(problem: Problem) -> Iterator[None]:
    """Turn failed arithmetic in the block into an `InputError`, if the problem has huge numbers.

    Such numbers often stand for "forbidden" and do no harm, so they are not refused at the outset. A sum that
    becomes infinite just exceeds every limit.
    """
    huge = next(((what, value) for what, value in _amounts(problem) if value > _HUGE), None)
    if huge is None:
        yield
        return
    try:
        with np.errstate(over="ignore", invalid="raise"):
            yield
    except (ArithmeticError, ValueError) as error:
        what, value = huge
        raise InputError(f"the problem's numbers are too large to add up: {what} is {value:g}") from error


def _amounts(problem: Problem) -> Iterator[tuple[str, float]]:
    owners: list[Problem | Profile] = [problem, *problem.profiles]
    for owner in owners:
        for what, matrix in (("a distance", owner.distances), ("a duration", owner.durations)):
            if matrix is not None:
                yield what, float(matrix.max())
    for request in problem.requests:
        yield "a size", request.size
        yield "a weight", request.weight
        yield "a penalty", request.penalty or 0.0
        for visit in request.visits:
            yield "a service time", visit.service
            yield "the start of a window", visit.all_windows[-1][0]
            yield "a setup time", visit.setup
    for vehicle in problem.vehicles:
        yield "a fixed cost", vehicle.fixed_cost
        yield "a rehandle time", vehicle.rehandle_time
        yield "the start of a window", vehicle.window[0] if vehicle.window else 0.0
        rates = (vehicle.cost_per_distance, vehicle.cost_per_driving, vehicle.cost_per_duration)
        yield "a cost rate", max(*rates, vehicle.cost_per_service, vehicle.rehandle_cost)
        yield from (("the duration of a break", rest.duration) for rest in vehicle.breaks)
        yield "a min_capacity", max(part.min_capacity for part in vehicle.hold)
