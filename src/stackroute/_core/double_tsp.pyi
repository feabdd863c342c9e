"""The enumeration of pairs of tours. The headers in cpp/double_tsp describe each part."""

from collections.abc import Sequence

from stackroute._core import PackingProblem, StopToken

MAX_ITEMS: int

def just_below(length: float, integral: bool, /) -> float:
    """Return the largest length that counts as less than `length`."""

class TourCosts:
    """The costs of one tour. `arcs` has n + 1 rows of n, of which the last leaves the transfer node."""

    def __init__(
        self, n: int, arcs: Sequence[float], to_depot: Sequence[float], integral: bool, /
    ) -> None: ...

def shortest_tour(costs: TourCosts, cutoff: float, stop: StopToken, /) -> tuple[bool, list[int]]:
    """Return whether the search was completed, and the shortest tour below `cutoff` or an empty one."""

class CompletionTable:
    """Lower bounds on the cost of finishing a tour, by the set of items that are left."""

    def __init__(self, costs: TourCosts, /) -> None: ...
    def fill_all(self, stop: StopToken, /) -> None: ...
    def fill_within(self, length: float, width: int, stop: StopToken, /) -> None: ...
    def greedy_descent(self) -> tuple[float, list[int]]: ...
    def estimate_tour_count(self, length: float, /) -> float: ...
    @property
    def rows(self) -> int: ...
    @staticmethod
    def bytes_for_all(n: int, /) -> float: ...
    @staticmethod
    def bytes_per_width(n: int, /) -> float: ...

class PairSearchResult:
    """The best pair that a search found, with empty lists if there is none, and its statistics."""

    complete: bool
    outer_tour: list[int]
    inner_tour: list[int]
    loading: list[int]
    tours: int
    filter_states: int
    nodes: int
    loadings: int
    tree_bounds: int

def search_pairs(
    outer: CompletionTable,
    inner: CompletionTable,
    packing: PackingProblem,
    other_capacity: Sequence[int],
    transfer_costs: Sequence[float],
    predecessors: Sequence[int],
    cutoff: float,
    outer_cutoff: float,
    inner_lower_bound: float,
    threads: int,
    stop: StopToken,
) -> PairSearchResult:
    """Return the shortest pair of tours that can be loaded. pair_search.hpp describes the arguments."""
