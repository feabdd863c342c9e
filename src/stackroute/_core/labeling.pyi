import enum
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from stackroute._core import StopToken

class Scheme(enum.Enum):
    ONE_WAY = 0
    BOTH_WAYS = 1
    HALF_WAY = 2

class Graph:
    @property
    def arcs(self) -> int: ...
    @property
    def vertices(self) -> int: ...
    @property
    def unfolded(self) -> bool: ...

class ListedRoute:
    path: list[int]
    reduced_cost: float

class Stowing:
    compartment: int
    rehandled: list[int]

class Priced:
    routes: dict[tuple[int, ...], float]
    least: float
    exact: bool
    promised: float
    labels: int

class Pricer:
    """A search returns `None` when it is stopped, or would need more than its budget of bytes."""

    def __init__(self, network: object) -> None: ...
    def whole_graph(self, most_arcs: int, stop: StopToken, /) -> Graph | None: ...
    def unfold(self, graph: Graph, most_arcs: int, stop: StopToken, /) -> Graph | None: ...
    def price(
        self,
        graph: Graph | None,
        prices: object,
        threshold: float,
        beam: int,
        scheme: Scheme,
        bounds: bool,
        two_threads: bool,
        routes: int,
        ambition: float,
        budget: int,
        stop: StopToken,
    ) -> Priced | None: ...
    def narrow(
        self, graph: Graph, prices: object, threshold: float, budget: int, stop: StopToken, /
    ) -> Graph | None: ...
    def list_routes(
        self,
        graph: Graph,
        prices: object,
        costs: NDArray[np.float64],
        threshold: float,
        most_routes: int,
        budget: int,
        stop: StopToken,
        /,
    ) -> list[ListedRoute] | None: ...
    def load(self, path: Sequence[int], timed: bool, stop: StopToken, /) -> list[Stowing] | None:
        """Empty if the path cannot be loaded."""

    def single_visit(self, nodes: Sequence[int], /) -> bool: ...

def cheapest_partition(
    routes: Sequence[Sequence[ListedRoute]],
    requests: int,
    fewest: int,
    most: int,
    counts: Sequence[int],
    least: float,
    gap: float,
    most_steps: int,
    stop: StopToken,
    /,
) -> list[tuple[int, int]] | None:
    """A kind and an index for each route. `least` and `gap` are those of the duals' certificate."""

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
