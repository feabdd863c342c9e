"""Adapting the heuristic labeling to the rounds of pricing before it."""

import math

from stackroute._core.pricing import Graph, PricingResult
from stackroute.colgen.pricing.hold import PricingHold

EXACT = 2
"""The highest level of effort. Below it a beam caps the labels at each vertex."""

# The beam adapts so that the labeling takes about as long as computing the completion bounds.
_LABELS_FOR_AN_ARC, _FREE_LABELS = 1.0, 2000
_WIDEST_BEAM = 4096
# Routes are first sought below this share of the least reduced cost that is expected.
_THRESHOLD_SHARE = 0.5
_MOST_FAILED_BOUNDS = 10


class BeamControl:
    """The beam width and the pricing threshold of one subproblem."""

    def __init__(self) -> None:
        self._beam = 1
        self._bound_accuracy = 1.0
        self._failed_bounds = 0

    @property
    def threshold_share(self) -> float:
        """The share of the completion bounds' least reduced cost below which routes are first sought."""
        return _THRESHOLD_SHARE * self._bound_accuracy

    @property
    def bounds_work(self) -> bool:
        """Whether completion bounds are still worth computing, since they have not failed too often."""
        return self._failed_bounds < _MOST_FAILED_BOUNDS

    def width(self, level: int, graph: Graph | None, hold: PricingHold) -> int:
        """Return the most labels kept at a vertex at this level of effort, or 0 for no limit."""
        if level == EXACT:
            return 0
        if graph is None:
            # Under a wide beam, rehandling has its own heuristic dominance.
            return _WIDEST_BEAM if level and hold.rehandles else 1
        return self._beam * (8 if level else 1)

    def learn(self, priced: PricingResult, graph: Graph, *, quickest: bool) -> None:
        """Adapt to the result of a labeling. `quickest` says that it ran at the lowest level."""
        bounded = math.isfinite(priced.relaxed_least)
        self._failed_bounds = 0 if bounded else self._failed_bounds + 1
        if bounded and (costs := priced.routes.values()):
            self._bound_accuracy = min(costs) / priced.relaxed_least
        worth = _LABELS_FOR_AN_ARC * graph.arcs + _FREE_LABELS
        if quickest and priced.labels > 2 * worth:
            self._beam = max(1, self._beam // 2)
        elif not priced.exact and priced.labels < worth:
            self._beam = min(_WIDEST_BEAM, 2 * self._beam)
