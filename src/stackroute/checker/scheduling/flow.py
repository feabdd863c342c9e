"""The best times of a chain under ride limits: a linear program whose dual is a minimum-cost flow."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass

from stackroute.checker.scheduling.chain import Chain
from stackroute.checker.scheduling.timeline import Ride


@dataclass(slots=True)
class _Arc:
    """A constraint: `tail` may be delayed by at most `slack` more than `head`."""

    tail: int
    head: int
    slack: float
    flow: int = 0


def best_starts_with_rides(chain: Chain, aboard: list[int], rides: list[Ride]) -> list[float]:
    """Return the starts of the best schedule of a chain that has one, by successive shortest paths."""
    starts = _earliest_with_rides(chain, rides)
    zero = len(starts)
    arcs = [
        _Arc(at, at + 1, starts[at + 1] - (starts[at] + chain.busy[at] + gap))
        for at, gap in enumerate(chain.gaps)
    ]
    arcs += [_Arc(to, at, starts[at] + chain.busy[at] + limit - starts[to]) for at, to, limit in rides]
    arcs += [_Arc(zero, at, 0.0) for at in range(zero)]
    arcs += [_Arc(at, zero, chain.closes[at] - starts[at]) for at in range(zero)]
    network = _Network(arcs, zero + 1)
    # No change in the time on board outweighs a moment of duration.
    weights = [0, *(load + 2 * zero + 2 * aboard[0] for load in aboard), 0, 0]
    supply = [weights[at + 1] - weights[at] for at in range(zero + 1)]
    for source in reversed(range(zero)):
        while supply[source] > 0:
            network.augment(source, supply)
    # The optimal schedules are those that keep the arcs with flow tight. This is the earliest of them.
    opens = starts.copy()
    for node, distance, _ in network.nearest(zero):
        if node != zero:
            opens[node] += max(network.delays[node] - network.delays[zero] - distance, 0.0)
    return chain.starts_from(opens, starts)


def _earliest_with_rides(chain: Chain, rides: list[Ride]) -> list[float]:
    starts = chain.earliest(chain.opens)[0]
    # A ride that is too long only within the tolerance must not push its pickup on and on.
    offsets = chain.earliest([0.0] * len(starts))[0]
    spans = [(at, to, max(chain.busy[at] + limit, offsets[to] - offsets[at])) for at, to, limit in rides]
    for _ in rides:
        opens = starts.copy()
        for pickup, delivery, span in reversed(spans):
            opens[pickup] = max(opens[pickup], opens[delivery] - span)
        if opens == starts:
            break
        starts = chain.earliest(opens)[0]
    return starts


class _Network:
    """The residual network. The delay of each event is its node's potential."""

    def __init__(self, arcs: list[_Arc], nodes: int) -> None:
        self.delays = [0.0] * nodes
        self.arcs_at: list[list[_Arc]] = [[] for _ in range(nodes)]
        for arc in arcs:
            arc.slack = max(arc.slack, 0.0)
            self.arcs_at[arc.tail].append(arc)
            self.arcs_at[arc.head].append(arc)

    def nearest(self, source: int) -> Iterator[tuple[int, float, _Arc | None]]:
        """Yield the nodes by their reduced distance from the source, each with the arc that reaches it."""
        heap, delays = [(0.0, source)], self.delays
        reached: dict[int, tuple[float, _Arc | None]] = {source: (0.0, None)}
        while heap:
            distance, node = heapq.heappop(heap)
            if distance > reached[node][0]:
                continue
            yield node, distance, reached[node][1]
            for arc in self.arcs_at[node]:
                if arc.flow:
                    other, further = arc.tail + arc.head - node, distance
                elif arc.tail == node:
                    other, further = (
                        arc.head,
                        distance + max(arc.slack + delays[arc.head] - delays[node], 0.0),
                    )
                else:
                    continue
                if other not in reached or further < reached[other][0]:
                    reached[other] = further, arc
                    heapq.heappush(heap, (further, other))

    def augment(self, source: int, supply: list[int]) -> None:
        """Send flow to the nearest node that wants some, and delay the events on the way accordingly."""
        settled = {}
        for sink, length, via in self.nearest(source):
            settled[sink] = length, via
            if supply[sink] < 0:
                break
        for node, (distance, _) in settled.items():
            self.delays[node] += length - distance
        path, node = [], sink
        while arc := settled[node][1]:
            path.append((arc, 1 if arc.head == node else -1))
            node = arc.tail + arc.head - node
        amount = min(supply[source], -supply[sink], *(arc.flow for arc, sign in path if sign < 0))
        for arc, sign in path:
            arc.flow += sign * amount
        supply[source] -= amount
        supply[sink] += amount
