"""The root bound, and reduced costs that account for all that a tour costs above it."""

import math

import numpy as np

from stackroute._core.dp import OrderTerm, StateReducedCosts, VisitTerm
from stackroute.enumeration.dynamic_programming.root import RootDuals
from stackroute.problem.travel import Floats
from stackroute.separation import Graph

# All in scaled units, in which the known tour is 512 to 1024 long.
_SCALE_BITS = 10
_NOISE = 2.0**-30
_DUAL_STEP = 2.0**-32


class LengthScale:
    """Multiplies lengths by a power of two, which is exact, so that tolerances can be absolute.

    Args:
        graph: The graph of the tour.
        known_length: The length of some legal tour.

    Attributes:
        costs: The scaled cost of each arc, which is infinite if the arc is longer than the known tour.
    """

    def __init__(self, graph: Graph, known_length: float) -> None:
        self._known_length = known_length
        self._exponent = _SCALE_BITS - math.frexp(known_length)[1]
        useful = graph.costs <= known_length
        self.costs: Floats = np.ldexp(np.where(useful, graph.costs, np.inf), self._exponent)
        self._integral = bool(np.all(graph.costs[useful] == np.rint(graph.costs[useful])))

    def resolves(self, length: float) -> bool:
        """Return whether the rounding errors at this scale allow a proof for a tour of this length."""
        return length == 0 or length >= self._known_length / 64

    def upper_bound(self, length: float) -> float:
        """Return a scaled value that every tour shorter than `length` stays below."""
        step = math.ldexp(1, self._exponent) if self._integral else 0
        return math.ldexp(length, self._exponent) - max(step - _NOISE, _NOISE)

    def proved_length(self, scaled: float) -> float:
        """Return the lower bound on the length that a scaled lower bound proves."""
        length = math.ldexp(max(scaled - _NOISE, 0), -self._exponent)
        return math.ceil(length) if self._integral else length


def split_costs(graph: Graph, costs: Floats, duals: RootDuals) -> tuple[float, StateReducedCosts]:
    """Return a root bound and reduced costs such that every legal tour costs their sum.

    That holds however inexact the duals are. The reduced costs are in the indexed problem's numbering.
    """
    values = duals.values.copy()
    cut_duals = values[len(values) - len(duals.cuts) :]
    cut_duals[:] = np.floor(np.maximum(cut_duals, 0) / _DUAL_STEP) * _DUAL_STEP
    reduced, parts = costs.copy(), []
    for row, dual in zip(duals.rows, values.tolist(), strict=True):
        reduced[list(row.columns)] -= dual * np.array(row.coefficients)
        parts.append(dual * row.lower)

    arcs = np.full((len(graph.nodes), len(graph.nodes)), np.inf)
    arcs[tuple(np.array(graph.arcs).T)] = reduced
    # The cheapest arc out of and into each node moves to the bound, so that no reduced cost is negative.
    for stars in (arcs[:-1], arcs.T[1:]):
        cheapest = stars.min(axis=1, keepdims=True)
        stars -= cheapest
        parts += cheapest.ravel().tolist()

    terms: list[VisitTerm | OrderTerm] = []
    for cut, dual in zip(duals.cuts, cut_duals.tolist(), strict=True):
        if not dual:
            continue
        terms += cut.terms(graph, dual)
        for tails, heads in cut.blocks(graph):
            block = np.ix_(list(tails), list(heads))
            arcs[block] += dual / 2
            (arcs.T if cut.both_ways else arcs)[block] += dual / 2
    visits = [term for term in terms if isinstance(term, VisitTerm)]
    orders = [term for term in terms if isinstance(term, OrderTerm)]
    order = np.argsort(graph.indexed_node)
    indexed_arcs = arcs[np.ix_(order, order)].tolist()
    return math.fsum(parts), StateReducedCosts(graph.requests, indexed_arcs, visits, orders)
