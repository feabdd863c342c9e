"""Giving each route a vehicle, within the fleet's counts and at the least cost."""

from collections import Counter
from collections.abc import Mapping

from stackroute.checker.drive import Drive
from stackroute.checker.units import units
from stackroute.checker.violation import Violation
from stackroute.problem import Plan, Problem


def assign_vehicles(
    problem: Problem, plan: Plan, tried: Mapping[int, list[Drive]]
) -> tuple[dict[int, Drive], list[Violation]]:
    """One of the drives tried for each route, and the routes for which no vehicle is left."""
    counts = {vehicle.id: vehicle.count for vehicle in problem.vehicles}
    options = {route: _most_legal(drives) for route, drives in tried.items()}
    chosen = {route: min(drives, key=lambda drive: drive.cost) for route, drives in options.items()}
    # Routes that name their vehicle have the first claim on it.
    order = sorted(chosen, key=lambda route: plan.routes[route].vehicle is None)
    violations = _beyond_counts(chosen, order, counts)
    if violations and any(len(drives) > 1 for drives in options.values()):
        named = Counter(plan.routes[route].vehicle for route in options)
        left = {name: len(options) if n is None else max(n - named[name], 0) for name, n in counts.items()}
        matched = _cheapest_matching({r: options[r] for r in options if plan.routes[r].vehicle is None}, left)
        chosen |= matched
        order.sort(key=lambda route: (plan.routes[route].vehicle is None, route not in matched))
        violations = _beyond_counts(chosen, order, counts)
    return chosen, violations


def _most_legal(drives: list[Drive]) -> list[Drive]:
    """The legal drives or, when there are none, those with the fewest violations."""
    fewest = min(len(drive.violations) for drive in drives)
    return [drive for drive in drives if len(drive.violations) == fewest]


def _beyond_counts(
    chosen: Mapping[int, Drive], order: list[int], counts: Mapping[str, int | None]
) -> list[Violation]:
    used: Counter[str] = Counter()
    violations = []
    for route in order:
        name = chosen[route].trip.vehicle.id
        used[name] += 1
        count = counts[name]
        if count is not None and used[name] > count:
            message = f"no vehicle is left for it: it needs one more {name!r} than the fleet's {count}"
            violations.append(Violation("vehicle_count", message, route))
    return violations


def _cheapest_matching(options: Mapping[int, list[Drive]], left: Mapping[str, int]) -> dict[int, Drive]:
    """As many routes as the vehicles left can drive, and among such choices the cheapest."""
    import networkx as nx  # slow to import, and seldom needed

    source, sink = -1, -2
    graph: nx.DiGraph[int | str] = nx.DiGraph()
    graph.add_node(source)
    for name, count in left.items():
        graph.add_edge(name, sink, capacity=count)
    for route, drives in options.items():
        graph.add_edge(source, route, capacity=1)
        for drive in drives:
            # The network simplex is exact only on integers.
            graph.add_edge(route, drive.trip.vehicle.id, capacity=1, weight=units(drive.cost))
    flow = nx.max_flow_min_cost(graph, source, sink)
    return {route: d for route, drives in options.items() for d in drives if flow[route][d.trip.vehicle.id]}
