"""The arcs of each vehicle, and the rows (4.2)-(4.6) that make them routes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations

from stackroute.backends.mip import Values
from stackroute.backends.model import Model
from stackroute.control import StopToken
from stackroute.control.polling import poll, polled
from stackroute.models.fleet.graph import FleetGraph, VehiclePath
from stackroute.models.fleet.loading import CompartmentAssigner
from stackroute.problem import Vehicle, with_tolerance

Arc = tuple[int, int]


def is_one_stack(vehicle: Vehicle) -> bool:
    """Return whether the vehicle's hold is a single LIFO stack."""
    return [compartment.is_stack for compartment in vehicle.hold] == [True]


class VehicleFlows:
    """The arc variables of all vehicles, with their routing rows.

    Equal vehicles are ordered by their lowest request, which removes their symmetry.

    Args:
        graph: The problem's nodes and kinds of vehicle.
        most_vehicles: The most vehicles of each kind that get variables.
        stop: If it fires while the model is built, `Stopped` is raised.

    Attributes:
        vehicles: For each vehicle of the model, its index in `graph.kinds`.
        x: For each vehicle, the column of each arc.
        leaving: For each vehicle and node, the columns of the arcs that leave the node.
        width: The number of arc columns, which come first in the model.
    """

    def __init__(self, graph: FleetGraph, most_vehicles: int, stop: StopToken) -> None:
        self.graph, self.model, self.stop = graph, Model(), stop
        self.assigners = [CompartmentAssigner(graph.problem, kind, stop) for kind in graph.kinds]
        self.vehicles: list[int] = []
        self.x: list[dict[Arc, int]] = []
        self.leaving: list[dict[int, list[int]]] = []
        for index, kind in enumerate(graph.kinds):
            items = [i for i in range(graph.n) if self.assigners[index].load([i]) is not None]
            for rank in range(min(len(items), most_vehicles, kind.vehicle.count or most_vehicles)):
                self._add_vehicle(index, items[rank:], follows_equal=rank > 0)
        for i in polled(range(graph.n), stop):
            terms = [(column, 1.0) for leaving in self.leaving for column in leaving[i]]
            self.model.add_row(f"serve_{i + 1}", terms, lower=1, upper=1)  # (4.2)
        self.width = len(self.model.variables)

    def poll(self) -> None:
        """Raise `Stopped` if a limit has come."""
        poll(self.stop)

    def _arcs(self, kind: int, items: list[int]) -> Iterator[Arc]:
        """Yield the arcs that a vehicle may use.

        Only the two windows of an arc are tested, since travel times need not obey the triangle inequality.
        """
        graph, times = self.graph, self.graph.kinds[kind].times
        n, is_stack = graph.n, is_one_stack(graph.kinds[kind].vehicle)
        yield graph.start, graph.end
        yield from ((graph.start, i) for i in items)
        yield from ((n + i, graph.end) for i in items)
        for i, j in permutations([*items, *(n + i for i in items)], 2):
            breaks_lifo = is_stack and i < n <= j != n + i
            too_soon = j < n <= i and (i == n + j or graph.problem.pickups_first)
            late = graph.opens[i] + graph.service[i] + times[i, j] > with_tolerance(graph.closes[j])
            if not (breaks_lifo or too_soon or late):
                yield i, j

    def _add_vehicle(self, kind: int, items: list[int], *, follows_equal: bool) -> None:
        graph, model, k = self.graph, self.model, len(self.vehicles) + 1
        x: dict[Arc, int] = {}
        leaving: dict[int, list[int]] = defaultdict(list)
        entering: dict[int, list[int]] = defaultdict(list)
        for i, j in polled(self._arcs(kind, items), self.stop):
            x[i, j] = model.add_binary(
                f"x{k}_{graph.name(i)}_{graph.name(j)}", float(graph.kinds[kind].costs[i, j])
            )
            leaving[i].append(x[i, j])
            entering[j].append(x[i, j])
        model.add_row(
            f"start{k}", [(column, 1.0) for column in leaving[graph.start]], lower=1, upper=1
        )  # (4.4)
        model.add_row(f"end{k}", [(column, 1.0) for column in entering[graph.end]], lower=1, upper=1)  # (4.6)
        for i in polled(items, self.stop):
            model.add_row(
                f"pair{k}_{i + 1}", _minus(leaving[i], leaving[graph.n + i]), lower=0, upper=0
            )  # (4.3)
            for node in (i, graph.n + i):
                terms = _minus(entering[node], leaving[node])
                model.add_row(f"flow{k}_{graph.name(node)}", terms, lower=0, upper=0)  # (4.5)
            if follows_equal:
                lower_items = [column for other in range(i) for column in self.leaving[-1][other]]
                model.add_row(f"twin{k}_{i + 1}", _minus(leaving[i], lower_items), upper=0)
        self.vehicles.append(kind)
        self.x.append(x)
        self.leaving.append(leaving)

    def departures(self) -> list[int]:
        """Return the columns that sum to the number of vehicles used."""
        start, end = self.graph.start, self.graph.end
        return [column for x in self.x for (i, j), column in x.items() if i == start and j != end]

    def paths_in(self, values: Values) -> list[VehiclePath]:
        """Return the routes of an integral point. One that breaks the flow rows may give pieces."""
        paths = []
        for kind, x in zip(self.vehicles, self.x, strict=True):
            successor = {i: j for (i, j), column in x.items() if values[column] > 0.5}
            nodes = [self.graph.start]
            while nodes[-1] in successor:
                nodes.append(successor.pop(nodes[-1]))
            if len(nodes) > 2:
                paths.append(VehiclePath(kind, tuple(nodes)))
        return paths

    def columns_of(self, paths: Sequence[VehiclePath]) -> Iterator[int]:
        """Yield the arc columns that are 1 in the plan with these routes."""
        waiting = sorted(paths, key=lambda path: (path.kind, min(path.nodes)))
        for kind, x in zip(self.vehicles, self.x, strict=True):
            is_used = waiting and waiting[0].kind == kind
            nodes = waiting.pop(0).nodes if is_used else (self.graph.start, self.graph.end)
            yield from (x[arc] for arc in pairwise(nodes))


def _minus(added: list[int], subtracted: list[int]) -> list[tuple[int, float]]:
    return [(column, 1.0) for column in added] + [(column, -1.0) for column in subtracted]
