"""Ropke and Cordeau's PDPTW files."""

from stackroute.instances.benchmarks.nodes import Kind, Node, assemble
from stackroute.parsing.source import Line, Source
from stackroute.problem import Problem


def parse(source: Source) -> Problem:
    header, *rows = source.lines
    _, count, route_time, capacity, ride_time = header.values("vehicles requests duration capacity ride-time")
    requests = header.whole(count, "requests")
    nodes = [_node(line, requests) for line in rows]
    if len(nodes) != 2 * requests + 2:
        raise source.lines[-1].error(
            f"the header's {requests} requests need {2 * requests + 2} rows, but there are {len(nodes)}"
        )
    start, end = nodes[0], nodes[-1]
    if (start.place, start.window, start.load, start.service) != (
        end.place,
        end.window,
        end.load,
        end.service,
    ):
        raise end.line.error("the last row must repeat the depot of the first; is the file cut short?")
    # Dial-a-ride files have the same layout, but their limits bind.
    if start.window and min(route_time, ride_time) < start.window[1] - start.window[0]:
        raise header.error("limits on route duration or ride time shorter than the day are not supported")
    return assemble(source, nodes, {"end": str(end.id), "capacity": capacity}, objective="vehicles-then-cost")


def _node(line: Line, requests: int) -> Node:
    number, x, y, service, load, early, late = line.values("id x y service load early late")
    node = line.whole(number, "id")
    kind: Kind = "depot" if not 0 < node <= 2 * requests else "pickup" if node <= requests else "delivery"
    partner = node + requests if kind == "pickup" else node - requests
    return Node(line, node, kind, partner, {"x": x, "y": y}, load, (early, late), service)


def with_open_depot(problem: Problem) -> Problem:
    """The papers that delay the deliveries let the vehicles return at any time."""
    (vehicle,) = problem.vehicles
    opens = vehicle.window[0] if vehicle.window else 0
    return problem.replace(vehicles=[vehicle.replace(window=(opens, None))])
