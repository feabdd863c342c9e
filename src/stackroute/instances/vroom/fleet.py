"""VROOM's vehicles as our kinds of vehicle."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from stackroute.errors import InputError
from stackroute.instances.vroom import labels
from stackroute.instances.vroom.network import Network
from stackroute.instances.vroom.schema import LARGEST_VALUE, VroomBreak, VroomInput, VroomVehicle
from stackroute.problem.travel import Floats

Kinds = dict[str, list[VroomVehicle]]
"""The vehicles of each kind, by the kind's id. Their breaks are in the order in which they are taken."""


def kinds_of(document: VroomInput) -> Kinds:
    """Return the kinds of vehicle. Equal ones become one kind, to spare the exact methods their symmetry."""
    tasks = [task for _, _, task in document.tasks]
    types = {
        name for task in tasks for name in (*(task.setup_per_type or ()), *(task.service_per_type or ()))
    }
    groups: dict[VroomVehicle, list[VroomVehicle]] = {}
    for index, given in enumerate(document.vehicles):
        vehicle = given.replace(breaks=_breaks_in_shift(given, index)) if given.breaks else given
        breaks = [rest.replace(id=0, description="") for rest in vehicle.breaks]
        type_ = vehicle.type if vehicle.type in types else "\0"
        unnamed = vehicle.replace(id=0, description="", type=type_, breaks=breaks, steps=())
        groups.setdefault(unnamed, []).append(vehicle)
    kinds: Kinds = {}
    uses: Counter[str] = Counter()
    for group in groups.values():
        ids = [str(vehicle.id) for vehicle in group]
        name = ", ".join(ids if len(ids) <= 3 else [ids[0], "...", ids[-1]])
        # VROOM lets vehicles share an id.
        uses[name] += 1
        kinds[name if uses[name] == 1 else f"{name} ({uses[name]})"] = group
    return kinds


def _breaks_in_shift(vehicle: VroomVehicle, index: int) -> list[VroomBreak]:
    """Return the breaks in VROOM's order, with windows that keep them wholly in the vehicle's own."""
    free_from, closes = vehicle.time_window or (0, LARGEST_VALUE)
    breaks = []
    for rest in sorted(vehicle.breaks, key=lambda rest: rest.time_windows[0]):
        clipped = [
            (max(early, free_from), min(late, closes - rest.service)) for early, late in rest.time_windows
        ]
        if not (windows := [(early, late) for early, late in clipped if early <= late]):
            raise InputError(
                f"vehicle {vehicle.id}: break {rest.id} fits neither in the vehicle's time_window nor after "
                "the breaks before it",
                path=("vehicles", index, "breaks", vehicle.breaks.index(rest)),
            )
        breaks.append(rest.replace(time_windows=windows))
        free_from = windows[0][0] + rest.service
    return breaks


def named_amounts(amount: Sequence[int] | None, dimensions: Sequence[int]) -> dict[str, int]:
    """Return some entries of one of VROOM's arrays, by the names of their measures."""
    return {labels.measure(dimension): amount[dimension] for dimension in dimensions} if amount else {}


def fleet_fields(
    document: VroomInput, kinds: Kinds, network: Network, dimensions: Sequence[int]
) -> dict[str, Any]:
    """Return the problem's vehicles, matrices and profiles.

    Args:
        document: The file.
        kinds: Its kinds of vehicle.
        network: Its places.
        dimensions: The entries of the capacities that become `limits`.
    """
    first = document.vehicles[0].profile if network.has_matrices else None
    # The rates that VROOM reports by differ between its solvers with and without time windows.
    is_timed = any(vehicle.time_window or vehicle.breaks for vehicle in document.vehicles) or any(
        task.time_windows for _, _, task in document.tasks
    )
    vehicles = []
    for name, group in kinds.items():
        vehicle = group[0]
        profile = vehicle.profile if first not in (None, vehicle.profile) else None
        travel = _travel_fields(vehicle, network, is_timed)
        travel["notes"] |= labels.member_notes([labels.Label(each.id, each.description) for each in group])
        vehicles.append(
            {
                "id": name,
                "count": len(group),
                "start": network.location(vehicle.start_index, vehicle.start) or labels.ANYWHERE,
                "end": network.location(vehicle.end_index, vehicle.end),
                "window": vehicle.time_window,
                # VROOM reports the time of the breaks as service, and charges it so.
                "fixed_cost": vehicle.costs.fixed
                + vehicle.costs.per_task_hour * sum(rest.service for rest in vehicle.breaks) / 3600,
                "cost_per_service": vehicle.costs.per_task_hour / 3600,
                **dict(zip(("capacity", "max_weight"), vehicle.capacity, strict=False)),
                "limits": named_amounts(vehicle.capacity, dimensions),
                "max_stops": vehicle.max_tasks,
                "max_driving": vehicle.max_travel_time,
                "breaks": [_break(same, dimensions) for same in zip(*(v.breaks for v in group), strict=True)],
                "profile": profile,
                **travel,
            }
        )
    return {"vehicles": vehicles, **_matrix_fields(network, first)}


def _break(same: Sequence[VroomBreak], dimensions: Sequence[int]) -> dict[str, Any]:
    return {
        "windows": same[0].time_windows,
        "duration": same[0].service,
        "limits": named_amounts(same[0].max_load, dimensions),
        "notes": labels.member_notes([labels.Label(rest.id, rest.description) for rest in same]),
    }


def _travel_fields(vehicle: VroomVehicle, network: Network, is_timed: bool) -> dict[str, Any]:
    legs, rates = network.legs[vehicle.profile], vehicle.costs
    # VROOM multiplies travel times by a whole number of hundredths.
    slowness = math.floor(1 / vehicle.speed_factor * 100 + 0.5) / 100
    per_second = rates.per_hour / 3600 * (1 if is_timed else 1 / vehicle.speed_factor / slowness)
    fields: dict[str, Any] = {"speed_factor": 1 / slowness, "notes": {}}
    if legs.costs is not None:
        fields["notes"] = {labels.DISTANCE_UNIT: "costs"}
        if vehicle.max_distance is not None and (factor := _ratio(legs.costs, legs.metres)):
            fields["max_distance"] = vehicle.max_distance * factor
        elif vehicle.max_distance is not None:
            fields["notes"][labels.MOST_METRES] = str(vehicle.max_distance)
    elif legs.metres is not None:
        fields["max_distance"] = vehicle.max_distance
        fields |= {"cost_per_distance": rates.per_km / 1000, "cost_per_driving": per_second}
    else:
        fields |= {"notes": {labels.DISTANCE_UNIT: "seconds"}, "cost_per_distance": per_second * slowness}
    return fields


def _ratio(costs: Floats, metres: Floats | None) -> float | None:
    """Return the cost of a metre, if it is the same on every leg."""
    if metres is None or not metres.any():
        return None
    factor = float(costs.max() / metres.max())
    return factor if np.allclose(costs, metres * factor, rtol=1e-12, atol=0) else None


def _matrix_fields(network: Network, first: str | None) -> dict[str, Any]:
    own: dict[str, Any] = {}
    profiles = []
    for name, (seconds, metres, costs) in network.legs.items():
        distances = next(matrix for matrix in (costs, metres, seconds) if matrix is not None)
        is_same = seconds is None or np.array_equal(distances, seconds)
        matrices = {"distances": distances, "durations": None if is_same else seconds}
        is_own = first in (None, name)
        if is_own:
            own = matrices
        else:
            profiles.append({"id": name, **matrices})
        if costs is not None and metres is not None:
            profiles.append({"id": labels.metres_profile(None if is_own else name), "distances": metres})
    return {**own, "profiles": profiles}
