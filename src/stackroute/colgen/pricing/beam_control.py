"""How hard the next search tries, learnt from those before it."""

import math

from stackroute._core.pricing import Graph, PricingResult
from stackroute.colgen.pricing.hold import Hold

EXACT = 2
"""The highest level of effort. Below it a beam caps the labels at each vertex."""

# The beam adapts so that the labels cost about as much as their bounds.
_LABELS_FOR_AN_ARC, _FREE_LABELS = 1.0, 2000
_WIDEST_BEAM = 4096
# Routes are first sought below this share of the least reduced cost that is expected.
_THRESHOLD_SHARE = 0.5
_MOST_FAILED_BOUNDS = 10


class BeamControl:
    def __init__(self) -> None:
        self._beam = 1
        self._kept_promise = 1.0
        self._failed_bounds = 0

    @property
    def threshold_share(self) -> float:
        """As a share of what the completion bounds promise."""
        return _THRESHOLD_SHARE * self._kept_promise

    @property
    def bounds_work(self) -> bool:
        return self._failed_bounds < _MOST_FAILED_BOUNDS

    def beam_at(self, level: int, graph: Graph | None, hold: Hold) -> int:
        """0 is none. Under a wide one, rehandling has its own heuristic dominance."""
        if level == EXACT:
            return 0
        if graph is None:
            return _WIDEST_BEAM if level and hold.rehandles else 1
        return self._beam * (8 if level else 1)

    def learn(self, priced: PricingResult, graph: Graph, *, quickest: bool) -> None:
        bounded = math.isfinite(priced.relaxed_least)
        self._failed_bounds = 0 if bounded else self._failed_bounds + 1
        if bounded and (costs := priced.routes.values()):
            self._kept_promise = min(costs) / priced.relaxed_least
        worth = _LABELS_FOR_AN_ARC * graph.arcs + _FREE_LABELS
        if quickest and priced.labels > 2 * worth:
            self._beam = max(1, self._beam // 2)
        elif not priced.exact and priced.labels < worth:
            self._beam = min(_WIDEST_BEAM, 2 * self._beam)
