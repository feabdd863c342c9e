"""Offspring put together from the routes of the whole population."""

import random
from collections import Counter
from collections.abc import Sequence

from stackroute._core import StopToken, Tour
from stackroute.heuristics.genetic.population import Member

# A route's solution looks dearer by a share for each time that the route was drawn, and cheaper by an
# amount for each of its requests.
_WEAR, _BONUS = 0.2, 20.0


class RouteSelection:
    def __init__(self, counts: Sequence[int]) -> None:
        self._counts = counts
        self._drawn: Counter[int] = Counter()

    def offspring(
        self, members: Sequence[Member], rng: random.Random, stop: StopToken | None = None
    ) -> list[Tour]:
        """Routes that share no request. The chance of each grows in step with its rank."""
        scored = []
        for member in members:
            for tour in member.solution.tours:
                nodes = tour.nodes
                key = hash((tour.vehicle, *nodes))
                *fleet, cost = member.rank
                score = cost * (1 + _WEAR * self._drawn[key]) - _BONUS * len(nodes) / 2
                scored.append(((*fleet, score), key, frozenset(nodes), tour))
        scored.sort(key=lambda entry: entry[0], reverse=True)
        spare = list(self._counts)
        tours = []
        while scored and not (stop and stop.stopped()):
            ((_, key, served, tour),) = rng.choices(scored, weights=range(1, len(scored) + 1))
            tours.append(tour)
            self._drawn[key] += 1
            spare[tour.vehicle] -= 1
            scored = [entry for entry in scored if served.isdisjoint(entry[2]) and spare[entry[3].vehicle]]
        return tours
