"""A lower bound on the tour, and the slacks that account for all that a tour costs above it."""

import math

import numpy as np

from stackroute._core.hold_search import OrderTerm, Slacks, VisitTerm
from stackroute.enumeration.hold_search.root import Prices
from stackroute.problem.travel import Floats
from stackroute.separation import Graph

# All in scaled units, in which the known tour is 512 to 1024 long.
_SCALE_BITS = 10
_NOISE = 2.0**-30
_PRICE_STEP = 2.0**-32


class Scale:
    """Multiplies lengths by a power of two, which is exact, so that tolerances can be absolute."""

    def __init__(self, graph: Graph, known_length: float) -> None:
        self._known_length = known_length
        self._exponent = _SCALE_BITS - math.frexp(known_length)[1]
        useful = graph.costs <= known_length
        self.costs: Floats = np.ldexp(np.where(useful, graph.costs, np.inf), self._exponent)
        self._whole = bool(np.all(graph.costs[useful] == np.rint(graph.costs[useful])))

    def resolves(self, length: float) -> bool:
        """Whether a proof of this length stands clear of the rounding errors."""
        return length == 0 or length >= self._known_length / 64

    def to_beat(self, length: float) -> float:
        """Any tour that is shorter than `length` is, once scaled, shorter than this."""
        step = math.ldexp(1, self._exponent) if self._whole else 0
        return math.ldexp(length, self._exponent) - max(step - _NOISE, _NOISE)

    def proved_length(self, scaled: float) -> float:
        length = math.ldexp(max(scaled - _NOISE, 0), -self._exponent)
        return math.ceil(length) if self._whole else length


def split_costs(graph: Graph, costs: Floats, prices: Prices) -> tuple[float, Slacks]:
    """Every legal tour costs the first plus its slacks. That holds however inexact the prices are."""
    values = prices.values.copy()
    cut_prices = values[len(values) - len(prices.cuts) :]
    cut_prices[:] = np.floor(np.maximum(cut_prices, 0) / _PRICE_STEP) * _PRICE_STEP
    reduced, parts = costs.copy(), []
    for row, price in zip(prices.rows, values.tolist(), strict=True):
        reduced[list(row.columns)] -= price * np.array(row.coefficients)
        parts.append(price * row.lower)

    arcs = np.full((len(graph.nodes), len(graph.nodes)), np.inf)
    arcs[tuple(np.array(graph.arcs).T)] = reduced
    for stars in (arcs[:-1], arcs.T[1:]):
        cheapest = stars.min(axis=1, keepdims=True)
        stars -= cheapest
        parts += cheapest.ravel().tolist()

    terms: list[VisitTerm | OrderTerm] = []
    for cut, price in zip(prices.cuts, cut_prices.tolist(), strict=True):
        if not price:
            continue
        terms += cut.terms(graph, price)
        for tails, heads in cut.blocks(graph):
            block = np.ix_(list(tails), list(heads))
            arcs[block] += price / 2
            (arcs.T if cut.both_ways else arcs)[block] += price / 2
    visits = [term for term in terms if isinstance(term, VisitTerm)]
    orders = [term for term in terms if isinstance(term, OrderTerm)]
    return math.fsum(parts), Slacks(graph.requests, arcs.tolist(), visits, orders)
