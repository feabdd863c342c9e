"""M2, the flow formulation (section 2.1 of Côté et al.): the load of each stack on each arc."""

from stackroute.control import StopToken
from stackroute.control.polling import polled
from stackroute.models.stack_choice import StackChoiceModel, StackLoad, Terms
from stackroute.models.tour_problem import TourProblem
from stackroute.problem.travel import Floats


class FlowModel(StackChoiceModel):
    """Formulation M2. `f[arc, load.name]` is the column for the load on an arc."""

    def __init__(self, tours: TourProblem, stop: StopToken) -> None:
        super().__init__(tours, stop)
        self.f: dict[tuple[int, str], int] = {}
        for load in self.loads:
            self._flow_on_used_arcs(load)
            self._conserve_flow(load)
            if load.forces_lifo:
                self._restore_at_deliveries(load)

    def _flow(self, arcs: list[int], load: StackLoad, sign: float) -> Terms:
        return [(self.f[arc, load.name], sign) for arc in arcs if (arc, load.name) in self.f]

    def _flow_on_used_arcs(self, load: StackLoad) -> None:
        """Add (18), with the factor x that the paper lacks. Without it, flow could take unused arcs."""
        graph = self.graph
        for x, i, j in self.each_arc():
            if i != graph.start and j != graph.end:
                name = f"{graph.node_name(i)}_{graph.node_name(j)}_{load.name}"
                f = self.f[x, load.name] = self.model.add_continuous(f"f_{name}", upper=load.limit)
                self.model.add_row(f"capacity_{name}", [(f, 1), (x, -load.limit)], upper=0)

    def _conserve_flow(self, load: StackLoad) -> None:
        """Add (15), with its sign corrected: outflow minus inflow is the change in load."""
        for i in polled(self.graph.nodes, self.stop):
            if i not in (self.graph.start, self.graph.end):
                balance = self._flow(self.arcs_out[i], load, 1) + self._flow(self.arcs_in[i], load, -1)
                name = f"balance_{self.graph.node_name(i)}_{load.name}"
                self.model.add_row(name, balance + self.change_at(i, load, -1), lower=0, upper=0)

    def _restore_at_deliveries(self, load: StackLoad) -> None:
        n, k = self.graph.requests, load.name
        for i in self.graph.pickups:
            y = self.y[i, load.stack]
            gap = self._flow(self.arcs_in[i], load, 1) + self._flow(self.arcs_out[n + i], load, -1)
            self.model.add_row(f"lifo_high_{i}_{k}", [*gap, (y, load.limit)], upper=load.limit)  # (16)
            self.model.add_row(f"lifo_low_{i}_{k}", [*gap, (y, -load.limit)], lower=-load.limit)  # (17)

    def solution(self, tour: list[int], loading: list[int]) -> Floats:
        """Return a value for every column, given a tour and the compartment of each item."""
        values = super().solution(tour, loading)
        for load in self.loads:
            for (node, level), following in zip(self.levels(tour, load, values), tour[1:], strict=False):
                if (f := self.f.get((self.graph.arc_index[node, following], load.name))) is not None:
                    values[f] = level
        return values
