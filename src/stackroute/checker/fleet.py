"""Giving each route a vehicle, within the fleet's counts and at the least cost."""

from collections import Counter
from collections.abc import Mapping

from stackroute.checker.evaluation import RouteEvaluation
from stackroute.checker.units import units
from stackroute.checker.violation import Violation
from stackroute.problem import Problem


def assign_vehicles(
    problem: Problem,
    names: Mapping[int, str | None],
    tried: Mapping[int, list[RouteEvaluation]],
    idle: Mapping[str, RouteEvaluation],
) -> tuple[list[RouteEvaluation], list[Violation]]:
    """Choose one of the evaluations of each route, and name the routes for which no vehicle is left.

    Args:
        problem: The problem.
        names: The vehicle of each route, where that is settled.
        tried: The evaluations of each route.
        idle: For each vehicle with goods on board that no route names, its route if it is given none.
    """
    counts = {vehicle.id: vehicle.count for vehicle in problem.vehicles}
    options = {route: _most_legal(evaluations) for route, evaluations in tried.items()}
    chosen = {
        route: min(evaluations, key=lambda evaluation: evaluation.cost)
        for route, evaluations in options.items()
    }
    # Routes that name their vehicle have the first claim on it.
    order = sorted(chosen, key=lambda route: names[route] is None)
    violations = _beyond_counts(chosen, order, counts)
    if (violations or idle) and any(len(evaluations) > 1 for evaluations in options.values()):
        named = Counter(names[route] for route in options)
        left = {name: len(options) if n is None else max(n - named[name], 0) for name, n in counts.items()}
        # A vehicle that is used anyway saves its idle route, and perhaps a violation or a vehicle.
        above_all = 1 + sum(
            units(found.cost) for each in (*options.values(), idle.values()) for found in each
        )
        per_vehicle = above_all * (problem.objective == "vehicles-then-cost")
        savings = {
            name: units(found.cost) + per_vehicle + bool(found.violations) * above_all * (len(idle) + 1)
            for name, found in idle.items()
        }
        matched = _cheapest_matching({r: options[r] for r in options if names[r] is None}, left, savings)
        chosen |= matched
        order.sort(key=lambda route: (names[route] is None, route not in matched))
        violations = _beyond_counts(chosen, order, counts)
    used = {found.schedule.vehicle.id for found in chosen.values()}
    return [*chosen.values(), *(found for name, found in idle.items() if name not in used)], violations


def _most_legal(evaluations: list[RouteEvaluation]) -> list[RouteEvaluation]:
    """The legal evaluations or, when there are none, those with the fewest violations."""
    fewest = min(len(evaluation.violations) for evaluation in evaluations)
    return [evaluation for evaluation in evaluations if len(evaluation.violations) == fewest]


def _beyond_counts(
    chosen: Mapping[int, RouteEvaluation], order: list[int], counts: Mapping[str, int | None]
) -> list[Violation]:
    used: Counter[str] = Counter()
    violations = []
    for route in order:
        name = chosen[route].schedule.vehicle.id
        used[name] += 1
        count = counts[name]
        if count is not None and used[name] > count:
            message = f"no vehicle is left for it: it needs one more {name!r} than the fleet's {count}"
            violations.append(Violation("vehicle_count", message, route))
    return violations


def _cheapest_matching(
    options: Mapping[int, list[RouteEvaluation]], left: Mapping[str, int], savings: Mapping[str, int]
) -> dict[int, RouteEvaluation]:
    """Return the cheapest among the largest assignments of routes to the vehicles that are left."""
    import networkx as nx  # slow to import, and seldom needed

    source, sink = -1, -2
    graph: nx.DiGraph[int | str] = nx.DiGraph()
    graph.add_node(source)
    for name, count in left.items():
        graph.add_edge(name, sink, capacity=count, weight=-savings.get(name, 0))
    for route, evaluations in options.items():
        graph.add_edge(source, route, capacity=1)
        for evaluation in evaluations:
            # The network simplex is exact only on integers.
            graph.add_edge(route, evaluation.schedule.vehicle.id, capacity=1, weight=units(evaluation.cost))
    flow = nx.max_flow_min_cost(graph, source, sink)
    return {
        route: d
        for route, evaluations in options.items()
        for d in evaluations
        if flow[route][d.schedule.vehicle.id]
    }
