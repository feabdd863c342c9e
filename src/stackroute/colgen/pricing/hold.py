"""A vehicle's hold in the simplest terms that give the same routes."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from stackroute.problem import Compartment
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.limits import LoadLimit
from stackroute.problem.tolerance import with_tolerance
from stackroute.problem.vehicle_types import IndexedCompartment, VehicleType


@dataclass(frozen=True)
class PricingHold:
    """A hold as the labeling sees it.

    Attributes:
        vehicle: The vehicle type, with only the compartments and access rules that matter.
        kappa: If positive, each stack keeps only so many of its top items in order, which is the hybrid
            algorithm of section 4.5 of Cherkesly's thesis.
    """

    vehicle: VehicleType
    kappa: int = 0

    @property
    def compartments(self) -> list[Compartment]:
        """The records of the compartments."""
        return [part.record for part in self.vehicle.compartments]

    @property
    def has_stacks(self) -> bool:
        """Whether any compartment is a LIFO stack."""
        return any(part.is_stack for part in self.compartments)

    @property
    def one_stack(self) -> bool:
        """Whether the hold is a single stack that is not relaxed."""
        return len(self.compartments) == 1 and self.has_stacks and not self.kappa

    @property
    def one_queue(self) -> bool:
        """Whether the hold is a single FIFO compartment."""
        return len(self.compartments) == 1 and self.compartments[0].is_queue

    @property
    def unordered(self) -> bool:
        """Whether every item can come out at any time."""
        return all(part.access == "free" for part in self.compartments)

    @property
    def rehandles(self) -> bool:
        """Whether any compartment rehandles items."""
        return any(part.rehandles for part in self.compartments)

    @property
    def reversible(self) -> bool:
        """Whether labels can be extended backward, since a legal loading stays legal when reversed."""
        return not self.rehandles and not self.kappa

    def relaxed(self, kappa: int) -> "PricingHold":
        """Return the hold in which each stack keeps only its top `kappa` items in order, or none for 0."""
        if kappa:
            return replace(self, kappa=kappa)
        parts = _with_free_access(self.vehicle.compartments, lambda part: part.is_stack)
        return PricingHold(replace(self.vehicle, compartments=parts))


def pricing_hold(indexed: IndexedProblem, vehicle: VehicleType) -> PricingHold:
    """Return the vehicle's hold, without the compartments and the rehandling that can never matter."""
    if vehicle.schedule and min(vehicle.schedule.max_duration, indexed.max_ride_time.min()) < math.inf:
        vehicle = replace(vehicle, has_deadlines=True)
    if not vehicle.has_deadlines:
        vehicle = replace(vehicle, rehandle_time=0.0)
    if not supports(Component.HOLD_REDUCTION, indexed.problem):
        return PricingHold(vehicle)
    parts = _with_free_access(vehicle.compartments, lambda part: part.rehandles and not vehicle.rehandle_time)
    if not indexed.incompatible_requests.any():
        # A free compartment that may take the whole load makes the others needless.
        room = with_tolerance(vehicle.record.capacity) - 1e-12
        for part in parts:
            free = part.access == "free"
            if free and part.capacity >= room and indexed.accepted_by(part).all():
                parts = (part,)
                break
    # Every item on board takes some of the route's stops, so a limit on those also limits the cargo.
    stops = indexed.is_stop[: indexed.stops].reshape(2, -1).sum(axis=0)
    implied = (
        LoadLimit(rule.measure, stops * rule.per_stop, rule.stated, rule.limit, np.zeros(len(stops)))
        for rule in vehicle.route_limits
        if rule.per_stop
    )
    return PricingHold(
        replace(
            vehicle,
            compartments=parts,
            movable_walls=vehicle.movable_walls and len(parts) > 1,
            load_limits=(*vehicle.load_limits, *implied),
        )
    )


def _with_free_access(
    parts: Iterable[IndexedCompartment], chosen: Callable[[Compartment], bool]
) -> tuple[IndexedCompartment, ...]:
    """Give the chosen compartments free access, and group those that are then alike."""
    groups: dict[object, int] = {}
    changed = []
    for part in parts:
        record = part.record.replace(access="free") if chosen(part.record) else part.record
        group = groups.setdefault(
            (part.capacity, part.min_capacity, record.access, part.accepts), len(groups)
        )
        changed.append(replace(part, record=record, access=record.access, group=group))
    return tuple(changed)
