"""Travel between the nodes of one vehicle type."""

from typing import NamedTuple

import numpy as np

from stackroute.control import StopToken
from stackroute.control.polling import poll
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.travel import Floats, Indices
from stackroute.problem.vehicle_types import VehicleType


class TravelMatrices(NamedTuple):
    """One measure of travel, such as distance.

    Attributes:
        direct: From each node straight to each other.
        shortest: The same by way of any stops, so that bounds from it hold without the triangle inequality.
        metric: Whether the triangle inequality holds.
    """

    direct: Floats
    shortest: Floats
    metric: bool


def own_nodes(indexed: IndexedProblem, vehicle: VehicleType) -> Indices:
    """Return the nodes of a vehicle type's network, in its own order: the stops, its start and its end."""
    return np.array([*range(indexed.stops), vehicle.start, vehicle.end], np.intp)


def stop_times(indexed: IndexedProblem, vehicle: VehicleType) -> tuple[Floats, Floats]:
    """Return a vehicle type's service time and setup time at each node of the problem."""
    if not (vehicle.schedule and vehicle.schedule.service):
        return indexed.service, indexed.setup
    ends = (0, indexed.nodes - indexed.stops)
    return np.pad(vehicle.schedule.service, ends), np.pad(vehicle.schedule.setup, ends)


def busy_times(indexed: IndexedProblem, vehicle: VehicleType) -> tuple[Floats, Floats]:
    """Return, for each own node, the time that it surely takes, and the setup time that it may take too.

    A setup is sure if no other stop, nor the start, has the node's location.
    """
    nodes = own_nodes(indexed, vehicle)
    service, setup = (times[nodes] for times in stop_times(indexed, vehicle))
    if not setup.any():
        return service, setup
    before = np.append(np.flatnonzero(indexed.is_stop), vehicle.start)[:, None]
    sure = (indexed.moves(before, nodes, vehicle) | (before == nodes)).all(axis=0)
    return service + setup * sure, setup * ~sure


def with_shortest_paths(indexed: IndexedProblem, direct: Floats, stop: StopToken) -> TravelMatrices:
    """Return a matrix over `own_nodes` with its shortest paths.

    Raises:
        Stopped: If a limit comes first.
    """
    shortest = direct.copy()
    np.fill_diagonal(shortest, 0.0)
    problem = indexed.problem
    if problem.durations is None and problem.distances is None and not problem.profiles:
        return TravelMatrices(direct, shortest, metric=True)
    before = shortest.copy()
    for node in np.flatnonzero(indexed.is_stop):
        poll(stop)
        np.minimum(shortest, shortest[:, node, None] + shortest[node], out=shortest)
    # Sums of rounded lengths may undercut a direct leg by a few bits, which the limits' tolerance absorbs.
    return TravelMatrices(direct, shortest, bool(np.all(shortest[:-1] >= before[:-1] * (1 - 1e-15))))
