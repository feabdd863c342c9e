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

def path_costs(paths: Sequence[Sequence[int]], costs: NDArray[np.float64], /) -> NDArray[np.float64]: ...

class Polyhedron:
    """Inequalities `normal @ point <= limit`, and the point among them that is nearest to a target."""

    def __init__(self, dimension: int, /) -> None: ...
    def add(self, normals: NDArray[np.float64], limits: NDArray[np.float64], /) -> None: ...
    def set_first_limits(self, limits: NDArray[np.float64], /) -> None:
        """An infinite one waives its inequality."""

    def project(self, target: NDArray[np.float64], stop: StopToken, /) -> bool:
        """False if it is stopped, or if rounding keeps it from getting there."""

    def point(self) -> NDArray[np.float64]: ...
    def slacks(self) -> NDArray[np.float64]: ...
    def keep(self, wanted: NDArray[np.bool_], /) -> list[int]:
        """Tight inequalities stay too. Returns the old numbers of all that stay."""

class RowTable:
    def __init__(self, requests: int, nodes: int, /) -> None: ...
    def add_arc_row(self, arcs: Sequence[int], /) -> None: ...
    def add_subset_row(self, members: Sequence[int], remembered: Sequence[int], /) -> None: ...
    def coefficients(self, routes: Sequence[Sequence[int]], /) -> NDArray[np.float64]: ...
