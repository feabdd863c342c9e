"""The order crossover that keeps LIFO, on giant routes of nodes: request r has 2r and 2r + 1."""

from collections.abc import Iterable, Sequence


class _Child:
    """A giant route under construction, in which no delivery comes before its pickup."""

    def __init__(self, lifo: bool) -> None:
        self.lifo = lifo
        self.nodes: list[int] = []
        self.aboard: list[int] = []
        self.seen: set[int] = set()

    def follow(self, parent: Iterable[int], length: int) -> None:
        """Copy the nodes that are new and may come next, until there are `length`."""
        for node in parent:
            if len(self.nodes) >= length:
                return
            if node % 2 == 0 and node not in self.seen:
                self.seen.add(node)
                self.aboard.append(node)
                self.nodes.append(node)
            elif node % 2 == 1 and node - 1 in self.aboard:
                if self.lifo:
                    self.unload(down_to=self.aboard.index(node - 1) + 1)
                self.aboard.remove(node - 1)
                self.nodes.append(node)

    def unload(self, down_to: int = 0) -> None:
        while len(self.aboard) > down_to:
            self.nodes.append(self.aboard.pop() + 1)


def order_crossover(one: Sequence[int], other: Sequence[int], first: int, last: int, lifo: bool) -> list[int]:
    """The path of `one` from position `first` to `last`, completed, then the rest in the order of `other`."""
    child = _Child(lifo)
    child.follow([*one[first:], *one[:first]], last - first + 1)
    child.unload()
    # The second sweep meets the deliveries that lie before their pickups in the first.
    child.follow([*other[last + 1 :], *other, *other[: last + 1]], len(one))
    child.unload()
    # What ran past the end goes to the front, but only from a point where the hold is empty.
    aboard = 0
    for position, node in enumerate(child.nodes):
        if aboard == 0 and position >= len(one) - first:
            return child.nodes[position:] + child.nodes[:position]
        aboard += -1 if node % 2 else 1
    return child.nodes


def split(giant: Sequence[int], requests_per_route: int) -> list[list[int]]:
    """A route takes pickups until it has its share, and then delivers what it carries."""
    routes: list[list[int]] = []
    route_of: dict[int, list[int]] = {}
    for node in giant:
        if node % 2 == 0:
            if len(route_of) % requests_per_route == 0:
                routes.append([])
            route_of[node] = routes[-1]
        route_of[node - node % 2].append(node)
    return routes
