"""Closing a node by listing every route that a better plan could use, and choosing among them."""

from stackroute._core.labeling import cheapest_partition
from stackroute.colgen.fleet import Graphs
from stackroute.colgen.generation import Certificate
from stackroute.colgen.prices import Prices
from stackroute.colgen.stage import Stage

_MOST_ROUTES, _MOST_STEPS = 8000, 20_000_000


def close_by_listing(stage: Stage, graphs: Graphs, prices: Prices, proof: Certificate) -> bool:
    """False if there are too many routes or choices. Otherwise the stage has the node's best plan, if any.

    That plan may break the node's own rows, as only the cheapest order of each set of requests is listed.
    """
    workshop, layout, gap = stage.workshop, stage.workshop.layout, proof.gap(stage.cutoff)
    if gap >= stage.unlistable_gap:
        return False
    with workshop.tally.timing("route_enumeration"):
        listed = workshop.pricing.list_routes(graphs, prices, stage.scale.costs, gap, _MOST_ROUTES)
        chosen = listed and cheapest_partition(
            listed,
            layout.requests,
            *stage.vehicles,
            layout.counts,
            proof.least,
            gap,
            _MOST_STEPS,
            workshop.stop,
        )
    if listed is None or chosen is None:
        stage.unlistable_gap = 0.8 * gap
        return False
    stage.unlistable_gap = max(stage.unlistable_gap, 1.5 * gap)
    workshop.tally.counts["nodes_enumerated"] += 1
    if chosen:
        stage.accept([layout.of_kind(kind, listed[kind][index].path) for kind, index in chosen])
    return True
