"""From VROOM's JSON, as far as it states shipments on a matrix, to a problem."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from stackroute.errors import InputError
from stackroute.instances.vroom.schema import (
    DEFAULT_PER_HOUR,
    DEFAULT_PROFILE,
    ProfileMatrices,
    Shipment,
    ShipmentStep,
    VroomCosts,
    VroomInput,
    VroomVehicle,
    refuse_unmodelled,
)
from stackroute.instances.vroom.validation import require_consistent, require_no_overflow
from stackroute.parsing.json_input import build, load_object, placed
from stackroute.parsing.source import Source
from stackroute.problem import Problem
from stackroute.problem.travel import Floats

_ANYWHERE = "anywhere"


def parse(source: Source) -> Problem:
    """Return the problem in a file. What VROOM itself refuses, or we do not model, is an `InputError`."""
    fields = load_object(source, ("matrix", "durations", "distances", "costs"))
    try:
        document = build(source, VroomInput, refuse_unmodelled(fields))
        return _problem(document, source.name)
    except InputError as error:
        located = error if error.file else placed(source, error)
        raise InputError(
            f"VROOM problem: {error.reason}", path=error.path, file=source.file, line=located.line
        ) from None


def _problem(document: VroomInput, name: str) -> Problem:
    require_consistent(document)
    if any(any((shipment.amount or ())[2:]) for shipment in document.shipments):
        raise InputError("amounts in more than two dimensions are not supported")
    given = _matrices(document)
    costs, durations = _leg_costs(given, document.vehicles[0].costs), given.durations
    points: dict[int, tuple[float, ...] | None] = {}
    for path, index, point in _places(document):
        if index is None or index >= len(durations):
            raise InputError(f"{path[-1]} must name one of the matrix's {len(durations)} rows", path=path)
        points[index] = points.get(index) or point
    # The coordinates are only drawn. They should be [lon, lat], but converted benchmarks keep x and y there.
    on_earth = all(abs(point[0]) <= 180 and abs(point[1]) <= 90 for point in points.values() if point)
    axes = ("lon", "lat") if on_earth else ("x", "y")
    kept = sorted(points)
    require_no_overflow(document, durations if given.costs is None else given.costs, kept)
    locations = [{"id": str(index), **dict(zip(axes, points[index] or (), strict=False))} for index in kept]
    # A vehicle without a start begins at its first stop: it comes from a place that is next to all others.
    has_no_start = any(vehicle.start_index is None for vehicle in document.vehicles)
    locations += [{"id": _ANYWHERE}] * has_no_start
    matrices = [np.pad(matrix[np.ix_(kept, kept)], (0, int(has_no_start))) for matrix in (costs, durations)]
    for matrix in matrices:
        matrix.flags.writeable = False
    fields: dict[str, Any] = {
        "locations": locations,
        "requests": [_request(shipment) for shipment in document.shipments],
        "vehicles": _vehicles(document, _cost_per_metre(document, given, costs)),
    }
    same = np.array_equal(matrices[0], matrices[1])
    return Problem(**fields, distances=matrices[0], durations=None if same else matrices[1], name=name)


def _matrices(document: VroomInput) -> ProfileMatrices:
    """Return the matrices of the one profile that all vehicles have."""
    kinds = {(v.profile or DEFAULT_PROFILE, v.costs.per_hour, v.costs.per_km) for v in document.vehicles}
    if len(kinds) > 1:
        raise InputError("vehicles that differ in profile, per_hour or per_km are not supported")
    profile, per_hour, per_km = kinds.pop()
    profiles = document.matrices or {}
    if document.matrices is None and document.matrix is not None:
        profiles = {DEFAULT_PROFILE: ProfileMatrices(document.matrix)}
    if (given := profiles.get(profile)) is None:
        raise InputError(f"matrices.{profile}.durations is missing; stackroute asks no routing server")
    if (
        len(
            {matrix.shape for matrix in (given.durations, given.costs, given.distances) if matrix is not None}
        )
        > 1
    ):
        raise InputError("the matrices differ in size", path=("matrices",))
    if given.costs is not None and per_hour != DEFAULT_PER_HOUR:
        raise InputError(
            "per_hour cannot be given together with a matrix of costs", path=("vehicles", 0, "costs")
        )
    if given.distances is None and (
        per_km or any(other.distances is not None for other in profiles.values())
    ):
        cause = "per_km" if per_km else "a file with distances for another profile"
        raise InputError(f"{cause} needs matrices.{profile}.distances", path=("matrices",))
    return given


def _leg_costs(given: ProfileMatrices, rates: VroomCosts) -> Floats:
    """Return what each leg costs, which we hold as its distance."""
    if given.costs is not None:
        return given.costs
    by_distance = 0 if given.distances is None else given.distances * rates.per_km / 1000
    return given.durations * (rates.per_hour / 3600) + by_distance


def _cost_per_metre(document: VroomInput, given: ProfileMatrices, costs: Floats) -> float:
    """Return the factor that turns `max_distance` into a limit on the cost of a route's legs."""
    limited = next((at for at, v in enumerate(document.vehicles) if v.max_distance is not None), None)
    if limited is None:
        return 1.0
    if given.distances is not None and given.distances.any() and costs.any():
        factor = float(costs.max() / given.distances.max())
        if np.allclose(costs, given.distances * factor, rtol=1e-12, atol=0):
            return factor
    raise InputError(
        "max_distance needs a matrix of distances to which the costs are proportional, since stackroute "
        "limits the distance that it minimises; give per_km, with a per_hour of 0",
        path=("vehicles", limited, "max_distance"),
    )


def _places(
    document: VroomInput,
) -> Iterator[tuple[tuple[str | int, ...], int | None, tuple[float, ...] | None]]:
    for at, vehicle in enumerate(document.vehicles):
        for end, index, point in (
            ("start", vehicle.start_index, vehicle.start),
            ("end", vehicle.end_index, vehicle.end),
        ):
            if index is not None or point is not None:
                yield ("vehicles", at, f"{end}_index"), index, point
    for at, shipment in enumerate(document.shipments):
        for end, step in (("pickup", shipment.pickup), ("delivery", shipment.delivery)):
            yield ("shipments", at, end, "location_index"), step.location_index, step.location


def _goods(skills: frozenset[int]) -> str:
    return f"skills {' '.join(map(str, sorted(skills)))}" if skills else "no skills"


def _request(shipment: Shipment) -> dict[str, Any]:
    def visit(step: ShipmentStep) -> dict[str, Any]:
        window = step.time_windows[0] if step.time_windows else None
        return {"location": str(step.location_index), "window": window, "service": step.service}

    size, weight = (*(shipment.amount or ()), 0, 0)[:2]
    ends = {"pickup": visit(shipment.pickup), "delivery": visit(shipment.delivery)}
    return {
        "id": shipment.pickup.id,
        **ends,
        "size": size,
        "weight": weight,
        "goods": _goods(shipment.skills),
    }


def _vehicles(document: VroomInput, cost_per_metre: float) -> list[dict[str, Any]]:
    """Return the kinds of vehicle. Equal ones become one kind, to spare the exact methods their symmetry."""
    needs = {shipment.skills for shipment in document.shipments}
    kinds: dict[VroomVehicle, list[str]] = {}
    for vehicle in document.vehicles:
        kinds.setdefault(vehicle.replace(id=0, description="", type="", profile=""), []).append(
            str(vehicle.id)
        )
    vehicles = []
    for vehicle, ids in kinds.items():
        metres = vehicle.max_distance
        accepts = sorted(_goods(skills) for skills in needs if skills <= vehicle.skills)
        vehicles.append(
            {
                "id": ", ".join(ids if len(ids) <= 3 else [ids[0], "...", ids[-1]]),
                "count": len(ids),
                "start": _ANYWHERE if vehicle.start_index is None else str(vehicle.start_index),
                "end": None if vehicle.end_index is None else str(vehicle.end_index),
                "window": vehicle.time_window,
                "fixed_cost": vehicle.costs.fixed,
                **dict(zip(("capacity", "max_weight"), vehicle.capacity, strict=False)),
                "max_stops": vehicle.max_tasks,
                "max_distance": None if metres is None else metres * cost_per_metre,
                "compartments": [{"id": "hold", "accepts": accepts}] if len(accepts) < len(needs) else [],
            }
        )
    return vehicles
