"""The part that M1, M2 and M3 share: (1)-(3) and (13) of Côté et al. Rows (4) and (5) are added lazily."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from stackroute.backends.model import Model
from stackroute.control import StopToken
from stackroute.control.polling import polled
from stackroute.models.tour_problem import TourProblem
from stackroute.problem.travel import Floats


class RoutingModel:
    """The routing core: one binary for each arc, in the order of `graph.arcs`, and the degree equations."""

    left_to_path_cuts: str  # what the lazy rows (19) must enforce, in words for a model file

    def __init__(self, tours: TourProblem, stop: StopToken) -> None:
        self.stop = stop
        self.tours, self.graph, self.hold = tours, tours.graph, tours.hold
        self.model = Model()
        self.arcs_out: dict[int, list[int]] = defaultdict(list)
        self.arcs_in: dict[int, list[int]] = defaultdict(list)
        graph = self.graph
        for (tail, head), cost in zip(polled(graph.arcs, stop), graph.costs.tolist(), strict=True):
            arc = self.model.add_binary(f"x_{graph.node_name(tail)}_{graph.node_name(head)}", cost)
            self.arcs_out[tail].append(arc)
            self.arcs_in[head].append(arc)
        for node in graph.nodes:
            if node != graph.end:
                self._use_one(f"leave_{graph.node_name(node)}", self.arcs_out[node])  # (2)
            if node != graph.start:
                self._use_one(f"enter_{graph.node_name(node)}", self.arcs_in[node])  # (3)

    def each_arc(self) -> Iterator[tuple[int, int, int]]:
        """Yield the column, tail and head of each arc. It raises `Stopped` at a limit."""
        for column, (tail, head) in enumerate(polled(self.graph.arcs, self.stop)):
            yield column, tail, head

    def _use_one(self, name: str, arcs: list[int]) -> None:
        self.model.add_row(name, [(arc, 1.0) for arc in arcs], lower=1, upper=1)

    def solution(self, tour: list[int], loading: list[int]) -> Floats:
        """Return a value for every column, given a tour and the compartment of each item."""
        values = np.zeros(len(self.model.variables))
        values[: len(self.graph.arcs)] = self.tours.arc_values(tour)
        return values
