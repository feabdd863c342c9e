"""Finding routes of negative reduced cost: quick searches first, then the exact one."""

import math
from dataclasses import dataclass, replace

import numpy as np

from stackroute._core.pricing import Directions, EnumeratedRoute, Graph, PricingResult
from stackroute.colgen.layout import Path
from stackroute.colgen.limits import Stopped, memory_budget
from stackroute.colgen.master.restricted_master import REDUCED_COST_TOLERANCE
from stackroute.colgen.pricing.beam_control import EXACT, BeamControl
from stackroute.colgen.pricing.reduced_costs import ReducedCosts
from stackroute.colgen.pricing.subproblems import Graphs, Subproblem, Subproblems
from stackroute.colgen.statistics import SearchStatistics
from stackroute.control import Run
from stackroute.control.polling import poll
from stackroute.problem.travel import Floats

# Without a graph to give bounds, the first level also keeps only so many arcs from a stop to pickups.
_FEW_ARCS = 5
_MOST_ARCS, _BYTES_FOR_AN_ARC = 1_500_000, 1000
_UNFOLDING = 20
_LABELS_WORTH_HALVING = 50_000
_ROUTES_ONE_WAY, _ROUTES_BESIDE_JOINS = 50, 3


@dataclass(frozen=True)
class PricedRoutes:
    """`best` is the least reduced cost among `routes`, or 0. No route at all has less than `least`."""

    routes: list[Path]
    best: float
    least: float
    exact: bool


class PricingOracle:
    def __init__(self, fleet: Subproblems, run: Run, statistics: SearchStatistics) -> None:
        self._fleet, self._layout, self._settings, self._stop = fleet, fleet.layout, run.settings, run.stop
        self._statistics, self._budget = statistics, memory_budget(run.settings)
        self._efforts = [BeamControl() for _ in fleet.kinds]
        self.labels = 0
        """Those of the last exact search."""

    def explicit_graphs(self) -> Graphs:
        kinds = self._fleet.kinds
        if not self._settings.uses("hold-graph"):
            return (None,) * len(kinds)
        max_arcs = min(self._budget // _BYTES_FOR_AN_ARC, _MOST_ARCS) // len(kinds)

        def explicit_graph(kind: Subproblem) -> Graph | None:
            graph = kind.pricer.explicit_graph(max_arcs, self._stop)
            if graph is None or not kind.hold.rehandles or not self._settings.uses("unfolding"):
                return graph
            # Labels cannot rehandle backward, but an unfolded graph can be read in both directions.
            return kind.pricer.unfold(graph, min(max_arcs, _UNFOLDING * graph.arcs), self._stop) or graph

        with self._statistics.timing("graph"):
            graphs = tuple(map(explicit_graph, kinds))
        self._statistics.counts["graph_arcs"] = sum(graph.arcs for graph in graphs if graph)
        return graphs

    def price(self, graphs: Graphs, reduced_costs: ReducedCosts, level: int) -> PricedRoutes:
        with self._statistics.timing("pricing"):
            results = [self._price(index, graph, reduced_costs, level) for index, graph in enumerate(graphs)]
        labels = sum(priced.labels for priced, _ in results)
        exact = all(priced.exact and whole for priced, whole in results)
        self._statistics.counts.update(labels=labels, pricings=1, exact_pricings=exact)
        if exact:
            self.labels = labels
        costs = {
            self._layout.of_kind(index, path): cost
            for index, (priced, _) in enumerate(results)
            for path, cost in priced.routes.items()
        }
        routes = sorted(costs, key=costs.__getitem__)
        least = min(priced.least if whole else -math.inf for priced, whole in results)
        return PricedRoutes(routes, costs[routes[0]] if routes else 0.0, least, exact)

    def fix_arcs(self, graphs: Graphs, reduced_costs: ReducedCosts, gap: float) -> Graphs:
        """Without the arcs that only routes with a reduced cost above `gap` use."""

        def narrow(index: int, graph: Graph) -> Graph:
            pricer, own = self._fleet.kinds[index].pricer, self._seen_by(index, reduced_costs)
            return pricer.fix_arcs(graph, own, gap, self._side_budget(), self._stop) or graph

        with self._statistics.timing("arc_fixing"):
            return tuple(graph and narrow(index, graph) for index, graph in enumerate(graphs))

    def enumerate_routes(
        self, graphs: Graphs, reduced_costs: ReducedCosts, costs: Floats, gap: float, most: int
    ) -> list[list[EnumeratedRoute]] | None:
        """For each kind of vehicle and set of requests, the cheapest route within `gap`, up to `most`."""
        routes = []
        for index, graph in enumerate(graphs):
            own, real = self._seen_by(index, reduced_costs), self._layout.seen_by(index, costs)
            pricer, budget = self._fleet.kinds[index].pricer, self._side_budget()
            listed = (
                None
                if graph is None
                else pricer.enumerate_routes(graph, own, real, gap, most, budget, self._stop)
            )
            if listed is None:
                return None
            routes.append(listed)
        return routes

    def _side_budget(self) -> int:
        """Fixing arcs and listing routes are worth no more labels than some rounds of pricing."""
        return min(self._budget, 10_000_000 + 3000 * self.labels)

    def _price(
        self, index: int, graph: Graph | None, reduced_costs: ReducedCosts, level: int
    ) -> tuple[PricingResult, bool]:
        """Also says whether the search saw every arc."""
        settings, kind, n = self._settings, self._fleet.kinds[index], self._layout.requests
        poll(self._stop)
        reduced_costs = self._seen_by(index, reduced_costs)
        whole = graph is not None or level > 0 or n <= _FEW_ARCS
        if not whole:
            reduced_costs = replace(reduced_costs, arcs=_thinned(reduced_costs.arcs, kind.network.travel, n))
        directions, joins_well = Directions.ONE_WAY, False
        if graph and settings.uses("bidirectional"):
            hard = level == EXACT and self.labels > _LABELS_WORTH_HALVING
            directions = Directions.HALF_WAY if hard else Directions.BOTH_WAYS
            joins_well = graph.unfolded or kind.network.hold.reversible
        effort = self._efforts[index]
        priced = kind.pricer.price(
            graph,
            reduced_costs,
            threshold=-REDUCED_COST_TOLERANCE,
            beam=effort.beam_at(level, graph, kind.network.hold),
            directions=directions,
            bounds=settings.uses("completion-bounds") and effort.bounds_work,
            two_threads=settings.threads > 1,
            routes=_ROUTES_BESIDE_JOINS if joins_well else _ROUTES_ONE_WAY,
            threshold_share=effort.threshold_share,
            budget=self._budget,
            stop=self._stop,
        )
        if priced is None:
            raise Stopped
        if graph:
            effort.learn(priced, graph, quickest=level == 0)
        return priced, whole

    def _seen_by(self, index: int, reduced_costs: ReducedCosts) -> ReducedCosts:
        if len(self._fleet.kinds) == 1:
            return reduced_costs
        return replace(reduced_costs, arcs=self._layout.seen_by(index, reduced_costs.arcs))


def _thinned(costs: Floats, travel: Floats, requests: int) -> Floats:
    """Keeps, from each stop, the arcs to the pickups that are best with their duals counted."""
    to_pickups = costs[: 2 * requests, :requests]
    onward = np.where(np.isfinite(travel[:requests]), costs[:requests], np.inf).min(axis=1)
    worth = np.where(np.isfinite(travel[: 2 * requests, :requests]), to_pickups + onward, np.inf)
    thinned = costs.copy()
    np.put_along_axis(thinned[: 2 * requests], np.argsort(worth, axis=1)[:, _FEW_ARCS:], np.inf, axis=1)
    return thinned
