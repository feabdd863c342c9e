"""The kernels of cpp/pricing, whose pricer.hpp describes the searches and their arguments."""

import enum
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from stackroute._core import StopToken

class Directions(enum.Enum):
    """How the forward and the backward labeling are used."""

    ONE_WAY = 0
    BOTH_WAYS = 1
    HALF_WAY = 2

class Graph:
    """An explicit hold graph."""
    @property
    def arcs(self) -> int: ...
    @property
    def vertices(self) -> int: ...
    @property
    def unfolded(self) -> bool: ...

class EnumeratedRoute:
    """The cheapest route found for one set of requests, with the least reduced cost of any order."""

    path: list[int]
    cost: float
    reduced_cost: float

class StopLoading:
    """The compartment of a stop, and the requests that are rehandled there."""

    compartment: int
    rehandled: list[int]

class PricingResult:
    """The routes that a labeling found, and what it proved."""

    routes: dict[tuple[int, ...], float]
    least: float
    exact: bool
    relaxed_least: float
    labels: int
    half_way_threads: int

class Pricer:
    """The searches on one `PricingNetwork`. Each returns `None` when it is stopped or out of memory."""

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
        costs: NDArray[np.float64] | None,
        threshold: float,
        max_routes: int,
        budget: int,
        extra_cost: Callable[[list[int]], float] | None,
        stop: StopToken,
        /,
    ) -> list[EnumeratedRoute] | None: ...
    def load(self, path: Sequence[int], whole_route: bool, stop: StopToken, /) -> list[StopLoading] | None:
        """Return a loading for each node of a path, or an empty list if there is none."""

    def single_visit(self, nodes: Sequence[int], /) -> bool: ...

def has_path_resources(vehicle: object, /) -> bool:
    """Return whether a `VehicleType` has a resource that depends on the path."""
