"""Closing a node by enumerating every route that a better plan could use, and choosing among them."""

from stackroute._core.master import cheapest_partition
from stackroute._core.pricing import EnumeratedRoute
from stackroute.colgen.master.column_generation import DualCertificate
from stackroute.colgen.master.paths import pickups_of
from stackroute.colgen.pricing.reduced_costs import ReducedCosts
from stackroute.colgen.pricing.subproblems import Graphs
from stackroute.colgen.tree.stage import Stage

_MOST_ROUTES, _MOST_STEPS = 8000, 20_000_000


def close_by_enumeration(
    stage: Stage, graphs: Graphs, reduced_costs: ReducedCosts, proof: DualCertificate
) -> bool:
    """Offer the stage the node's best plan, if any. Return false if there are too many routes or choices.

    That plan may break the node's own rows, as only the cheapest order of each set of requests is kept.
    """
    context, gap = stage.context, proof.gap(stage.cutoff)
    if gap >= stage.enumeration_gap_limit:
        return False
    with context.statistics.timing("route_enumeration"):
        listed = context.pricing.enumerate_routes(graphs, reduced_costs, stage.costs, gap, _MOST_ROUTES)
        chosen = listed and _cheapest_choice(stage, listed, proof, gap)
    if listed is None or chosen is None:
        stage.enumeration_gap_limit = 0.8 * gap
        return False
    stage.enumeration_gap_limit = max(stage.enumeration_gap_limit, 1.5 * gap)
    context.statistics.counts["nodes_enumerated"] += 1
    if chosen:
        stage.accept(
            [
                context.subproblems.by_type[kind].master_path(listed[kind][index].path)
                for kind, index in chosen
                if kind < len(listed)
            ]
        )
    return True


def _cheapest_choice(
    stage: Stage, listed: list[list[EnumeratedRoute]], proof: DualCertificate, gap: float
) -> list[tuple[int, int]] | None:
    """Return the vehicle type and the index of each chosen route, or `None` if the search gives up."""
    indexed, fewest, most = stage.context.indexed, stage.fewest, stage.most
    columns = [
        [(pickups_of(indexed, r.path), r.cost, max(r.reduced_cost - proof.least, 0.0)) for r in own]
        for own in listed
    ]
    counts = [vehicle.count for vehicle in indexed.vehicle_types]
    if unserved := stage.costs.unserved:
        # Leaving a request out is a route of one more type, so the number of routes no longer says anything.
        columns.append([([request], cost, cost - proof.duals[request]) for request, cost in unserved.items()])
        counts, fewest, most = [*counts, indexed.requests], 0, indexed.requests
    return cheapest_partition(
        columns, indexed.requests, fewest, most, counts, gap - proof.least, _MOST_STEPS, stage.context.stop
    )
