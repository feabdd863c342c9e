"""Branch-and-cut with a separator of one's own."""

from collections.abc import Iterator
from itertools import combinations

import stackroute
from stackroute.separation import Cut, Point


def opposed_pairs(point: Point) -> Iterator[Cut]:
    """If i's pickup lies next to j's delivery, j's pickup cannot lie next to i's delivery."""
    graph, n = point.graph, point.graph.requests
    for i, j in combinations(graph.pickups, 2):
        arcs = [(i, n + j), (n + j, i), (j, n + i), (n + i, j)]
        if sum(point.value(*arc) for arc in arcs) > 1:
            yield graph.at_most([(arc, 1) for arc in arcs], 1)


problem = stackroute.generate_pdtspms(requests=8, stacks=2, stack_capacity=2, seed=2)
result = stackroute.solve(problem, method="branch-and-cut", cuts="rounded,lifo", separators=[opposed_pairs])

print(result.status, result.cost)
for family, tally in result.statistics["families"].items():
    print(f"{family:14} {tally['calls']:5} calls {tally['cuts']:5} cuts {tally['seconds']:.3f} s")
