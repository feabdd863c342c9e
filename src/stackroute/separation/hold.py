"""The hold of the one vehicle, in the terms that cuts and formulations need."""

from stackroute._core import PackingCompartment, PackingItem, PackingProblem
from stackroute.problem import Problem, Request, Vehicle, with_tolerance
from stackroute.separation.measures import stack_measures


class Hold:
    """Capacities are widened by the tolerance, and infinite where there is no limit.

    Without time windows rehandling is free, so only `lifo` compartments count as stacks.
    """

    def __init__(self, problem: Problem, vehicle: Vehicle) -> None:
        requests = problem.requests
        self.sizes = [request.size for request in requests]
        self.weights = [request.weight for request in requests]
        self.max_weight = with_tolerance(vehicle.max_weight)
        self.capacities = [
            min(with_tolerance(part.capacity), with_tolerance(vehicle.capacity)) for part in vehicle.hold
        ]
        self.is_stack = [part.access == "lifo" for part in vehicle.hold]
        self.accepts = [
            [part.accepts is None or request.goods in part.accepts for request in requests]
            for part in vehicle.hold
        ]
        self._min_capacities = [part.min_capacity for part in vehicle.hold]

        stated = [part.capacity for part in vehicle.hold]
        together = None if None in stated else sum(filter(None, stated))
        self.movable_walls = vehicle.capacity is not None and (
            together is None or with_tolerance(vehicle.capacity) < together
        )
        self.capacity = min(with_tolerance(vehicle.capacity), sum(self.capacities))

        self.measures = stack_measures(self.sizes, max(self.capacities))

        pairs = {*problem.incompatible, *((b, a) for a, b in problem.incompatible)}

        def item(request: Request) -> PackingItem:
            clashes = [(request.goods, other.goods) in pairs for other in requests]
            return PackingItem(request.size, request.weight, clashes)

        compartments = [PackingCompartment(*self._describe(index)) for index in range(len(vehicle.hold))]
        self.packing = PackingProblem(
            compartments,
            [item(request) for request in requests],
            self.capacity,
            self.max_weight,
            self.movable_walls,
        )

    @property
    def all_stacks(self) -> bool:
        return all(self.is_stack)

    def binding_limits(self) -> list[tuple[list[float], float]]:
        """The loads of the items and a limit on their sum aboard, wherever not all fit at once."""
        limits = [(self.sizes, self.capacity), (self.weights, self.max_weight)]
        limits += [(measure, with_tolerance(len(self.capacities))) for measure in self.measures]
        return [(loads, limit) for loads, limit in limits if max(loads) <= limit < sum(loads)]

    def equal_compartments(self) -> list[list[int]]:
        """The compartments, grouped so that those of one group can swap their contents."""
        groups: dict[str, list[int]] = {}
        for index in range(len(self.capacities)):
            groups.setdefault(repr(self._describe(index)), []).append(index)
        return list(groups.values())

    def _describe(self, index: int) -> tuple[float, float, bool, list[bool]]:
        return self.capacities[index], self._min_capacities[index], self.is_stack[index], self.accepts[index]
