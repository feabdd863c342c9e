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
    """The source of the lazy rows and cuts that a model leaves out. All are valid in the whole tree."""

    @property
    def width(self) -> int:
        """The number of leading columns that the rows use. Only their values are passed in."""

    def lazy_rows(self, values: Values) -> Sequence[Row]:
        """Return rows that the integral point `values` violates: none if, and only if, it is feasible."""

    def cuts(self, values: Values, depth: int | None) -> Sequence[Row]:
        """Return rows that a fractional point violates. The solver may ignore them.

        Args:
            values: The point.
            depth: Its depth in the tree: 0 at the root, and `None` if it is deeper but unknown.
        """


@dataclass(frozen=True)
class MipOptions:
    """What a MIP solve is given besides its model.

    Attributes:
        stop: Carries the time limit, the memory limit and Ctrl-C.
        generator: Supplies lazy rows and cuts.
        start: A feasible value for every column.
        good_start: Whether the start is likely optimal, so that the solver should work on the bound.
        threads: The most threads that the solver may use.
        seed: The seed of its random choices.
        node_limit: The most branch-and-bound nodes that it may explore.
        on_progress: Gets the best objective, or `None` without a solution, and the bound.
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
    """The answer of a MIP solve.

    Attributes:
        status: `optimal` and `infeasible` are proved, with a gap of 0.
        values: The best solution. It violates no row, lazy ones included.
        objective: Its cost.
        bound: A proved lower bound. With `optimal`, it is the solver's own objective value.
        root_bound: The bound before any branching.
        nodes: The branch-and-bound nodes explored.
        callback_seconds: All the time spent in Python during the solve, separation included.
        imprecise: Whether the status is `stopped` for the solver's tolerances, and not for a limit.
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
    """A function that solves a model by the MIP protocol."""

    def __call__(self, model: Model, options: MipOptions) -> MipResult:
        """Return the answer for `model`."""
