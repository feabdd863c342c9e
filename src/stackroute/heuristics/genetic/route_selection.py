"""Phase II of Cherkesly's metaheuristic (section 5.3.2): offspring from the routes of the population."""

import random
from collections import Counter
from collections.abc import Sequence

from stackroute._core import CompactRoute, StopToken
from stackroute.heuristics.genetic.population import Member

# A route's score is the cost of its solution, raised by a share for each time that the route was drawn, and
# lowered by an amount for each of its requests.
_REUSE_PENALTY, _LENGTH_BONUS = 0.2, 20.0


class RouteSelection:
    """Draws routes from the population, within the `counts` of each vehicle type."""

    def __init__(self, counts: Sequence[int]) -> None:
        self._counts = counts
        self._drawn: Counter[int] = Counter()

    def offspring(
        self, members: Sequence[Member], rng: random.Random, stop: StopToken | None = None
    ) -> list[CompactRoute]:
        """Return routes that share no request. The chance of each is proportional to its rank."""
        scored = []
        for member in members:
            for route in member.solution.routes:
                nodes = route.nodes
                key = hash((route.vehicle, *nodes))
                *fleet, cost = member.rank
                score = cost * (1 + _REUSE_PENALTY * self._drawn[key]) - _LENGTH_BONUS * len(nodes) / 2
                scored.append(((*fleet, score), key, frozenset(nodes), route))
        scored.sort(key=lambda entry: entry[0], reverse=True)
        spare = list(self._counts)
        routes = []
        while scored and not (stop and stop.stopped()):
            ((_, key, served, route),) = rng.choices(scored, weights=range(1, len(scored) + 1))
            routes.append(route)
            self._drawn[key] += 1
            spare[route.vehicle] -= 1
            scored = [entry for entry in scored if served.isdisjoint(entry[2]) and spare[entry[3].vehicle]]
        return routes
