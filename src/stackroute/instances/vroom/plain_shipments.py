"""Files of plain shipments, which need no rule of a working day, so that every method applies to them.

Stored results and campaigns rest on this very translation of such a file. Only labels may be added to it.
"""

from typing import Any

import numpy as np

from stackroute.instances.vroom import labels
from stackroute.instances.vroom.fleet import Kinds
from stackroute.instances.vroom.network import Network
from stackroute.instances.vroom.schema import VroomInput
from stackroute.problem import Problem

UNSERVED_HINT = "VROOM leaves out what it cannot serve; --allow-unserved does so here."


def are_plain_shipments(document: VroomInput) -> bool:
    """Return whether a file has only shipments with one window and two amounts, at one cost of travel."""
    vehicles = document.vehicles
    return not (
        document.jobs
        or len({(v.profile, v.costs.per_hour, v.costs.per_km) for v in vehicles}) > 1
        or any(v.breaks or v.steps or v.speed_factor != 1 or v.costs.per_task_hour for v in vehicles)
        or any((v.max_tasks, v.max_travel_time, v.max_distance) != (None,) * 3 for v in vehicles)
        or any(shipment.priority or any((shipment.amount or ())[2:]) for shipment in document.shipments)
        or any(
            task.setup or task.setup_per_type or task.service_per_type or len(task.time_windows or ()) > 1
            for _, _, task in document.tasks
        )
    )


def restate(fields: dict[str, Any], document: VroomInput, kinds: Kinds, network: Network) -> None:
    """Change the fields of such a file's problem: skills become goods, and a leg's cost its distance."""
    goods = {shipment.skills: _goods(shipment.skills) for shipment in document.shipments}
    for request, shipment in zip(fields["requests"], document.shipments, strict=True):
        request |= {"vehicles": None, "goods": goods[shipment.skills]}
    for vehicle, (given, *_) in zip(fields["vehicles"], kinds.values(), strict=True):
        accepts = sorted(name for skills, name in goods.items() if skills <= given.skills)
        vehicle["compartments"] = [{"id": "hold", "accepts": accepts}] if len(accepts) < len(goods) else []
        vehicle |= {"cost_per_distance": 1, "cost_per_driving": 0, "limits": None}
        vehicle["notes"] |= {labels.DISTANCE_UNIT: "costs", labels.DIMENSIONS: str(len(given.capacity))}
    ((seconds, metres, costs),), rates = network.legs.values(), document.vehicles[0].costs
    assert seconds is not None
    if costs is None:
        costs = seconds * (rates.per_hour / 3600) + (0 if metres is None else metres * rates.per_km / 1000)
    fields |= {"distances": costs, "durations": None if np.array_equal(costs, seconds) else seconds}
    fields["profiles"] = [] if metres is None else [{"id": labels.metres_profile(None), "distances": metres}]
    fields["remarks"] = ["A distance is the cost of travel, by the file's rates or its matrix of costs."]


def _goods(skills: frozenset[int]) -> str:
    return f"skills {' '.join(map(str, sorted(skills)))}" if skills else "no skills"


def ranks_by_allow_unserved(problem: Problem) -> bool:
    """Return whether the problem is of such a file, and so gets VROOM's ranking from `allow_unserved`.

    Not so if a flag has asked for another ranking.
    """
    is_plain = all(labels.DIMENSIONS in (vehicle.notes or {}) for vehicle in problem.vehicles)
    return is_plain and problem.objective == "cost" and all(r.penalty is None for r in problem.requests)
