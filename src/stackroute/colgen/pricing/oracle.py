"""Finding routes of negative reduced cost: heuristic labeling first, then the exact one."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stackroute._core.pricing import Directions, EnumeratedRoute, Graph
from stackroute.colgen.master.restricted_master import REDUCED_COST_TOLERANCE
from stackroute.colgen.master.route_costs import RouteCosts
from stackroute.colgen.pricing.beam_control import EXACT, BeamControl
from stackroute.colgen.pricing.reduced_costs import ReducedCosts
from stackroute.colgen.pricing.subproblems import Graphs, Subproblem, Subproblems
from stackroute.colgen.statistics import SearchStatistics
from stackroute.control import Run, Settings
from stackroute.control.memory import spare_bytes
from stackroute.control.polling import Stopped, poll
from stackroute.problem.indexed import Path
from stackroute.problem.travel import Floats

# Labels get only this share of the spare memory, so that the heuristic can go on if pricing gives up.
_SHARE_FOR_LABELS = 0.9
# Without a graph to give bounds, the first level also keeps only so many arcs from a stop to pickups.
_FEW_ARCS = 5
_MOST_ARCS, _BYTES_FOR_AN_ARC = 1_500_000, 1000
# A graph is unfolded only if it grows by less than this factor.
_UNFOLDING = 20
# The labeling and the evaluator may differ by this much in the cost of one schedule.
_ROUNDING = REDUCED_COST_TOLERANCE / 2
_LABELS_WORTH_HALVING = 50_000
_ROUTES_ONE_WAY, _ROUTES_BESIDE_JOINS, _ROUTES_BY_ENUMERATION = 50, 3, 200


def memory_budget(settings: Settings) -> int:
    """Return the bytes that labels may take. A search that needs more raises `Stopped`."""
    return int(min(_SHARE_FOR_LABELS * spare_bytes(settings), 1e13))


@dataclass(frozen=True)
class PricedRoutes:
    """The result of a round of pricing.

    Attributes:
        reduced_costs: The routes found, with their negative reduced costs.
        least: A lower bound on the reduced cost of every route.
        exact: Whether the best route is among them.
        labels: The number of labels that it took.
    """

    reduced_costs: dict[Path, float]
    least: float
    exact: bool
    labels: int

    @cached_property
    def routes(self) -> list[Path]:
        """The routes, the best first."""
        return sorted(self.reduced_costs, key=self.reduced_costs.__getitem__)

    @property
    def best(self) -> float:
        """The least reduced cost among the routes, or 0."""
        return min(self.reduced_costs.values(), default=0.0)


class PricingOracle:
    """Pricing, arc fixing and route enumeration over all vehicle types.

    Attributes:
        labels: The number of labels in the last exact pricing.
    """

    def __init__(self, subproblems: Subproblems, run: Run, statistics: SearchStatistics) -> None:
        self._indexed, self._subproblems = subproblems.indexed, subproblems.by_type
        self._settings, self._stop = run.settings, run.stop
        self._statistics, self._budget = statistics, memory_budget(run.settings)
        self._beams = {subproblem: BeamControl() for subproblem in self._subproblems}
        self.labels = 0

    def explicit_graphs(self) -> Graphs:
        """Return the hold graph of each vehicle type, or `None` where it is too large or switched off."""
        # Rules on whole routes need route enumeration, which needs the graph.
        if not self._settings.uses("hold-graph") and not self._indexed.needs_evaluation:
            return (None,) * len(self._subproblems)
        max_arcs = min(self._budget // _BYTES_FOR_AN_ARC, _MOST_ARCS) // len(self._subproblems)

        def explicit_graph(subproblem: Subproblem) -> Graph | None:
            graph = subproblem.pricer.explicit_graph(max_arcs, self._stop)
            unfolds = subproblem.hold.rehandles and subproblem.network.schedule is None
            if graph is None or not unfolds or not self._settings.uses("unfolding"):
                return graph
            # Labels cannot rehandle backward. An unfolded graph has the items' positions in its vertices, and
            # so can be labeled in both directions.
            return (
                subproblem.pricer.unfold(graph, min(max_arcs, _UNFOLDING * graph.arcs), self._stop) or graph
            )

        with self._statistics.timing("graph"):
            graphs = tuple(map(explicit_graph, self._subproblems))
        self._statistics.counts["graph_arcs"] = sum(graph.arcs for graph in graphs if graph)
        return graphs

    def price(self, graphs: Graphs, reduced_costs: ReducedCosts, level: int) -> PricedRoutes:
        """Return routes of negative reduced cost, sought at a level of effort from 0 to `EXACT`.

        Raises:
            Stopped: If a limit comes first.
        """
        results = []
        with self._statistics.timing("pricing"):
            for subproblem, graph in zip(self._subproblems, graphs, strict=True):
                own = _own_costs(subproblem, reduced_costs)
                found = self._label(subproblem, graph, own, level)
                results.append(self._apply_rules(subproblem, graph, own, level, found))
        labels, exact = sum(each.labels for each in results), all(each.exact for each in results)
        self._statistics.counts.update(labels=labels, pricings=1, exact_pricings=exact)
        if exact:
            self.labels = labels
        routes = {path: cost for each in results for path, cost in each.reduced_costs.items()}
        return PricedRoutes(routes, min(each.least for each in results), exact, labels)

    def fix_arcs(self, graphs: Graphs, reduced_costs: ReducedCosts, gap: float) -> Graphs:
        """Return the graphs without the arcs that only routes with a reduced cost above `gap` use."""

        def fixed(subproblem: Subproblem, graph: Graph | None) -> Graph | None:
            own, budget = _own_costs(subproblem, reduced_costs), self._side_budget()
            return graph and (subproblem.pricer.fix_arcs(graph, own, gap, budget, self._stop) or graph)

        with self._statistics.timing("arc_fixing"):
            return tuple(map(fixed, self._subproblems, graphs))

    def enumerate_routes(
        self, graphs: Graphs, reduced_costs: ReducedCosts, costs: RouteCosts, gap: float, max_routes: int
    ) -> list[list[EnumeratedRoute]] | None:
        """Return, for each vehicle type and set of requests, the cheapest route within the gap.

        Args:
            graphs: The graphs to search.
            reduced_costs: The reduced costs, whose extra cost of a route also counts towards its cost.
            costs: The arc costs by which the orders of one set of requests are compared.
            gap: Routes with at least this reduced cost are left out.
            max_routes: The most routes of one vehicle type.

        Returns:
            The routes, each in the numbering of its own network, or `None` if there are too many.
        """
        routes = []
        for subproblem, graph in zip(self._subproblems, graphs, strict=True):
            own = _own_costs(subproblem, reduced_costs)
            arcs = subproblem.own_part(costs.arcs_from(subproblem.hold.vehicle.start))
            listed = self._enumerate(subproblem, graph, own, arcs, gap, max_routes)
            if listed is None:
                return None
            routes.append(listed)
        return routes

    def _side_budget(self) -> int:
        """Return the bytes for arc fixing or enumeration, which grow with the last exact pricing."""
        return min(self._budget, 10_000_000 + 3000 * self.labels)

    def _enumerate(
        self,
        subproblem: Subproblem,
        graph: Graph | None,
        own: ReducedCosts,
        costs: Floats | None,
        gap: float,
        max_routes: int,
    ) -> list[EnumeratedRoute] | None:
        if graph is None:
            return None
        extra = own.extra
        extra_cost = None if extra is None else lambda path: extra(subproblem.master_path(path))
        budget = self._budget if costs is None else self._side_budget()
        return subproblem.pricer.enumerate_routes(
            graph, own, costs, gap, max_routes, budget, extra_cost, self._stop
        )

    def _label(
        self, subproblem: Subproblem, graph: Graph | None, own: ReducedCosts, level: int
    ) -> PricedRoutes:
        """Price by labeling, which knows nothing of route rules."""
        settings, network, n = self._settings, subproblem.network, self._indexed.requests
        poll(self._stop)
        all_arcs = graph is not None or level > 0 or n <= _FEW_ARCS
        if not all_arcs:
            own = replace(own, arcs=_thinned(own.arcs, network.travel, n))
        directions, joins_well = Directions.ONE_WAY, False
        if graph and settings.uses("bidirectional"):
            hard = level == EXACT and self.labels > _LABELS_WORTH_HALVING
            directions = Directions.HALF_WAY if hard else Directions.BOTH_WAYS
            joins_well = graph.unfolded or network.hold.reversible
        beam = self._beams[subproblem]
        result = subproblem.pricer.price(
            graph,
            own,
            threshold=-REDUCED_COST_TOLERANCE,
            beam=beam.width(level, graph, network.hold),
            directions=directions,
            bounds=settings.uses("completion-bounds") and beam.bounds_work,
            two_threads=settings.threads > 1,
            routes=_ROUTES_BESIDE_JOINS if joins_well else _ROUTES_ONE_WAY,
            threshold_share=beam.threshold_share,
            budget=self._budget,
            stop=self._stop,
        )
        if result is None:
            raise Stopped
        if graph:
            beam.learn(result, graph, quickest=level == 0)
        if result.half_way_threads:
            self._statistics.counts.update(
                half_way_pricings=1, two_thread_pricings=result.half_way_threads - 1
            )
        routes = {subproblem.master_path(path): cost for path, cost in result.routes.items()}
        return PricedRoutes(
            routes, result.least if all_arcs else -math.inf, result.exact and all_arcs, result.labels
        )

    def _apply_rules(
        self, subproblem: Subproblem, graph: Graph | None, own: ReducedCosts, level: int, found: PricedRoutes
    ) -> PricedRoutes:
        """Charge the labeling's routes their extra costs, and price by enumeration if none is left.

        The labeling counts at most a part of an extra cost, so its lower bound still holds.
        """
        if (extra := own.extra) is None:
            return found
        charged = ((path, cost + extra(path)) for path, cost in found.reduced_costs.items())
        routes = {path: cost for path, cost in charged if cost < -REDUCED_COST_TOLERANCE}
        best = min(routes.values(), default=-REDUCED_COST_TOLERANCE)
        exact = found.exact and best <= found.least + _ROUNDING
        if exact or (level < EXACT and (routes or not found.routes or graph is None)):
            return replace(found, reduced_costs=routes, exact=exact)
        self._statistics.counts["pricings_by_enumeration"] += 1
        listed = self._enumerate(
            subproblem, graph, own, None, -REDUCED_COST_TOLERANCE, _ROUTES_BY_ENUMERATION
        )
        if listed is None:
            raise Stopped
        routes |= {subproblem.master_path(route.path): route.reduced_cost for route in listed}
        return PricedRoutes(routes, min(routes.values(), default=-REDUCED_COST_TOLERANCE), True, found.labels)


def _own_costs(subproblem: Subproblem, reduced_costs: ReducedCosts) -> ReducedCosts:
    arcs = subproblem.own_part(reduced_costs.own_arcs.get(subproblem.hold.vehicle.start, reduced_costs.arcs))
    return reduced_costs if arcs is reduced_costs.arcs else replace(reduced_costs, arcs=arcs)


def _thinned(costs: Floats, travel: Floats, requests: int) -> Floats:
    """Keep, from each stop, the arcs to the pickups that are best with their duals counted."""
    to_pickups = costs[: 2 * requests, :requests]
    onward = np.where(np.isfinite(travel[:requests]), costs[:requests], np.inf).min(axis=1)
    worth = np.where(np.isfinite(travel[: 2 * requests, :requests]), to_pickups + onward, np.inf)
    thinned = costs.copy()
    np.put_along_axis(thinned[: 2 * requests], np.argsort(worth, axis=1)[:, _FEW_ARCS:], np.inf, axis=1)
    return thinned
