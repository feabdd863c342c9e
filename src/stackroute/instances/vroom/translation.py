"""VROOM's JSON, as far as it states shipments on a matrix."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from stackroute.errors import InputError
from stackroute.instances.vroom.schema import Document, Shipment, Step, Truck, refuse_unmodelled
from stackroute.parsing.json_input import build, load_object, placed
from stackroute.parsing.source import Source
from stackroute.problem import Problem
from stackroute.problem.travel import Floats

_ANYWHERE = "anywhere"


def parse(source: Source) -> Problem:
    fields = load_object(source, ("matrix", "durations", "distances", "costs"))
    try:
        document = build(source, Document, refuse_unmodelled(fields))
        return _problem(document, source.name)
    except InputError as error:
        located = error if error.file else placed(source, error)
        raise InputError(
            f"VROOM problem: {error.reason}", path=error.path, file=source.file, line=located.line
        ) from None


def _problem(document: Document, name: str) -> Problem:
    costs, durations = _travel(document)
    points: dict[int, tuple[float, float] | None] = {}
    for path, index, point in _places(document):
        if index is None or index >= len(durations):
            raise InputError(f"{path[-1]} must name one of the matrix's {len(durations)} rows", path=path)
        points[index] = points.get(index) or point
    # The coordinates are only drawn. They should be [lon, lat], but converted benchmarks keep x and y there.
    on_earth = all(abs(point[0]) <= 180 and abs(point[1]) <= 90 for point in points.values() if point)
    axes = ("lon", "lat") if on_earth else ("x", "y")
    kept = sorted(points)
    locations = [{"id": str(index), **dict(zip(axes, points[index] or (), strict=False))} for index in kept]
    # A vehicle without a start begins at its first stop: it comes from a place that is next to all others.
    has_no_start = any(truck.start_index is None for truck in document.vehicles)
    locations += [{"id": _ANYWHERE}] * has_no_start
    matrices = [np.pad(matrix[np.ix_(kept, kept)], (0, int(has_no_start))) for matrix in (costs, durations)]
    for matrix in matrices:
        matrix.flags.writeable = False
    _require_equal_dimensions(document)
    fields: dict[str, Any] = {
        "locations": locations,
        "requests": [_request(shipment) for shipment in document.shipments],
        "vehicles": _vehicles(document),
    }
    same = np.array_equal(matrices[0], matrices[1])
    return Problem(**fields, distances=matrices[0], durations=None if same else matrices[1], name=name)


def _travel(document: Document) -> tuple[Floats, Floats]:
    """What a leg costs, which we hold as its distance, and how long it takes."""
    if not document.vehicles:
        raise InputError("vehicles must list at least one vehicle", path=("vehicles",))
    kinds = {(truck.profile, truck.costs.per_hour, truck.costs.per_km) for truck in document.vehicles}
    if len(kinds) > 1:
        raise InputError("vehicles that differ in profile, per_hour or per_km are not supported")
    profile, per_hour, per_km = kinds.pop()
    if document.matrix is not None and not document.matrices:
        durations, costs, distances = document.matrix, None, None
    elif tables := document.matrices.get(profile):
        durations, costs, distances = tables.durations, tables.costs, tables.distances
    else:
        raise InputError(f"matrices.{profile}.durations is missing; stackroute asks no routing server")
    if any(other is not None and other.shape != durations.shape for other in (costs, distances)):
        raise InputError("the matrices differ in size", path=("matrices",))
    if costs is not None:
        return costs, durations
    if per_km and distances is None:
        raise InputError(f"per_km needs matrices.{profile}.distances", path=("matrices",))
    # An overflow leaves an infinite cost, which `Problem` refuses by name.
    with np.errstate(over="ignore"):
        by_distance = 0 if distances is None else distances * per_km / 1000
        return durations * (per_hour / 3600) + by_distance, durations


def _places(
    document: Document,
) -> Iterator[tuple[tuple[str | int, ...], int | None, tuple[float, float] | None]]:
    for at, truck in enumerate(document.vehicles):
        for end, index, point in (
            ("start", truck.start_index, truck.start),
            ("end", truck.end_index, truck.end),
        ):
            if index is not None or point is not None:
                yield ("vehicles", at, f"{end}_index"), index, point
    for at, shipment in enumerate(document.shipments):
        for end, step in (("pickup", shipment.pickup), ("delivery", shipment.delivery)):
            yield ("shipments", at, end, "location_index"), step.location_index, step.location


def _require_equal_dimensions(document: Document) -> None:
    lengths = {len(truck.capacity) for truck in document.vehicles}
    lengths |= {len(shipment.amount) for shipment in document.shipments if shipment.amount}
    if len(lengths) > 1:
        raise InputError("every capacity and amount must have the same number of entries")
    if any(any(shipment.amount[2:]) for shipment in document.shipments):
        raise InputError("amounts in more than two dimensions are not supported")


def _goods(skills: frozenset[int]) -> str:
    return f"skills {' '.join(map(str, sorted(skills)))}" if skills else "no skills"


def _request(shipment: Shipment) -> dict[str, Any]:
    def visit(step: Step) -> dict[str, Any]:
        window = step.time_windows[0] if step.time_windows else None
        return {"location": str(step.location_index), "window": window, "service": step.service}

    size, weight = (*shipment.amount, 0, 0)[:2]
    ends = {"pickup": visit(shipment.pickup), "delivery": visit(shipment.delivery)}
    return {
        "id": shipment.pickup.id,
        **ends,
        "size": size,
        "weight": weight,
        "goods": _goods(shipment.skills),
    }


def _vehicles(document: Document) -> list[dict[str, Any]]:
    """Equal vehicles become one kind, which spares the exact methods their symmetry."""
    needs = {shipment.skills for shipment in document.shipments}
    kinds: dict[Truck, list[str]] = {}
    for truck in document.vehicles:
        kinds.setdefault(truck.replace(id=0, description=None), []).append(str(truck.id))
    vehicles = []
    for truck, ids in kinds.items():
        capacity, max_weight = (*truck.capacity, None, None)[:2]
        accepts = sorted(_goods(skills) for skills in needs if skills <= truck.skills)
        vehicles.append(
            {
                "id": ", ".join(ids if len(ids) <= 3 else [ids[0], "...", ids[-1]]),
                "count": len(ids),
                "start": _ANYWHERE if truck.start_index is None else str(truck.start_index),
                "end": None if truck.end_index is None else str(truck.end_index),
                "window": truck.time_window,
                "fixed_cost": truck.costs.fixed,
                "capacity": capacity,
                "max_weight": max_weight,
                "compartments": [{"id": "hold", "accepts": accepts}] if len(accepts) < len(needs) else [],
            }
        )
    return vehicles
