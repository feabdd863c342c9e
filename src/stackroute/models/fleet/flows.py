"""The arcs of each vehicle, and the rows (4.2)-(4.6) that make them routes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations

from stackroute.backends.mip import Values
from stackroute.backends.model import Model
from stackroute.control import StopToken
from stackroute.control.polling import poll, polled
from stackroute.models.fleet.loading import Loader
from stackroute.models.fleet.network import Network, Path
from stackroute.problem import Vehicle, with_tolerance

Arc = tuple[int, int]


def is_one_stack(vehicle: Vehicle) -> bool:
    return [compartment.access for compartment in vehicle.hold] == ["lifo"]


class Flows:
    """`vehicles[k]` is the kind of vehicle k, and `x[k]` its column for each arc.

    Equal vehicles are ordered by their lowest request, which removes their symmetry.
    """

    def __init__(self, network: Network, most_vehicles: int, stop: StopToken) -> None:
        self.network, self.model, self.stop = network, Model(), stop
        self.loaders = [Loader(network.problem, kind.vehicle, stop) for kind in network.kinds]
        self.vehicles: list[int] = []
        self.x: list[dict[Arc, int]] = []
        # For each vehicle and node, the columns of the arcs that leave it.
        self.leaving: list[dict[int, list[int]]] = []
        for index, kind in enumerate(network.kinds):
            items = [i for i in range(network.n) if self.loaders[index].load([i]) is not None]
            for rank in range(min(len(items), most_vehicles, kind.vehicle.count or most_vehicles)):
                self._add_vehicle(index, items[rank:], follows_twin=rank > 0)
        for i in polled(range(network.n), stop):
            terms = [(column, 1.0) for leaving in self.leaving for column in leaving[i]]
            self.model.add_row(f"serve_{i + 1}", terms, lower=1, upper=1)  # (4.2)
        self.width = len(self.model.variables)

    def poll(self) -> None:
        poll(self.stop)

    def _arcs(self, kind: int, items: list[int]) -> Iterator[Arc]:
        """Only direct travel rules an arc out, since a detour may be the quicker way."""
        net, times = self.network, self.network.kinds[kind].times
        n, is_stack = net.n, is_one_stack(net.kinds[kind].vehicle)
        yield net.start, net.end
        yield from ((net.start, i) for i in items)
        yield from ((n + i, net.end) for i in items)
        for i, j in permutations([*items, *(n + i for i in items)], 2):
            buried = is_stack and i < n <= j != n + i
            too_soon = j < n <= i and (i == n + j or net.problem.pickups_first)
            late = net.opens[i] + net.service[i] + times[i, j] > with_tolerance(net.closes[j])
            if not (buried or too_soon or late):
                yield i, j

    def _add_vehicle(self, kind: int, items: list[int], *, follows_twin: bool) -> None:
        net, model, k = self.network, self.model, len(self.vehicles) + 1
        x: dict[Arc, int] = {}
        leaving: dict[int, list[int]] = defaultdict(list)
        entering: dict[int, list[int]] = defaultdict(list)
        for i, j in polled(self._arcs(kind, items), self.stop):
            x[i, j] = model.add_binary(
                f"x{k}_{net.name(i)}_{net.name(j)}", float(net.kinds[kind].costs[i, j])
            )
            leaving[i].append(x[i, j])
            entering[j].append(x[i, j])
        model.add_row(
            f"start{k}", [(column, 1.0) for column in leaving[net.start]], lower=1, upper=1
        )  # (4.4)
        model.add_row(f"end{k}", [(column, 1.0) for column in entering[net.end]], lower=1, upper=1)  # (4.6)
        for i in polled(items, self.stop):
            model.add_row(
                f"pair{k}_{i + 1}", _minus(leaving[i], leaving[net.n + i]), lower=0, upper=0
            )  # (4.3)
            for node in (i, net.n + i):
                terms = _minus(entering[node], leaving[node])
                model.add_row(f"flow{k}_{net.name(node)}", terms, lower=0, upper=0)  # (4.5)
            if follows_twin:
                lower_items = [column for other in range(i) for column in self.leaving[-1][other]]
                model.add_row(f"twin{k}_{i + 1}", _minus(leaving[i], lower_items), upper=0)
        self.vehicles.append(kind)
        self.x.append(x)
        self.leaving.append(leaving)

    def departures(self) -> list[int]:
        """The columns that sum to the number of vehicles used."""
        start, end = self.network.start, self.network.end
        return [column for x in self.x for (i, j), column in x.items() if i == start and j != end]

    def paths_in(self, values: Values) -> list[Path]:
        """The routes of an integral point. One that breaks the flow rows may give pieces of routes."""
        paths = []
        for kind, x in zip(self.vehicles, self.x, strict=True):
            successor = {i: j for (i, j), column in x.items() if values[column] > 0.5}
            nodes = [self.network.start]
            while nodes[-1] in successor:
                nodes.append(successor.pop(nodes[-1]))
            if len(nodes) > 2:
                paths.append(Path(kind, tuple(nodes)))
        return paths

    def columns_of(self, paths: Sequence[Path]) -> Iterator[int]:
        waiting = sorted(paths, key=lambda path: (path.kind, min(path.nodes)))
        for kind, x in zip(self.vehicles, self.x, strict=True):
            is_used = waiting and waiting[0].kind == kind
            nodes = waiting.pop(0).nodes if is_used else (self.network.start, self.network.end)
            yield from (x[arc] for arc in pairwise(nodes))


def _minus(added: list[int], subtracted: list[int]) -> list[tuple[int, float]]:
    return [(column, 1.0) for column in added] + [(column, -1.0) for column in subtracted]
