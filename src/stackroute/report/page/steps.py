"""What the scripts need to step through a route. They replay the hold, so that the page stays small."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

from stackroute.problem import Compartment, Problem
from stackroute.report.itinerary import Itinerary, ItineraryStop
from stackroute.report.page.frame import PlotFrame
from stackroute.report.words import break_text, moment, number, user_notes
from stackroute.text import legible

_GOODS_COLOURS = ("#cfe5fa", "#d5efd0", "#eadcf7", "#faf0be", "#f9d9e2", "#c9eeea", "#e8dccb", "#dfe3b8")
_ACCESS = {
    "free": "any order",
    "lifo": "top first",
    "rehandle": "may rehandle",
    "rehandle-preventive": "may rehandle",
    "fifo": "oldest first",
}


def goods_colours(problem: Problem) -> dict[str, str]:
    """Return a colour for each kind of goods."""
    kinds = dict.fromkeys(request.goods for request in problem.requests if request.goods is not None)
    return dict(zip(kinds, cycle(_GOODS_COLOURS)))


def route_steps(
    problem: Problem, tour: Itinerary, frame: PlotFrame, colours: Mapping[str, str]
) -> dict[str, Any]:
    """Return a route's data for the scripts. An item is known by the index of the stop that picks it up."""
    parts = {part.id: index for index, part in enumerate(tour.vehicle.hold)}
    items = {stop.request.id: index for index, stop in enumerate(tour.stops) if stop.action == "pickup"}

    def step(stop: ItineraryStop) -> dict[str, Any]:
        request = stop.request
        fields: dict[str, Any] = {
            "item": items[request.id],
            "at": frame.points[stop.visit.location],
            "place": legible(stop.visit.location),
            "time": legible(moment(problem, stop.start)),
        }
        if stop.action == "pickup":
            fields |= {"name": legible(request.id), "size": request.size, "part": parts[stop.compartment.id]}
            if request.goods is not None:
                fields |= {"goods": legible(request.goods), "colour": colours[request.goods]}
        if stop.is_start_load:
            fields["early"] = stop.task
        remarks = [f"Before it, a break of {break_text(problem, rest)}" for rest in stop.breaks]
        remarks += ["It stays on board to the end"] * stop.stays_on_board + user_notes(request, stop.visit)
        if remarks:
            fields["remarks"] = legible(" · ".join(remarks))
        if stop.rehandled:
            fields["moved"] = [items[name] for name in stop.put_back]
        return fields

    return {
        "parts": [_part(tour, part) for part in tour.vehicle.hold],
        "partName": tour.part_name if tour.vehicle.compartments else None,
        "depots": [frame.points[name] for name in (tour.vehicle.start, tour.vehicle.end) if name],
        "walls": tour.vehicle.has_movable_walls,
        "stops": [step(stop) for stop in tour.stops],
    }


def _part(tour: Itinerary, part: Compartment) -> dict[str, Any]:
    """Return a compartment's data. Its `room` reaches to the wall, or the capacity, or else the peak load."""
    size = tour.sizes.get(part.id, 0.0)
    limits = [limit for limit in (part.capacity, tour.vehicle.capacity) if limit is not None]
    limit = size if tour.vehicle.has_movable_walls else min(limits, default=None)
    return {
        "name": legible(part.id),
        "access": _ACCESS[part.access],
        "room": size if limit is None else limit,
        "limit": None if limit is None else number(limit),
    }
