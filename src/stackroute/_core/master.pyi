from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from stackroute._core import StopToken

def cheapest_partition(
    routes: Sequence[Sequence[tuple[Sequence[int], float, float]]],
    requests: int,
    fewest: int,
    most: int,
    counts: Sequence[int],
    gap: float,
    most_steps: int,
    stop: StopToken,
    /,
) -> list[tuple[int, int]] | None:
    """Return a vehicle type and an index for each route of the cheapest plan within `gap`."""

def path_costs(paths: Sequence[Sequence[int]], costs: NDArray[np.float64], /) -> NDArray[np.float64]:
    """Return the sum of the arc costs along each path."""

class Polyhedron:
    """Inequalities `normal @ point <= limit`, and the point among them that is nearest to a target."""

    def __init__(self, dimension: int, /) -> None: ...
    def add(self, normals: NDArray[np.float64], limits: NDArray[np.float64], /) -> None: ...
    def set_first_limits(self, limits: NDArray[np.float64], /) -> None:
        """Change the limits of the first inequalities. An infinite one waives its inequality."""

    def project(self, target: NDArray[np.float64], stop: StopToken, /) -> bool:
        """Move the point to the nearest to `target`. Return false if stopped, or if rounding prevents it."""

    def point(self) -> NDArray[np.float64]: ...
    def slacks(self) -> NDArray[np.float64]: ...
    def keep(self, wanted: NDArray[np.bool_], /) -> list[int]:
        """Keep the wanted and the tight inequalities, and return their old numbers."""

class RowTable:
    """The master's rows, for computing the coefficients of routes."""
    def __init__(self, requests: int, nodes: int, /) -> None: ...
    def add_arc_row(self, arcs: Sequence[int], /) -> None: ...
    def add_subset_row(self, members: Sequence[int], remembered: Sequence[int], /) -> None: ...
    def coefficients(self, routes: Sequence[Sequence[int]], /) -> NDArray[np.float64]: ...
