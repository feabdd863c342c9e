"""What the master reads from its columns, which are paths of nodes."""

from collections.abc import Iterable, Mapping

import numpy as np

from stackroute.problem.indexed import IndexedProblem, Path
from stackroute.problem.travel import Floats

Support = Mapping[Path, float]
"""The routes that a solution of the master uses, with their values."""


def start_nodes(indexed: IndexedProblem) -> list[int]:
    """Return the start node of each vehicle type."""
    return [vehicle.start for vehicle in indexed.vehicle_types]


def pickups_of(indexed: IndexedProblem, path: Iterable[int]) -> list[int]:
    """Return the requests that a path picks up, in order."""
    requests = indexed.requests
    return [node for node in path if node < requests]


def arc_flows(indexed: IndexedProblem, support: Support) -> Floats:
    """Return the matrix of the flow that the routes put on each arc."""
    flows = np.zeros((indexed.nodes, indexed.nodes))
    for path, value in support.items():
        np.add.at(flows, (path[:-1], path[1:]), value)
    return flows
