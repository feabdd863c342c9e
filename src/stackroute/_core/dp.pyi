"""The dynamic program for one vehicle. The headers in cpp/dp describe each part.

Nodes are numbered as in the indexed problem, and sets of them are bit masks.
"""

from collections.abc import Sequence
from enum import Enum

from stackroute._core import PackingProblem, StopToken

MAX_REQUESTS: int
MAX_WIDTH: int
LOAD_SCALE: int

class VisitTerm:
    """The dual of a subtour or capacity cut, as node potentials."""

    def __init__(self, stops: int, dual: float, scaled_loads: list[int], /) -> None: ...

class OrderTerm:
    """The dual of a cut that is met at a known moment, as node potentials."""

    def __init__(self, stops: int, dual: float, visited: int, unvisited: int, /) -> None: ...

class StateReducedCosts:
    """Reduced costs of arcs that depend on the visited stops."""

    def __init__(
        self, requests: int, arcs: list[list[float]], visits: list[VisitTerm], orders: list[OrderTerm], /
    ) -> None: ...
    def along(self, tour: list[int], /) -> list[float]:
        """Return the reduced cost of each arc of a tour."""

class BinPacking:
    """The test whether some items can be on board together, in any order."""

    def __init__(self, problem: PackingProblem, scaled_loads: Sequence[Sequence[int]], /) -> None: ...

class RelaxationLevel(Enum):
    """What a state holds of the loading: the items on board, its whole path, or where each item lies."""

    ITEM_SET = 0
    PATH = 1
    LAYOUT = 2

class BeamPassResult:
    """What a pass found. Every tour below the upper bound costs at least `min(pruned_bound, best_cost)`."""

    finished: bool
    pruned_bound: float
    best_cost: float
    tour: list[int]
    states: int

def beam_pass(
    costs: StateReducedCosts,
    packing: BinPacking,
    stop: StopToken,
    width: int,
    upper_bound: float,
    opposite: BeamPassResult | None,
    level: RelaxationLevel,
    restricted: bool = False,
    threshold: float = ...,
) -> BeamPassResult:
    """Run one pass: from the end at which the `opposite` pass finished, or forwards without one."""
