"""A guess at the optimum, for fixing arcs and listing routes before a good plan is known."""

import math
from collections.abc import Callable

from stackroute.colgen.pricing.subproblems import Graphs

# The first and the last guess lie above the root's bound by these shares of it.
_FIRST_GAP, _LAST_GAP = 0.003, 0.05
_GROWTH = 1.7


class ArtificialUpperBound:
    """A guessed cutoff, which `--without ceiling` switches off.

    The tree seeks only plans below `value`. If there is none, the value is raised and all leaves reopen.
    """

    def __init__(self) -> None:
        self.value = math.inf
        self._root: tuple[float, Callable[[float], Graphs]] | None = None
        self._gap = _FIRST_GAP

    @property
    def started(self) -> bool:
        """Whether a first guess has been made."""
        return self._root is not None

    def start(self, bound: float, graphs_below: Callable[[float], Graphs]) -> None:
        """Guess from the root's bound. `graphs_below` gives the arcs that plans below a cost can use."""
        self._root = bound, graphs_below
        self.value = bound * (1 + self._gap) if bound > 0 else math.inf

    def lift(self, cutoff: float) -> Graphs:
        """Raise the value, and return the graphs for plans below both it and the best plan's `cutoff`."""
        assert self._root is not None
        bound, graphs_below = self._root
        self._gap *= _GROWTH
        self.value = bound * (1 + self._gap) if self._gap <= _LAST_GAP else math.inf
        return graphs_below(min(self.value, cutoff))
