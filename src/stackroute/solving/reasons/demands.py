"""What requests ask of a vehicle, as arrays, so that thousands are judged at once."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stackroute.problem import Compartment, Problem, Request, Vehicle, Visit, with_tolerance
from stackroute.problem.travel import Floats, Indices

Mask = NDArray[np.bool_]
Travel = Callable[[ArrayLike, ArrayLike], Floats]


class Calls(NamedTuple):
    """The pickups or the deliveries of some requests. `late` allows for rounding."""

    place: Indices
    early: Floats
    late: Floats
    service: Floats

    def as_column(self) -> "Calls":
        return Calls(self.place[:, None], self.early[:, None], self.late[:, None], self.service[:, None])


def added(one: ArrayLike, other: ArrayLike) -> Floats:
    """A sum beyond floating point is infinite, and so rightly exceeds every limit."""
    with np.errstate(over="ignore"):
        return np.asarray(np.add(one, other))


def room(vehicle: Vehicle, read: Callable[[float | None], float] = with_tolerance) -> float:
    return min(read(vehicle.capacity), sum(read(part.capacity) for part in vehicle.hold))


def closing(window: tuple[float, float] | None) -> float:
    return with_tolerance(window[1]) if window else math.inf


class Demands:
    def __init__(self, problem: Problem, requests: Sequence[Request]) -> None:
        self.problem, self.requests = problem, requests
        self.size = np.array([request.size for request in requests])
        self.weight = np.array([request.weight for request in requests])
        self.pickups = self._calls([request.pickup for request in requests])
        self.deliveries = self._calls([request.delivery for request in requests])

    def _calls(self, visits: list[Visit]) -> Calls:
        return Calls(
            np.array([self.problem.location_index[visit.location] for visit in visits], dtype=np.intp),
            np.array([visit.window[0] if visit.window else 0.0 for visit in visits]),
            np.array([closing(visit.window) for visit in visits]),
            np.array([visit.service for visit in visits]),
        )

    def fits(self, vehicle: Vehicle) -> Iterator[tuple[Compartment, int, Mask]]:
        """Each kind of compartment, how many there are, and the requests that it takes when it is empty."""
        spare = with_tolerance(vehicle.capacity)
        if spare < math.inf:
            spare -= sum(part.min_capacity for part in vehicle.hold)
        kinds = Counter((p.capacity, p.min_capacity, p.access, p.accepts) for p in vehicle.hold)
        for rules, count in kinds.items():
            part = Compartment("any", *rules)
            most = min(with_tolerance(part.capacity), spare + part.min_capacity)
            takes = (self.size <= with_tolerance(most)) & (self.weight <= with_tolerance(vehicle.max_weight))
            if part.accepts is not None:
                takes &= np.array([request.goods in part.accepts for request in self.requests], dtype=bool)
            yield part, count, takes

    def carried_by(self, vehicle: Vehicle) -> Mask:
        return np.asarray(np.any([takes for _, _, takes in self.fits(vehicle)], axis=0))

    def schedule(
        self, vehicle: Vehicle, calls: Sequence[Calls], travel: Travel
    ) -> Iterator[tuple[Floats, Mask]]:
        """The earliest start of each call and then the end of the route, each with where it is in time."""
        index = self.problem.location_index
        place: ArrayLike = index[vehicle.start]
        time = np.array(vehicle.window[0] if vehicle.window else 0.0)
        for call in calls:
            start = np.maximum(added(time, travel(place, call.place)), call.early)
            yield start, start <= call.late
            time, place = added(start, call.service), call.place
        end = time if vehicle.end is None else added(time, travel(place, index[vehicle.end]))
        yield end, end <= closing(vehicle.window)

    def in_time(self, vehicle: Vehicle, calls: Sequence[Calls], travel: Travel) -> Mask:
        punctual = np.array(True)
        for _, met in self.schedule(vehicle, calls, travel):
            punctual = punctual & met
        return punctual
