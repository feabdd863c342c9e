from collections.abc import Sequence

from stackroute._core import PackingProblem, StopToken

MAX_ITEMS: int

def just_below(length: float, whole: bool, /) -> float: ...

class TourCosts:
    def __init__(self, n: int, arcs: Sequence[float], home: Sequence[float], whole: bool, /) -> None: ...

def shortest_tour(costs: TourCosts, cutoff: float, stop: StopToken, /) -> tuple[bool, list[int]]: ...

class CompletionTable:
    """cpp/double_tour/completion_table.hpp and probes.hpp describe the methods."""

    def __init__(self, costs: TourCosts, /) -> None: ...
    def fill_all(self, stop: StopToken, /) -> None: ...
    def fill_within(self, length: float, width: int, stop: StopToken, /) -> None: ...
    def descend(self) -> tuple[float, list[int]]: ...
    def count_tours(self, length: float, /) -> float: ...
    @property
    def rows(self) -> int: ...
    @staticmethod
    def bytes_for_all(n: int, /) -> float: ...
    @staticmethod
    def bytes_per_width(n: int, /) -> float: ...

class Findings:
    complete: bool
    outer_tour: list[int]
    inner_tour: list[int]
    loading: list[int]
    tours: int
    sieved: int
    nodes: int
    loadings: int
    tree_bounds: int

def search_pairs(
    outer: CompletionTable,
    inner: CompletionTable,
    packing: PackingProblem,
    spare_room: Sequence[int],
    surcharges: Sequence[float],
    leaders: Sequence[int],
    cutoff: float,
    outer_cutoff: float,
    inner_floor: float,
    threads: int,
    stop: StopToken,
) -> Findings:
    """cpp/double_tour/pairing.hpp describes the arguments."""
