"""Which cycles a priced path may have: each pickup keeps only its neighbours from being served again."""

import numpy as np

from stackroute.colgen.layout import Flags, Path, Support
from stackroute.colgen.pricing.subproblems import Subproblems
from stackroute.control import Settings
from stackroute.problem.travel import Floats

# A request that fits into its own window more often than this is never forgotten, so that paths stay short.
_MOST_REPEATS = 30


class NgNeighbourhoods:
    def __init__(self, fleet: Subproblems, settings: Settings) -> None:
        self._layout = fleet.layout
        n = fleet.layout.requests
        self.flags: Flags = np.full((n, n), settings.paths == "elementary")
        if settings.paths == "ng":
            nearest = np.argsort(_closeness(fleet), axis=1, kind="stable")[:, : settings.ng_size]
            np.put_along_axis(self.flags, nearest, True, axis=1)
        pickups = np.arange(n)
        for kind in fleet.kinds:
            times = kind.network.times
            cycle = times.shortest[pickups, pickups + n] + times.shortest[pickups + n, pickups]
            self.flags[:, times.late[:n] - times.early[:n] >= _MOST_REPEATS * cycle] = True

    def forbid_cycles(self, support: Support) -> bool:
        """Grow so that no path of `support` can be priced with its cycles again. False if it has none."""
        cycles = [cycle for path in support for cycle in self._cycles(path)]
        for request, between in cycles:
            self.flags[between, request] = True
        return bool(cycles)

    def allows(self, path: Path) -> bool:
        return not any(self.flags[between, request].all() for request, between in self._cycles(path))

    def _cycles(self, path: Path) -> list[tuple[int, list[int]]]:
        """Each request that is served again, with the pickups since its delivery."""
        if len(set(path)) == len(path):
            return []
        n = self._layout.requests
        delivered_at: dict[int, int] = {}
        cycles = []
        for position, node in enumerate(path):
            if node >= n:
                delivered_at[node - n] = position
            elif node in delivered_at:
                cycles.append((node, self._layout.pickups(path[delivered_at[node] : position])))
        return cycles


def _closeness(fleet: Subproblems) -> Floats:
    """The least time between the stops of two requests where it matters; a request's own comes first."""
    n = fleet.layout.requests
    closeness = np.full((n, n), np.inf)
    for kind in fleet.kinds:
        times = kind.network.times
        stops = fleet.layout.durations[: 2 * n, : 2 * n].reshape(2, n, 2, n).min(axis=(0, 2))
        # Only a pickup that can come between two services of a request need remember it.
        j = np.arange(n)
        matters = times.can_visit(j, j + n, j[:, None], j)
        closeness = np.minimum(closeness, np.where(matters, stops, np.inf))
    np.fill_diagonal(closeness, -np.inf)
    return closeness
