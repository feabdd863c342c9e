"""The ng-route relaxation: at a pickup, a path forgets the served requests that are not its neighbours."""

import numpy as np

from stackroute.colgen.master.paths import Support, pickups_of
from stackroute.colgen.pricing.subproblems import Subproblems
from stackroute.control import Settings
from stackroute.problem.indexed import Path
from stackroute.problem.travel import Flags, Floats

# A request that could be served this many times within its pickup window is never forgotten, so that paths
# stay short.
_MOST_REPEATS = 30


class NgNeighbourhoods:
    """The neighbourhoods of the ng-route relaxation.

    Attributes:
        flags: Whether a pickup (row) keeps a delivered request (column) from being served again.
    """

    def __init__(self, subproblems: Subproblems, settings: Settings) -> None:
        self._indexed = subproblems.indexed
        n = subproblems.indexed.requests
        self.flags: Flags = np.full((n, n), settings.paths == "elementary")
        if settings.paths == "ng":
            nearest = np.argsort(_closeness(subproblems), axis=1, kind="stable")[:, : settings.ng_size]
            np.put_along_axis(self.flags, nearest, True, axis=1)
        pickups = np.arange(n)
        for subproblem in subproblems.by_type:
            times = subproblem.network.times
            cycle = times.shortest[pickups, pickups + n] + times.shortest[pickups + n, pickups]
            self.flags[:, times.late[:n] - times.early[:n] >= _MOST_REPEATS * cycle] = True

    def forbid_cycles(self, support: Support) -> bool:
        """Grow so that no cycle in `support` can be priced again. Return whether there was any."""
        cycles = [cycle for path in support for cycle in self._cycles(path)]
        for request, between in cycles:
            self.flags[between, request] = True
        return bool(cycles)

    def allows(self, path: Path) -> bool:
        """Return whether the path is an ng-route."""
        return not any(self.flags[between, request].all() for request, between in self._cycles(path))

    def _cycles(self, path: Path) -> list[tuple[int, list[int]]]:
        """Each request that is served again, with the pickups since its delivery."""
        if len(set(path)) == len(path):
            return []
        n = self._indexed.requests
        delivered_at: dict[int, int] = {}
        cycles = []
        for position, node in enumerate(path):
            if node >= n:
                delivered_at[node - n] = position
            elif node in delivered_at:
                cycles.append((node, pickups_of(self._indexed, path[delivered_at[node] : position])))
        return cycles


def _closeness(subproblems: Subproblems) -> Floats:
    """The least time between the stops of two requests where it matters; a request's own comes first."""
    n = subproblems.indexed.requests
    stops = np.arange(2 * n)
    durations = subproblems.indexed.duration(stops[:, None], stops) + subproblems.indexed.service[stops, None]
    between = durations.reshape(2, n, 2, n).min(axis=(0, 2))
    closeness, j = np.full((n, n), np.inf), np.arange(n)
    for subproblem in subproblems.by_type:
        # Only a pickup that can come between two services of a request need remember it.
        matters = subproblem.network.times.can_visit(j, j + n, j[:, None], j)
        closeness = np.minimum(closeness, np.where(matters, between, np.inf))
    np.fill_diagonal(closeness, -np.inf)
    return closeness
