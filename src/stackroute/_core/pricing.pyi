import enum
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from stackroute._core import StopToken

class Directions(enum.Enum):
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

class EnumeratedRoute:
    path: list[int]
    cost: float
    reduced_cost: float

class StopLoading:
    compartment: int
    rehandled: list[int]

class PricingResult:
    routes: dict[tuple[int, ...], float]
    least: float
    exact: bool
    relaxed_least: float
    labels: int

class Pricer:
    """A search returns `None` when it is stopped, or would need more than its budget of bytes."""

    def __init__(self, network: object) -> None: ...
    def explicit_graph(self, max_arcs: int, stop: StopToken, /) -> Graph | None: ...
    def unfold(self, graph: Graph, max_arcs: int, stop: StopToken, /) -> Graph | None: ...
    def price(
        self,
        graph: Graph | None,
        reduced_costs: object,
        threshold: float,
        beam: int,
        directions: Directions,
        bounds: bool,
        two_threads: bool,
        routes: int,
        threshold_share: float,
        budget: int,
        stop: StopToken,
    ) -> PricingResult | None: ...
    def fix_arcs(
        self, graph: Graph, reduced_costs: object, threshold: float, budget: int, stop: StopToken, /
    ) -> Graph | None: ...
    def enumerate_routes(
        self,
        graph: Graph,
        reduced_costs: object,
        costs: NDArray[np.float64],
        threshold: float,
        most_routes: int,
        budget: int,
        stop: StopToken,
        /,
    ) -> list[EnumeratedRoute] | None: ...
    def load(self, path: Sequence[int], timed: bool, stop: StopToken, /) -> list[StopLoading] | None:
        """Empty if the path cannot be loaded."""

    def single_visit(self, nodes: Sequence[int], /) -> bool: ...
