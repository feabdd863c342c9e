"""What the benchmark formats share: a numbered table of nodes that pair up into requests."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from stackroute.errors import InputError
from stackroute.parsing.source import Line, Source
from stackroute.problem import Problem

NodeKind = Literal["depot", "pickup", "delivery"]


@dataclass(frozen=True)
class NodeRow:
    """The row of one node. `load` is the change in the vehicle's load; without one, the item has size 1."""

    line: Line
    id: int
    kind: NodeKind
    partner: int
    place: dict[str, float]
    load: float | None = None
    window: tuple[float, float] | None = None
    service: float = 0.0

    def visit(self) -> dict[str, Any]:
        """Return the fields of the `Visit` at this node."""
        return {"location": str(self.id), "window": self.window, "service": self.service}


def timed_node(line: Line, values: Sequence[float], place: dict[str, float]) -> NodeRow:
    """Return the node for `id load early late service pickup delivery`, where it names only its partner."""
    number, load, early, late, service, pickup, delivery = values
    if pickup and delivery:
        raise line.error(f"node {number:g} names both a pickup and a delivery as its partner")
    kind: NodeKind = "pickup" if delivery else "delivery" if pickup else "depot"
    partner = line.whole(pickup or delivery, "the partner")
    return NodeRow(line, line.whole(number, "id"), kind, partner, place, load, (early, late), service)


def require_consecutive(numbers: Sequence[tuple[Line, float]]) -> None:
    """Raise `InputError` unless the node numbers count up from 0 or from 1."""
    for expected, (line, number) in enumerate(numbers, 1 if numbers[0][1] else 0):
        if number != expected:
            raise line.error(f"expected node {expected} (got {number:g}); is a row missing or repeated?")


def assemble(source: Source, nodes: Sequence[NodeRow], vehicle: dict[str, Any], **fields: Any) -> Problem:
    """Return the problem of a table of nodes, or raise an `InputError` that names the line at fault.

    Args:
        source: The file that holds the table.
        nodes: Its rows, of which the first is the depot.
        vehicle: Fields of the one kind of vehicle. They may name another depot node as its `end`.
        **fields: Further fields of the problem.
    """
    require_consecutive([(node.line, node.id) for node in nodes])
    depot = nodes[0]
    if depot.kind != "depot" or depot.load or depot.service:
        raise depot.line.error("the first node must be the depot, with no partner, load or service time")
    pairs = _pairs([node for node in nodes[1:] if str(node.id) != vehicle.get("end")])
    if not pairs:
        raise source.cut_short("any request")
    try:
        return Problem(
            **{
                "locations": [{"id": str(node.id), **node.place} for node in nodes],
                "requests": [_request(pickup, delivery) for pickup, delivery in pairs],
                "vehicles": [{"id": "vehicle", "start": str(depot.id), "window": depot.window, **vehicle}],
                "name": source.name,
                **fields,
            }
        )
    except InputError as error:
        match error.path:
            case ("locations" | "distances", int(index), *_):
                line = nodes[index].line
            case ("requests", int(index), field, *_):
                line = pairs[index][field == "delivery"].line
            case ("vehicles", _, "window", *_):
                line = depot.line
            case _:
                line = source.lines[0]
        raise error.located(line.file, line.number) from None


def _request(pickup: NodeRow, delivery: NodeRow) -> dict[str, Any]:
    size = 1 if pickup.load is None else pickup.load
    return {"id": str(pickup.id), "pickup": pickup.visit(), "delivery": delivery.visit(), "size": size}


def _pairs(nodes: Sequence[NodeRow]) -> list[tuple[NodeRow, NodeRow]]:
    by_id = {node.id: node for node in nodes}
    for node in nodes:
        if node.kind == "depot":
            raise node.line.error(f"node {node.id} is neither a pickup nor a delivery")
        partner = by_id.get(node.partner)
        claim = f"{node.kind} {node.id} is paired with node {node.partner}"
        if partner is None:
            hint = "; is the file cut short?" if node.partner > nodes[-1].id else ""
            raise node.line.error(f"{claim}, which is no pickup or delivery of this file{hint}")
        other = f"on line {partner.line.number}"
        if partner.kind == node.kind:
            raise node.line.error(f"{claim} {other}, which is a {node.kind} too")
        if partner.partner != node.id:
            raise node.line.error(f"{claim} {other}, which is paired with node {partner.partner}")
        if node.load is not None and partner.load != -node.load:
            raise node.line.error(
                f"{claim} {other}, but loads {node.load:g} and {partner.load:g} do not cancel"
            )
    return [(node, by_id[node.partner]) for node in nodes if node.kind == "pickup"]
