"""How hard the next search over a hold graph tries, learnt from those before it."""

import math

from stackroute._core.labeling import Graph, Priced

# The beam adapts so that the labels cost about as much as their bounds.
_LABELS_FOR_AN_ARC, _FREE_LABELS = 1.0, 2000
_WIDEST_BEAM = 4096
# Routes are first sought below this share of the least reduced cost that is expected.
_AMBITION = 0.5
_MOST_FAILED_BOUNDS = 10


class Effort:
    def __init__(self) -> None:
        self.beam = 1
        self._kept_promise = 1.0
        self._failed_bounds = 0

    @property
    def ambition(self) -> float:
        """As a share of what the completion bounds promise."""
        return _AMBITION * self._kept_promise

    @property
    def bounds_work(self) -> bool:
        return self._failed_bounds < _MOST_FAILED_BOUNDS

    def learn(self, priced: Priced, graph: Graph, *, quickest: bool) -> None:
        bounded = math.isfinite(priced.promised)
        self._failed_bounds = 0 if bounded else self._failed_bounds + 1
        if bounded and (costs := priced.routes.values()):
            self._kept_promise = min(costs) / priced.promised
        worth = _LABELS_FOR_AN_ARC * graph.arcs + _FREE_LABELS
        if quickest and priced.labels > 2 * worth:
            self.beam = max(1, self.beam // 2)
        elif not priced.exact and priced.labels < worth:
            self.beam = min(_WIDEST_BEAM, 2 * self.beam)
