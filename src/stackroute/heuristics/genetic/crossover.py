"""Phase III of Cherkesly's metaheuristic (section 5.3.3): the adapted order crossover, and the split.

A giant route visits the stops of all n requests: the pickup r and the delivery n + r of each request r.
"""

from collections.abc import Iterable, Sequence


class _Child:
    """A giant route under construction, in which no delivery comes before its pickup."""

    def __init__(self, requests: int, lifo: bool) -> None:
        self.requests, self.lifo = requests, lifo
        self.nodes: list[int] = []
        self.aboard: list[int] = []
        self.seen: set[int] = set()

    def follow(self, parent: Iterable[int], length: int) -> None:
        """Copy the nodes that are new and may come next, until there are `length`."""
        for node in parent:
            if len(self.nodes) >= length:
                return
            if node < self.requests and node not in self.seen:
                self.seen.add(node)
                self.aboard.append(node)
                self.nodes.append(node)
            elif (request := node - self.requests) in self.aboard:
                if self.lifo:
                    self.unload(down_to=self.aboard.index(request) + 1)
                self.aboard.remove(request)
                self.nodes.append(node)

    def unload(self, down_to: int = 0) -> None:
        """Deliver from the top until so many items are left."""
        while len(self.aboard) > down_to:
            self.nodes.append(self.aboard.pop() + self.requests)


def order_crossover(one: Sequence[int], other: Sequence[int], first: int, last: int, lifo: bool) -> list[int]:
    """Return a child of two giant routes.

    Args:
        one: The parent that gives a path, which is completed with the deliveries that it lacks.
        other: The parent that gives the order of all other stops.
        first: The position in `one` at which the path begins.
        last: The position at which it ends.
        lifo: Whether the child must keep LIFO order.
    """
    requests = len(one) // 2
    child = _Child(requests, lifo)
    child.follow([*one[first:], *one[:first]], last - first + 1)
    child.unload()
    # The second pass meets the deliveries that lie before their pickups in the first.
    child.follow([*other[last + 1 :], *other, *other[: last + 1]], len(one))
    child.unload()
    # What ran past the end goes to the front, but only from a point where the hold is empty.
    aboard = 0
    for position, node in enumerate(child.nodes):
        if aboard == 0 and position >= len(one) - first:
            return child.nodes[position:] + child.nodes[:position]
        aboard += 1 if node < requests else -1
    return child.nodes


def split(giant: Sequence[int], requests_per_route: int) -> list[list[int]]:
    """Cut a giant route into routes. Each takes pickups until it has its share, and delivers all of them."""
    requests = len(giant) // 2
    routes: list[list[int]] = []
    route_of: dict[int, list[int]] = {}
    for node in giant:
        if node < requests:
            if len(route_of) % requests_per_route == 0:
                routes.append([])
            route_of[node] = routes[-1]
        route_of[node % requests].append(node)
    return routes
