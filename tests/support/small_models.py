"""Models for testing backends, with answers that need no solver."""

import itertools

import networkx as nx
import numpy as np

from stackroute.backends.model import Model, Row


class Tour:
    """An asymmetric TSP on clustered points. It is its own generator of subtour rows."""

    def __init__(self, size, seed, *, whole=False, offset=0.0, with_cuts=True):
        random = np.random.default_rng(seed)
        points = random.uniform(0, 100, (3, 2))[np.arange(size) % 3] + random.uniform(0, 30, (size, 2))
        distances = np.linalg.norm(points[:, None] - points, axis=2) + random.uniform(0, 5, (size, size))
        self.distances = (distances.round() if whole else distances) + offset
        self.size = size
        self.with_cuts = with_cuts
        self.depths = []
        self.model = Model()
        self.arcs = {
            (i, j): self.model.add_binary(f"x_{i}_{j}", float(self.distances[i, j]))
            for i, j in itertools.permutations(range(size), 2)
        }
        self.width = len(self.arcs)
        for node, end in itertools.product(range(size), (0, 1)):
            terms = [(column, 1) for arc, column in self.arcs.items() if arc[end] == node]
            self.model.add_row(f"degree_{node}_{end}", terms, lower=1, upper=1)
        # A column beyond the generator's width.
        self.model.add_continuous("spare", upper=1)

    def lazy_rows(self, values):
        assert len(values) == self.width
        assert np.allclose(values, values.round(), atol=1e-4)
        return self._subtour_rows(values)

    def cuts(self, values, depth):
        assert len(values) == self.width
        self.depths.append(depth)
        return self._subtour_rows(values) if self.with_cuts else []

    def _subtour_rows(self, values):
        support = nx.Graph(arc for arc, column in self.arcs.items() if values[column] > 1e-3)
        parts = [sorted(part) for part in nx.connected_components(support) if len(part) < self.size]
        inner = [[self.arcs[arc] for arc in itertools.permutations(part, 2)] for part in parts]
        return [Row(c, [1.0] * len(c), upper=len(part) - 1) for c, part in zip(inner, parts, strict=True)]

    def values(self, order):
        values = np.zeros(len(self.model.variables))
        values[[self.arcs[arc] for arc in itertools.pairwise([*order, order[0]])]] = 1
        return values

    def length(self, order):
        return sum(self.distances[arc] for arc in itertools.pairwise([*order, order[0]]))

    def best_order(self):
        return min(((0, *rest) for rest in itertools.permutations(range(1, self.size))), key=self.length)

    def is_tour(self, values):
        chosen = nx.DiGraph(arc for arc, column in self.arcs.items() if values[column] > 0.5)
        return len(chosen) == len(chosen.edges) == self.size and nx.is_strongly_connected(chosen)


def market_split(rows=6, seed=0):
    """A model that no solver finishes in hours, a feasible point, and that point's objective."""
    weights = np.random.default_rng(seed).integers(0, 100, (rows, 10 * (rows - 1)))
    targets = weights.sum(axis=1) // 2
    model = Model()
    items = [model.add_binary(f"x_{item}") for item in range(weights.shape[1])]
    for row in range(rows):
        short, over = (model.add_continuous(f"{side}_{row}", cost=1.0) for side in ("short", "over"))
        terms = [*zip(items, weights[row].tolist(), strict=True), (short, 1), (over, -1)]
        model.add_row(f"split_{row}", terms, lower=float(targets[row]), upper=float(targets[row]))
    start = np.zeros(len(model.variables))
    start[len(items) :: 2] = targets
    return model, start, float(targets.sum())


def cost_of(model, values):
    return float(np.dot([variable.cost for variable in model.variables], values))
