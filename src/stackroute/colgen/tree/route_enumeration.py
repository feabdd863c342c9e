"""Closing a node by listing every route that a better plan could use, and choosing among them."""

from stackroute._core.master import cheapest_partition
from stackroute.colgen.master.column_generation import DualCertificate
from stackroute.colgen.pricing.reduced_costs import ReducedCosts
from stackroute.colgen.pricing.subproblems import Graphs
from stackroute.colgen.tree.stage import Stage

_MOST_ROUTES, _MOST_STEPS = 8000, 20_000_000


def close_by_enumeration(
    stage: Stage, graphs: Graphs, reduced_costs: ReducedCosts, proof: DualCertificate
) -> bool:
    """False if there are too many routes or choices. Otherwise the stage has the node's best plan, if any.

    That plan may break the node's own rows, as only the cheapest order of each set of requests is listed.
    """
    context, layout, gap = stage.context, stage.context.layout, proof.gap(stage.cutoff)
    if gap >= stage.enumeration_gap_limit:
        return False
    with context.statistics.timing("route_enumeration"):
        listed = context.pricing.enumerate_routes(
            graphs, reduced_costs, stage.scaling.costs, gap, _MOST_ROUTES
        )
        chosen = listed and cheapest_partition(
            [
                [(layout.pickups(r.path), r.cost, max(r.reduced_cost - proof.least, 0.0)) for r in own]
                for own in listed
            ],
            layout.requests,
            *stage.vehicles,
            layout.counts,
            gap - proof.least,
            _MOST_STEPS,
            context.stop,
        )
    if listed is None or chosen is None:
        stage.enumeration_gap_limit = 0.8 * gap
        return False
    stage.enumeration_gap_limit = max(stage.enumeration_gap_limit, 1.5 * gap)
    context.statistics.counts["nodes_enumerated"] += 1
    if chosen:
        stage.accept([layout.of_kind(kind, listed[kind][index].path) for kind, index in chosen])
    return True
