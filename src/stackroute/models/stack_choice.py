"""What M1 and M2 share: the variables y that give each item a stack, and the loads to keep track of."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from stackroute.control import StopToken
from stackroute.control.polling import polled
from stackroute.models._grid import grid_step
from stackroute.models.routing import RoutingModel
from stackroute.models.tour_problem import TourProblem
from stackroute.problem.travel import Floats

Terms = list[tuple[int, float]]


class StackLoad(NamedTuple):
    """A quantity that one stack carries.

    Attributes:
        name: Its suffix in the names of variables and rows.
        stack: The index of the compartment.
        amounts: What each item adds.
        limit: The most that the stack holds, which is the paper's Q.
        forces_lifo: Whether a delivery must restore the load that its pickup found.
    """

    name: str
    stack: int
    amounts: list[float]
    limit: float
    forces_lifo: bool


class StackChoiceModel(RoutingModel):
    """The routing core with `y[item, stack]`, the column that puts an item into a stack."""

    left_to_path_cuts = "needed only for incompatible goods, weight and movable walls"

    def __init__(self, tours: TourProblem, stop: StopToken) -> None:
        super().__init__(tours, stop)
        stacks = range(len(self.hold.capacities))
        # Equal stacks are interchangeable, so the k-th of them need hold no item numbered below k.
        rank = {stack: place for group in self.hold.equal_compartments() for place, stack in enumerate(group)}
        self.y = {(i, k): self.model.add_binary(f"y_{i}_{k + 1}") for i in self.graph.pickups for k in stacks}
        for (i, k), column in self.y.items():
            if i <= rank[k] or not self.hold.accepts[k][i - 1]:
                self.model.variables[column] = self.model.variables[column]._replace(upper=0.0)
        for i in self.graph.pickups:
            self.model.add_row(f"one_stack_{i}", [(self.y[i, k], 1) for k in stacks], lower=1, upper=1)  # (6)
        self._order_equal_stacks()
        self.loads = [load for stack in stacks for load in self._loads_of(stack)]

    def _order_equal_stacks(self) -> None:
        """Break the symmetry of equal stacks, by sorting them by their lowest-numbered item."""
        for group in self.hold.equal_compartments():
            for previous, stack in polled(pairwise(group), self.stop):
                for i in self.graph.pickups[1:]:
                    lower_items: Terms = [(self.y[j, previous], -1) for j in range(1, i)]
                    self.model.add_row(
                        f"symmetry_{i}_{stack + 1}", [(self.y[i, stack], 1), *lower_items], upper=0
                    )

    def _loads_of(self, stack: int) -> Iterator[StackLoad]:
        sizes, is_stack = self.hold.sizes, self.hold.is_stack[stack]
        # Sizes in extreme units would drown in, or defeat, the solver's tolerances.
        unit = 1.0 if max(sizes) == 0 or 0.5 <= max(sizes) <= 1000 else max(sizes)
        # Rounding drops our own tolerance from the rows; the solver's is wider.
        limit = round(min(self.hold.capacities[stack], sum(sizes)) / unit, 8)
        amounts = [size / unit for size in sizes]
        if self.tours.on_grid:
            step = grid_step(max(limit, *amounts))
            amounts, limit = [amount // step * step for amount in amounts], -(-limit // step) * step
        yield StackLoad(f"{stack + 1}", stack, amounts, limit, is_stack)
        if is_stack and min(amounts) == 0:
            # (9)-(10) and (16)-(17) do not force LIFO on items of size 0, so the items are counted too.
            yield StackLoad(f"{stack + 1}_items", stack, [1.0] * len(sizes), len(sizes), True)

    def change_at(self, node: int, load: StackLoad, sign: float = 1.0) -> Terms:
        """Return the change of load at a node, the paper's `d[j] * y[π(j), k]`, times `sign`."""
        n = self.graph.requests
        if not 1 <= node <= 2 * n:
            return []
        item, direction = (node, 1) if node <= n else (node - n, -1)
        return [(self.y[item, load.stack], sign * direction * load.amounts[item - 1])]

    def solution(self, tour: list[int], loading: list[int]) -> Floats:
        """Return a value for every column, given a tour and the compartment of each item."""
        values = super().solution(tour, loading)
        for group in self.hold.equal_compartments():
            in_order_of_use = dict.fromkeys(stack for stack in loading if stack in group)
            renamed = dict(zip(in_order_of_use, group, strict=False))
            for item, stack in enumerate(loading, 1):
                if stack in renamed:
                    values[self.y[item, renamed[stack]]] = 1.0
        return values

    def levels(self, tour: list[int], load: StackLoad, values: Floats) -> Iterator[tuple[int, float]]:
        """Yield each node of a tour and the load on leaving it, given the values of y."""
        level = 0.0
        for node in tour:
            level += sum(values[column] * amount for column, amount in self.change_at(node, load))
            yield node, min(max(level, 0.0), load.limit)
