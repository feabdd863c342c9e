"""Branch-and-cut with a separator of one's own."""

from collections.abc import Iterator
from itertools import permutations

import stackroute
from stackroute.separation import Cut, Point


def opposed_pairs(point: Point) -> Iterator[Cut]:
    """If i's pickup leads to j's delivery, then j's pickup comes earlier and cannot lead to i's delivery."""
    graph, n = point.graph, point.graph.requests
    for i, j in permutations(graph.pickups, 2):
        arcs = [(i, n + j), (j, n + i)]
        if i < j and sum(point.value(*arc) for arc in arcs) > 1:
            yield graph.at_most([(arc, 1) for arc in arcs], 1)


problem = stackroute.generate_pdtspms(requests=6, stacks=2, stack_capacity=2, seed=1)
result = stackroute.solve(problem, method="branch-and-cut", cuts="rounded,lifo", separators=[opposed_pairs])

print(result.status, result.cost)
for family, tally in result.statistics["families"].items():
    print(f"{family:14} {tally['calls']:5} calls {tally['cuts']:5} cuts {tally['seconds']:.3f} s")
