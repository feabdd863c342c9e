"""The pricing subproblem of each vehicle type, with its compiled searches."""

from collections.abc import Sequence

import numpy as np

from stackroute._core.pricing import Graph, Pricer
from stackroute.colgen.pricing.hold import pricing_hold
from stackroute.colgen.pricing.network import NetworkBuilder
from stackroute.colgen.pricing.node_order import node_ranks
from stackroute.colgen.pricing.travel import own_nodes
from stackroute.control import Settings, StopToken
from stackroute.control.polling import Stopped
from stackroute.problem import Route
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem, Path
from stackroute.problem.travel import Floats
from stackroute.problem.vehicle_types import VehicleType

Graphs = tuple[Graph | None, ...]
"""For each vehicle type, its hold graph, or `None` if the labeling makes the vertices as it goes.

The hold graph has a vertex for each node and set of open requests, which for one stack is ordered.
"""

_DEFAULT_KAPPA = 2


class Subproblem:
    """The pricing subproblem of one vehicle type.

    Attributes:
        hold: The hold with all its rules.
        unrelaxed_pricer: The searches under those rules.
        network: The network that is priced, whose stacks may be relaxed and left to the master.
        pricer: The searches on that network.
    """

    def __init__(
        self, indexed: IndexedProblem, vehicle: VehicleType, settings: Settings, stop: StopToken
    ) -> None:
        self._nodes, self._ends = own_nodes(indexed, vehicle), (vehicle.start, vehicle.end)
        self.hold = pricing_hold(indexed, vehicle)
        builder = NetworkBuilder(indexed, self.hold, settings, stop)
        self.network = builder.build(self.hold)
        self.unrelaxed_pricer = self.pricer = Pricer(self.network)
        may_relax = self.hold.has_stacks and supports(Component.INFEASIBLE_PATH_CUTS, indexed.problem)
        if may_relax and settings.loading_in != "pricing":
            kappa = _DEFAULT_KAPPA if settings.kappa is None else settings.kappa
            kappa = 0 if settings.loading_in == "master" else min(kappa, indexed.requests)
            self.network = builder.build(self.hold.relaxed(kappa))
            self.pricer = Pricer(self.network)

    @property
    def most_idle_cost(self) -> float:
        """A bound on what a route's waiting, breaks and rehandling add to the cost of its duration."""
        rules = self.hold.vehicle.schedule
        return rules.cost_per_duration * float(self.network.times.late[-1]) if rules else 0.0

    def master_path(self, path: Sequence[int]) -> Path:
        """Return a path of this network in the numbering of the problem."""
        return (self._ends[0], *path[1:-1], self._ends[1])

    def own_part(self, matrix: Floats) -> Floats:
        """Return the rows and columns of a matrix over all nodes that belong to this network."""
        return matrix if len(matrix) == len(self._nodes) else matrix[np.ix_(self._nodes, self._nodes)]


class Subproblems:
    """The subproblems of all vehicle types.

    Attributes:
        indexed: The problem.
        by_type: The subproblem of each vehicle type.
        relaxed: Whether pricing leaves some stack to the master.
        one_stack: Whether every hold is a single stack.
    """

    def __init__(self, indexed: IndexedProblem, settings: Settings, stop: StopToken) -> None:
        self.indexed, self._stop = indexed, stop
        self.by_type = [Subproblem(indexed, vehicle, settings, stop) for vehicle in indexed.vehicle_types]
        self.relaxed = any(each.pricer is not each.unrelaxed_pricer for each in self.by_type)
        self.one_stack = all(each.hold.one_stack for each in self.by_type)

    def route(self, path: Path) -> Route | None:
        """Return the path with a loading, or `None` if it has none within the windows and limits.

        Raises:
            Stopped: If a limit of the search comes first.
        """
        stops = self.indexed.stops
        subproblem = self.by_type[(path[0] - stops) // 2]
        loadings = subproblem.unrelaxed_pricer.load((stops, *path[1:-1], stops + 1), True, self._stop)
        if loadings is None:
            raise Stopped
        if not loadings:
            return None
        compartments = [subproblem.hold.compartments[each.compartment] for each in loadings[1:-1]]
        return self.indexed.route(path, compartments, [each.rehandled for each in loadings[1:-1]])

    def column(self, path: Path) -> Path | None:
        """Return a legal route with its nodes in the order that pricing keeps, if it can have that."""
        if self.indexed.is_stop[: self.indexed.stops].all():
            return path
        ranks = node_ranks(self.indexed, self.by_type[(path[0] - self.indexed.stops) // 2].hold)
        path = (path[0], *sorted(path[1:-1], key=ranks.__getitem__), path[-1])
        return path if self.route(path) else None

    def can_load(self, segment: Path) -> bool:
        """Return whether some vehicle may be able to make these stops one right after the other."""
        return any(each.unrelaxed_pricer.load(segment, False, self._stop) != [] for each in self.by_type)
