"""Routes as lines and stops as points, for a map program."""

import json
import math
from collections.abc import Iterator
from typing import Any

from stackroute.errors import InputError
from stackroute.problem import Problem, Result
from stackroute.report.itinerary import (
    Itinerary,
    is_working_day,
    itineraries,
    unserved_requests,
    visits_by_action,
)
from stackroute.report.positions import route_colour, used_locations
from stackroute.report.stop_rows import StopRow, columns_for, stop_row, time_cell, unserved_row


def coordinates(problem: Problem) -> tuple[bool, dict[str, list[float]]]:
    """Return whether positions are longitude and latitude, and the position of each location in use."""
    places = used_locations(problem)
    degrees = {
        place.id: [round(place.lon - 360, 12) if place.lon > 180 else place.lon, place.lat]
        for place in places
        if place.lon is not None and place.lat is not None
    }
    planar = {place.id: [place.x, place.y] for place in places if place.x is not None and place.y is not None}
    for pairs in (degrees, planar):
        if len(pairs) == len(places):
            return pairs is degrees, pairs
    lacking = next(place.id for place in places if place.id not in (degrees or planar))
    pair = "lat and lon" if degrees else "x and y"
    raise InputError(f"GeoJSON needs coordinates, but location {lacking!r} has no {pair}")


def geojson_bytes(problem: Problem, result: Result) -> bytes:
    """Return a checked result as a GeoJSON feature collection."""
    features = ",\n".join(json.dumps(feature, allow_nan=False) for feature in _features(problem, result))
    parts = f'"cost_parts": {json.dumps(result.cost_parts)}, ' if is_working_day(problem) else ""
    return f'{{"type": "FeatureCollection", {parts}"features": [\n{features}\n]}}\n'.encode()


def _features(problem: Problem, result: Result) -> Iterator[dict[str, Any]]:
    is_geographic, pairs = coordinates(problem)
    tours, columns = itineraries(problem, result), set(columns_for(problem))

    def cells(row: StopRow) -> StopRow:
        return {name: cell for name, cell in row.items() if name in columns}

    for tour in tours:
        line = [pairs[name] for name in tour.locations]
        # A line needs two positions, which an open route without stops lacks.
        line = line * 2 if len(line) == 1 else line
        parts = _cut_at_antimeridian(line) if is_geographic else [line]
        yield _feature(
            "LineString" if len(parts) == 1 else "MultiLineString",
            parts[0] if len(parts) == 1 else parts,
            kind="route",
            route=tour.number,
            vehicle=tour.vehicle.id,
            distance=tour.distance,
            start=time_cell(problem, tour.leaves),
            end=time_cell(problem, tour.ends),
            stroke=route_colour(tour.number),
            **(_day_properties(problem, tour) if is_working_day(problem) else {}),
        )
    for tour in tours:
        for stop in tour.stops:
            row = cells(stop_row(problem, tour, stop))
            yield _feature("Point", pairs[stop.visit.location], kind="stop", **row)
    for name in dict.fromkeys(name for vehicle in problem.vehicles for name in (vehicle.start, vehicle.end)):
        if name is not None:
            yield _feature("Point", pairs[name], kind="depot", location=name)
    for request in unserved_requests(problem, result):
        for action, visit in visits_by_action(request):
            row = cells(unserved_row(request, visit)) | {"action": action, "location": visit.location}
            yield _feature("Point", pairs[visit.location], kind="unserved", **row)


def _day_properties(problem: Problem, tour: Itinerary) -> dict[str, Any]:
    gaps = [*((stop.number, stop.breaks) for stop in tour.stops), (None, tour.last_breaks)]
    return {
        "driving": tour.driving,
        "duration": tour.ends - tour.leaves,
        "profile": tour.vehicle.profile,
        "speed_factor": tour.vehicle.speed_factor,
        "fifo": [part.id for part in tour.vehicle.hold if part.is_queue],
        "limits": [{"measure": use.measure, "used": use.used, "limit": use.most} for use in tour.limits],
        "breaks": [
            {
                "start": time_cell(problem, rest.start),
                "end": time_cell(problem, rest.end),
                "before_stop": stop,
            }
            for stop, breaks in gaps
            for rest in breaks
        ],
    }


def _cut_at_antimeridian(line: list[list[float]]) -> list[list[list[float]]]:
    """Return the line in parts that do not cross longitude 180 (RFC 7946, 3.1.9). Legs take the short way."""
    parts = [line[:1]]
    for lon, lat in line[1:]:
        last_lon, last_lat = parts[-1][-1]
        edge = math.copysign(180, last_lon)
        if abs(lon) == 180:
            lon = edge
        elif abs(lon - last_lon) > 180:
            crossing = last_lat + (lat - last_lat) * (edge - last_lon) / (lon + 2 * edge - last_lon)
            if last_lon != edge:
                parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([lon, lat])
    # A route that starts on the antimeridian may leave it on the other side.
    return [part for part in parts if len(part) > 1]


def _feature(shape: str, points: object, /, **properties: object) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": points}, "properties": properties}
