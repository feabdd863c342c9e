"""The rows that are too many to write down: LIFO (4.7), and infeasible paths (4.14) for every other rule."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from stackroute.backends.mip import Values
from stackroute.backends.model import Row
from stackroute.models.fleet.flows import Arc, VehicleFlows, is_one_stack
from stackroute.models.fleet.graph import VehiclePath


class LazyRouteRows:
    """The row generator of the three-index model. `legal_plans` has each plan that it has accepted.

    It checks routes in the problem's own numbers, so that no solver's tolerance lets an illegal one pass.
    """

    def __init__(self, flows: VehicleFlows) -> None:
        self._flows, self._graph, self.width = flows, flows.graph, flows.width
        self._stacks = {index for index, kind in enumerate(flows.graph.kinds) if is_one_stack(kind.vehicle)}
        self.counts = Counter(lifo=0, path=0)
        self.legal_plans: list[list[VehiclePath]] = []

    def cuts(self, values: Values, depth: int | None) -> Sequence[Row]:
        """Return no cuts: the model separates only integral points."""
        return ()

    def lazy_rows(self, values: Values) -> Sequence[Row]:
        """Return rows against each route of an integral point that is late or cannot be loaded."""
        paths = self._flows.paths_in(values)
        rows = [row for path in paths for row in self._rows_against(path)]
        # A solver may also ask about points that break its own rows.
        if not rows and self._graph.serves_all(paths):
            self.legal_plans.append(paths)
        return rows

    def _rows_against(self, path: VehiclePath) -> list[Row]:
        if path.kind in self._stacks and (rows := list(self._lifo_rows(path.nodes))):
            self.counts["lifo"] += len(rows)
            return rows
        late = self._graph.first_late(path)
        piece = self._unloadable_piece(path) if late is None else path.nodes[: late + 1]
        if piece is None:
            return []
        self.counts["path"] += 1
        return [self._at_most(len(piece) - 2, list(pairwise(piece)), {path.kind})]

    def _lifo_rows(self, nodes: tuple[int, ...]) -> Iterator[Row]:
        """Yield (4.7) wherever just one stop of an item lies between the two stops of another."""
        n = self._graph.n
        for first, pickup in enumerate(nodes):
            if pickup < n and n + pickup in nodes[first:]:
                between = set(nodes[first + 1 : nodes.index(n + pickup, first)])
                if any((node + n) % (2 * n) not in between for node in between):
                    arcs = set(product({pickup, *between}, {n + pickup, *between})) - {(pickup, n + pickup)}
                    yield self._at_most(len(between), sorted(arcs), self._stacks)

    def _unloadable_piece(self, path: VehiclePath) -> list[int] | None:
        load = self._flows.assigners[path.kind].load
        stops = [node for node in path.nodes if node in self._graph.stops]
        if load(stops) is not None:
            return None
        end = next(end for end in range(1, len(stops) + 1) if load(stops[:end]) is None)
        return next(stops[start:end] for start in reversed(range(end)) if load(stops[start:end]) is None)

    def _at_most(self, count: int, arcs: list[Arc], kinds: set[int]) -> Row:
        self._flows.poll()
        vehicles = [x for kind, x in zip(self._flows.vehicles, self._flows.x, strict=True) if kind in kinds]
        columns = sorted({x[arc] for x in vehicles for arc in arcs if arc in x})
        return Row(columns, [1.0] * len(columns), upper=count)
