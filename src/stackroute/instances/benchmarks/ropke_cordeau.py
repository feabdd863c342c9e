"""Ropke and Cordeau's PDPTW files."""

from stackroute.instances.benchmarks.nodes import NodeKind, NodeRow, assemble
from stackroute.parsing.source import Line, Source
from stackroute.problem import Problem

_COLUMNS = "id x y service load early late"


def parse(source: Source) -> Problem:
    """Return the problem in a file. The header's number of vehicles is no limit, as in the papers."""
    header, *rows = source.lines
    _, count, _, capacity, _ = header.values("vehicles requests duration capacity ride-time")
    requests = header.whole(count, "requests")
    nodes = [numbered_node(line, requests) for line in rows]
    if has_binding_limits(source):
        raise header.error("a route duration or ride time shorter than the day needs --format darp")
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


def has_binding_limits(source: Source) -> bool:
    """Return whether a route or a ride must be shorter than the day, which marks a dial-a-ride file."""
    if len(source.lines) < 2:
        return False
    _, _, route_time, _, ride_time = source.lines[0].values("vehicles requests duration capacity ride-time")
    *_, opens, closes = source.lines[1].values(_COLUMNS)
    return min(route_time, ride_time) < closes - opens


def numbered_node(line: Line, requests: int) -> NodeRow:
    """Return the node of a row, where pickup i belongs to delivery i + `requests`."""
    number, x, y, service, load, early, late = line.values(_COLUMNS)
    node = line.whole(number, "id")
    kind: NodeKind = "depot" if not 0 < node <= 2 * requests else "pickup" if node <= requests else "delivery"
    partner = node + requests if kind == "pickup" else node - requests
    return NodeRow(line, node, kind, partner, {"x": x, "y": y}, load, (early, late), service)


def with_open_depot(problem: Problem) -> Problem:
    """Return the problem with a depot that never closes, as in the papers that delay the deliveries."""
    (vehicle,) = problem.vehicles
    opens = vehicle.window[0] if vehicle.window else 0
    return problem.replace(vehicles=[vehicle.replace(window=(opens, None))])
