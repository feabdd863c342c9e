"""M1, the network formulation (section 2 of Côté et al.): the load of each stack at each node."""

from stackroute.control import StopToken
from stackroute.models.stack_choice import StackChoiceModel, StackLoad
from stackroute.models.tour_problem import TourProblem
from stackroute.problem.travel import Floats


class NetworkModel(StackChoiceModel):
    """Formulation M1. `s[node, load.name]` is the column for the load on leaving a node."""

    def __init__(self, tours: TourProblem, stop: StopToken) -> None:
        super().__init__(tours, stop)
        self.s: dict[tuple[int, str], int] = {}
        for load in self.loads:
            for node in self.graph.nodes:
                limit = 0.0 if node in (self.graph.start, self.graph.end) else load.limit  # (11), (12)
                name = f"s_{self.graph.node_name(node)}_{load.name}"
                self.s[node, load.name] = self.model.add_continuous(name, upper=limit)
            self._carry_along_arcs(load)
            if load.forces_lifo:
                self._restore_at_deliveries(load)

    def _carry_along_arcs(self, load: StackLoad) -> None:
        graph, k = self.graph, load.name
        for x, i, j in self.each_arc():
            if j == graph.end:
                continue
            gap = [(self.s[j, k], 1.0), (self.s[i, k], -1.0), *self.change_at(j, load, -1)]
            # Q is large enough here: both s[j] and s[j] - d[j] y lie between 0 and Q.
            name = f"{graph.node_name(i)}_{graph.node_name(j)}_{k}"
            self.model.add_row(f"load_low_{name}", [*gap, (x, -load.limit)], lower=-load.limit)  # (7)
            self.model.add_row(f"load_high_{name}", [*gap, (x, load.limit)], upper=load.limit)  # (8)

    def _restore_at_deliveries(self, load: StackLoad) -> None:
        n, k = self.graph.requests, load.name
        for j in self.graph.pickups:
            y = self.y[j, load.stack]
            gap = [(self.s[n + j, k], 1.0), (self.s[j, k], -1.0), *self.change_at(j, load)]
            self.model.add_row(f"lifo_low_{j}_{k}", [*gap, (y, -load.limit)], lower=-load.limit)  # (9)
            self.model.add_row(f"lifo_high_{j}_{k}", [*gap, (y, load.limit)], upper=load.limit)  # (10)

    def solution(self, tour: list[int], loading: list[int]) -> Floats:
        """Return a value for every column, given a tour and the compartment of each item."""
        values = super().solution(tour, loading)
        for load in self.loads:
            for node, level in self.levels(tour, load, values):
                values[self.s[node, load.name]] = level
        return values
