"""The hold of the one vehicle, in the terms that cuts, formulations and enumeration need."""

from collections.abc import Sequence

from stackroute._core import PackingProblem
from stackroute.problem import Plan, Route, with_tolerance
from stackroute.problem.indexed import IndexedProblem
from stackroute.separation.dual_feasible import dual_feasible_sizes


class HoldConstraints:
    """The loading constraints of a problem with one vehicle and no deadlines.

    A loading gives the index of each request's compartment. Capacities include the tolerance.

    Attributes:
        vehicle: The vehicle.
        sizes: The size of each request.
        capacities: The usable capacity of each compartment.
        is_stack: For each compartment, whether it is LIFO. Rehandling takes only time, and so is free here.
        accepts: For each compartment and request, whether it takes the goods.
        rounded_sizes: Lists of dual-feasible sizes. In each, what fits in one compartment sums to at most 1.
        packing: The packing problem (20)-(23), whose `pack` decides whether a path can be loaded.
    """

    def __init__(self, indexed: IndexedProblem) -> None:
        self._indexed = indexed
        (self.vehicle,) = indexed.vehicle_types
        compartments = self.vehicle.compartments
        self.sizes: list[float] = indexed.size.tolist()
        self.capacities = [part.capacity for part in compartments]
        self.is_stack = [part.record.is_stack for part in compartments]
        self.accepts = [indexed.accepted_by(part) for part in compartments]
        self.rounded_sizes = dual_feasible_sizes(self.sizes, max(self.capacities))
        self.packing = PackingProblem(indexed)

    @property
    def all_stacks(self) -> bool:
        """Whether every compartment is LIFO."""
        return all(self.is_stack)

    def binding_limits(self) -> list[tuple[list[float], float]]:
        """Return each limit on the load on board that can bind, as (the load of each request, the limit)."""
        limits = [(self.sizes, self.vehicle.capacity)]
        limits += [(load.amounts.tolist(), load.limit) for load in self.vehicle.load_limits]
        limits += [(sizes, with_tolerance(len(self.capacities))) for sizes in self.rounded_sizes]
        return [(loads, limit) for loads, limit in limits if max(loads) <= limit < sum(loads)]

    def equal_compartments(self) -> list[list[int]]:
        """Return the compartments, grouped so that those of one group can swap their contents."""
        groups: dict[int, list[int]] = {}
        for index, part in enumerate(self.vehicle.compartments):
            groups.setdefault(part.group, []).append(index)
        return list(groups.values())

    def loading_of(self, route: Route) -> list[int]:
        """Return the loading of a route that serves every request and names its compartments."""
        position = {part.record.id: index for index, part in enumerate(self.vehicle.compartments)}
        chosen = {stop.request: position[str(stop.compartment)] for stop in route.stops}
        return [chosen[request.id] for request in self._indexed.problem.requests]

    def plan_of(self, path: Sequence[int], loading: list[int]) -> Plan:
        """Return the plan for a whole path of the indexed problem and its loading."""
        compartments = [self.vehicle.record.hold[loading[node % len(loading)]] for node in path[1:-1]]
        return Plan((self._indexed.route(path, compartments),))
