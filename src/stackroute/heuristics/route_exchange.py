"""Selective route exchange, after Nagata and Kobayashi: a crossover that swaps routes between plans."""

import random

from stackroute._core import CompactRoute, CompactSolution


def exchange_routes(host: CompactSolution, donor: CompactSolution, rng: random.Random) -> list[CompactRoute]:
    """Return the host's routes, with some replaced by the donor's. Some requests may be on none of them."""
    own = [(route, frozenset(route.nodes)) for route in host.routes]
    known = {nodes for _, nodes in own}
    novel = [(route, nodes) for route in donor.routes if (nodes := frozenset(route.nodes)) not in known]
    rng.shuffle(novel)
    grafts: list[CompactRoute] = []
    grafted: set[int] = set()
    displaced: set[int] = set()
    for _ in range(min(rng.randint(1, max(1, len(novel) // 2)), len(novel), len(own))):
        # The next donor route is the one that covers most stops of the host's routes removed so far.
        route, nodes = novel.pop(max(range(len(novel)), key=lambda index: len(novel[index][1] & displaced)))
        grafts.append(route)
        grafted |= nodes
        displaced |= own.pop(min(range(len(own)), key=lambda i: len(own[i][1] - grafted) / len(own[i][1])))[1]
    return grafts + [rest for route, _ in own if (rest := _without(route, grafted)).nodes]


def _without(route: CompactRoute, removed: set[int]) -> CompactRoute:
    nodes = route.nodes
    kept = [index for index, node in enumerate(nodes) if node not in removed]
    nodes, compartments, rehandled = (
        [column[i] for i in kept] for column in (nodes, route.compartments, route.rehandled)
    )
    return CompactRoute(route.vehicle, nodes, compartments, rehandled)
