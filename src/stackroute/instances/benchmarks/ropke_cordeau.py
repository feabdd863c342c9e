"""Ropke and Cordeau's PDPTW files."""

from stackroute.instances.benchmarks.nodes import NodeKind, NodeRow, assemble
from stackroute.parsing.source import Line, Source
from stackroute.problem import Problem


def parse(source: Source) -> Problem:
    """Return the problem in a file. The header's number of vehicles is no limit, as in the papers."""
    header, *rows = source.lines
    _, count, route_time, capacity, ride_time = header.values("vehicles requests duration capacity ride-time")
    requests = header.whole(count, "requests")
    nodes = [_node(line, requests) for line in rows]
    # Dial-a-ride files have the same layout, but their limits bind.
    if nodes and (day := nodes[0].window) and min(route_time, ride_time) < day[1] - day[0]:
        raise header.error("limits on route duration or ride time shorter than the day are not supported")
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
    return assemble(source, nodes, {"end": str(end.id), "capacity": capacity}, objective="vehicles-then-cost")


def _node(line: Line, requests: int) -> NodeRow:
    number, x, y, service, load, early, late = line.values("id x y service load early late")
    node = line.whole(number, "id")
    kind: NodeKind = "depot" if not 0 < node <= 2 * requests else "pickup" if node <= requests else "delivery"
    partner = node + requests if kind == "pickup" else node - requests
    return NodeRow(line, node, kind, partner, {"x": x, "y": y}, load, (early, late), service)


def with_open_depot(problem: Problem) -> Problem:
    """Return the problem with a depot that never closes, as in the papers that delay the deliveries."""
    (vehicle,) = problem.vehicles
    opens = vehicle.window[0] if vehicle.window else 0
    return problem.replace(vehicles=[vehicle.replace(window=(opens, None))])
