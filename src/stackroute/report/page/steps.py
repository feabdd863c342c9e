"""What the scripts need to step through a route. They replay the hold, so that the page stays small."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

from stackroute.problem import Compartment, Problem
from stackroute.report.itinerary import Call, Itinerary
from stackroute.report.page.frame import Frame
from stackroute.report.words import moment, number
from stackroute.text import legible

_GOODS_COLOURS = ("#cfe5fa", "#d5efd0", "#eadcf7", "#faf0be", "#f9d9e2", "#c9eeea", "#e8dccb", "#dfe3b8")
_ACCESS = {
    "free": "any order",
    "lifo": "top first",
    "rehandle": "may rehandle",
    "rehandle-preventive": "may rehandle",
}


def goods_colours(problem: Problem) -> dict[str, str]:
    kinds = dict.fromkeys(request.goods for request in problem.requests if request.goods is not None)
    return dict(zip(kinds, cycle(_GOODS_COLOURS)))


def route_steps(
    problem: Problem, tour: Itinerary, frame: Frame, colours: Mapping[str, str]
) -> dict[str, Any]:
    """An item is known by the index of the stop that picks it up."""
    parts = {part.id: index for index, part in enumerate(tour.vehicle.hold)}
    items = {call.request.id: index for index, call in enumerate(tour.calls) if call.action == "pickup"}

    def step(call: Call) -> dict[str, Any]:
        request = call.request
        fields: dict[str, Any] = {
            "item": items[request.id],
            "at": frame.points[call.visit.location],
            "place": legible(call.visit.location),
            "time": legible(moment(problem, call.start)),
        }
        if call.action == "pickup":
            fields |= {"name": legible(request.id), "size": request.size, "part": parts[call.compartment.id]}
            if request.goods is not None:
                fields |= {"goods": legible(request.goods), "colour": colours[request.goods]}
        if call.rehandled:
            fields["moved"] = [items[name] for name in call.put_back]
        return fields

    return {
        "parts": [_part(tour, part) for part in tour.vehicle.hold],
        "partName": tour.part_name if tour.vehicle.compartments else None,
        "depots": [frame.points[name] for name in (tour.vehicle.start, tour.vehicle.end) if name],
        "walls": tour.has_walls,
        "stops": [step(call) for call in tour.calls],
    }


def _part(tour: Itinerary, part: Compartment) -> dict[str, Any]:
    """`room` is drawn to scale: up to the wall, or to the capacity, or else to the peak load."""
    size = tour.sizes.get(part.id, 0.0)
    limits = [limit for limit in (part.capacity, tour.vehicle.capacity) if limit is not None]
    limit = size if tour.has_walls else min(limits, default=None)
    return {
        "name": legible(part.id),
        "access": _ACCESS[part.access],
        "room": size if limit is None else limit,
        "limit": None if limit is None else number(limit),
    }
