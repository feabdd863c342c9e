"""The checks that VROOM makes across the records of a file. What VROOM refuses has no meaning to follow."""

import numpy as np

from stackroute.errors import InputError
from stackroute.instances.vroom.schema import LARGEST_VALUE, VroomInput
from stackroute.problem.travel import Floats


def require_consistent(document: VroomInput) -> None:
    """Raise `InputError` for an empty list, a repeated id, or amounts that differ in length."""
    for key in ("vehicles", "shipments"):
        if not getattr(document, key):
            raise InputError(f"{key} must not be empty", path=(key,))
    for end in ("pickup", "delivery"):
        first_use: dict[int, int] = {}
        for index, shipment in enumerate(document.shipments):
            if first_use.setdefault(id := getattr(shipment, end).id, index) != index:
                raise InputError(f"the {end} id {id} is used twice", path=("shipments", index, end, "id"))
    lengths = {len(vehicle.capacity) for vehicle in document.vehicles}
    lengths |= {len(shipment.amount) for shipment in document.shipments if shipment.amount is not None}
    if len(lengths) > 1:
        raise InputError("every capacity and amount must have the same number of entries")


def require_no_overflow(document: VroomInput, costs: Floats, used: list[int]) -> None:
    """Raise `InputError` if VROOM's upper bound on the cost of a plan exceeds its 32 bits.

    Args:
        document: The file, whose indices are known to be valid.
        costs: Its matrix of costs, or else of durations.
        used: The indices that any vehicle or shipment names.
    """
    legs = costs[np.ix_(used, used)]
    leaving = dict(zip(used, legs.max(axis=1).tolist(), strict=True))
    arriving = dict(zip(used, legs.max(axis=0).tolist(), strict=True))
    stops = [step.location_index for item in document.shipments for step in (item.pickup, item.delivery)]

    def total(dearest: dict[int, float], indices: list[int | None]) -> float:
        return sum(dearest[index] for index in indices if index is not None)

    bound = max(total(leaving, stops), total(arriving, stops))
    bound += total(leaving, [vehicle.start_index for vehicle in document.vehicles])
    bound += total(arriving, [vehicle.end_index for vehicle in document.vehicles])
    if bound > LARGEST_VALUE:
        reason = (
            f"the matrix's values are too high for VROOM, whose costs must sum to at most {LARGEST_VALUE}"
        )
        raise InputError(reason, path=("matrices",))
