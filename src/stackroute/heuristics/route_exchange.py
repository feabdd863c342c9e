"""Selective route exchange, after Nagata and Kobayashi: some routes of one plan, grafted onto another."""

import random

from stackroute._core import Snapshot, Tour


def exchange_routes(host: Snapshot, donor: Snapshot, rng: random.Random) -> list[Tour]:
    """As many routes as the host has. The requests of its displaced routes may be on none of them."""
    own = [(tour, frozenset(tour.nodes)) for tour in host.tours]
    known = {nodes for _, nodes in own}
    novel = [(tour, nodes) for tour in donor.tours if (nodes := frozenset(tour.nodes)) not in known]
    rng.shuffle(novel)
    grafts: list[Tour] = []
    grafted: set[int] = set()
    displaced: set[int] = set()
    for _ in range(min(rng.randint(1, max(1, len(novel) // 2)), len(novel), len(own))):
        # The next graft is the one that takes in most of what the last ones left without a route.
        tour, nodes = novel.pop(max(range(len(novel)), key=lambda index: len(novel[index][1] & displaced)))
        grafts.append(tour)
        grafted |= nodes
        displaced |= own.pop(min(range(len(own)), key=lambda i: len(own[i][1] - grafted) / len(own[i][1])))[1]
    return grafts + [rest for tour, _ in own if (rest := _without(tour, grafted)).nodes]


def _without(tour: Tour, removed: set[int]) -> Tour:
    nodes = tour.nodes
    kept = [index for index, node in enumerate(nodes) if node not in removed]
    nodes, compartments, moved = (
        [column[i] for i in kept] for column in (nodes, tour.compartments, tour.moved)
    )
    return Tour(tour.vehicle, nodes, compartments, moved)
