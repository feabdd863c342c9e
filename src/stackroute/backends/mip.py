"""The MIP protocol: one call that solves a model whose lazy rows come from a callback."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from stackroute.backends.model import Model, Row
from stackroute.control import StopToken

Values = NDArray[np.float64]


class RowGenerator(Protocol):
    """Supplies the rows that a model leaves out. All of them are valid in the whole tree."""

    @property
    def width(self) -> int:
        """Rows use the first `width` columns only, and only their values are passed in."""

    def lazy_rows(self, values: Values) -> Sequence[Row]:
        """Rows that an integral point violates; none if, and only if, the point is feasible."""

    def cuts(self, values: Values, depth: int | None) -> Sequence[Row]:
        """Rows that a fractional point violates. `depth` is 0 at the root, `None` if below but unknown."""


@dataclass(frozen=True)
class MipOptions:
    """`start` is a feasible value for every column. `on_progress` gets the best objective and the bound.

    `good_start` says that the start is likely optimal, so the solver should spend its time on the bound.
    """

    stop: StopToken = field(default_factory=StopToken)
    generator: RowGenerator | None = None
    start: Values | None = None
    good_start: bool = False
    threads: int = 1
    seed: int = 0
    node_limit: int | None = None
    on_progress: Callable[[float | None, float], None] | None = None


@dataclass(frozen=True)
class MipResult:
    """`values` violate no row, lazy ones included. `bound` and `root_bound` are proved, with gap 0.

    `callback_seconds` is all the time spent in Python during the solve, separation included.
    """

    status: Literal["optimal", "infeasible", "stopped"]
    values: Values | None = None
    objective: float | None = None
    bound: float = -math.inf
    root_bound: float = -math.inf
    nodes: int = 0
    callback_seconds: float = 0.0
    imprecise: bool = False


class MipSolver(Protocol):
    def __call__(self, model: Model, options: MipOptions) -> MipResult: ...
