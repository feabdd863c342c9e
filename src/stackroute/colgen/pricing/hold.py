"""A vehicle's hold in the simplest terms that give the same routes."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from stackroute.colgen.layout import Flags
from stackroute.problem import Compartment, Problem, Vehicle, with_tolerance


class Access(IntEnum):
    """As in cpp/labeling/network.hpp."""

    FREE = 0
    LIFO = 1
    REHANDLE = 2
    PREVENTIVE = 3
    TOP_LIFO = 4


_ACCESS = {
    "free": Access.FREE,
    "lifo": Access.LIFO,
    "rehandle": Access.REHANDLE,
    "rehandle-preventive": Access.PREVENTIVE,
}


class Part(NamedTuple):
    capacity: float
    min_capacity: float
    access: Access
    kind: int


@dataclass(frozen=True)
class Hold:
    """`used` are the vehicle's compartments that `compartments` stand for."""

    used: tuple[Compartment, ...]
    compartments: tuple[Part, ...]
    accepts: Flags
    clashes: Flags
    size: list[float]
    weight: list[float]
    capacity: float
    max_weight: float
    rehandle_time: float
    movable_walls: bool
    kappa: int = 0

    @property
    def ordered(self) -> bool:
        return [part.access for part in self.compartments] == [Access.LIFO]

    @property
    def rehandles(self) -> bool:
        return any(part.access in (Access.REHANDLE, Access.PREVENTIVE) for part in self.compartments)

    @property
    def reversible(self) -> bool:
        """Whether a legal loading, run backward, is a legal loading."""
        return all(part.access in (Access.FREE, Access.LIFO) for part in self.compartments)

    def relaxed(self, kappa: int) -> "Hold":
        """Each stack keeps only its top `kappa` items in order."""
        loose = Access.TOP_LIFO if kappa else Access.FREE
        parts = (p._replace(access=loose) if p.access == Access.LIFO else p for p in self.compartments)
        return replace(self, compartments=tuple(parts), kappa=kappa)


def vehicle_hold(problem: Problem, vehicle: Vehicle, *, timed: bool) -> Hold:
    goods = [request.goods for request in problem.requests]
    clashes = np.zeros((len(goods), len(goods)), dtype=bool)
    for one, other in problem.incompatible:
        clashes |= np.outer([g == one for g in goods], [g == other for g in goods])
    clashes |= clashes.T
    np.fill_diagonal(clashes, False)
    reserved = sum(compartment.min_capacity for compartment in vehicle.hold)
    room = with_tolerance(vehicle.capacity)

    parts, accepts = [], []
    kinds: dict[object, int] = {}
    for compartment in vehicle.hold:
        access = _ACCESS[compartment.access]
        if access != Access.LIFO and not (timed and vehicle.rehandle_time):
            access = Access.FREE
        capacity = min(with_tolerance(compartment.capacity), room - reserved + compartment.min_capacity)
        accepts.append(tuple(compartment.accepts is None or g in compartment.accepts for g in goods))
        rules = (capacity, compartment.min_capacity, access)
        parts.append(Part(*rules, kinds.setdefault((*rules, accepts[-1]), len(kinds))))

    used = list(range(len(parts)))
    if not clashes.any():
        # A free compartment that may take the whole load makes the others needless.
        roomy = (i for i in used if parts[i].access == Access.FREE and parts[i].capacity >= room - 1e-12)
        used = [index for index in roomy if all(accepts[index])][:1] or used
    limits = [vehicle.hold[index].capacity for index in used]
    most = sum(np.inf if limit is None else limit for limit in limits)
    return Hold(
        used=tuple(vehicle.hold[index] for index in used),
        compartments=tuple(parts[index] for index in used),
        accepts=np.array([accepts[index] for index in used], dtype=bool),
        clashes=clashes,
        size=[request.size for request in problem.requests],
        weight=[request.weight for request in problem.requests],
        capacity=min(room, sum(parts[index].capacity for index in used)),
        max_weight=with_tolerance(vehicle.max_weight),
        rehandle_time=vehicle.rehandle_time,
        movable_walls=len(used) > 1 and most > room,
    )
