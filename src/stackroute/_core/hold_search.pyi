"""cpp/hold_search, whose headers describe each part. Sets of nodes are bit masks."""

from enum import Enum

from stackroute._core import PackingProblem, StopToken

MAX_REQUESTS: int
MAX_WIDTH: int
SHARES: int

class VisitTerm:
    def __init__(self, stops: int, price: float, shares: list[int], /) -> None: ...

class OrderTerm:
    def __init__(self, stops: int, price: float, done: int, pending: int, /) -> None: ...

class Slacks:
    def __init__(
        self, requests: int, arcs: list[list[float]], visits: list[VisitTerm], orders: list[OrderTerm], /
    ) -> None: ...
    def along(self, tour: list[int], /) -> list[float]: ...

class Cargo:
    def __init__(self, problem: PackingProblem, shares: list[list[int]], /) -> None: ...

class Knowing(Enum):
    HEAP = 0
    TRAIL = 1
    STOWAGE = 2

class SweepResult:
    @property
    def finished(self) -> bool: ...
    @property
    def lost(self) -> float: ...
    @property
    def best(self) -> float: ...
    @property
    def tour(self) -> list[int]: ...
    @property
    def states(self) -> int: ...

def sweep(
    slacks: Slacks,
    cargo: Cargo,
    stop: StopToken,
    width: int,
    limit: float,
    guide: SweepResult | None,
    knowing: Knowing,
    confined: bool = False,
    aim: float = ...,
) -> SweepResult:
    """Forwards without a guide, and otherwise from the end at which the guide finished."""
