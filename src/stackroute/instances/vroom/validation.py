"""The checks that VROOM makes across the records of a file. What VROOM refuses has no meaning to follow."""

from collections.abc import Iterator

from stackroute.errors import FieldPath, InputError
from stackroute.instances.vroom.schema import VroomInput


def require_consistent(document: VroomInput) -> None:
    """Raise `InputError` for an empty list, a repeated or unknown id, or amounts that differ in length."""
    if not document.vehicles:
        raise InputError("vehicles must not be empty", path=("vehicles",))
    if not document.jobs and not document.shipments:
        raise InputError("jobs and shipments must not both be empty", path=("shipments",))
    tasks: set[tuple[str, int | None]] = set()
    for kind, path, task in document.tasks:
        if (kind, task.id) in tasks:
            raise InputError(f"the {kind} id {task.id} is used twice", path=(*path, "id"))
        tasks.add((kind, task.id))
    _require_known_steps(document, tasks)
    dimensions = len(document.vehicles[0].capacity)
    for path, amount in _amounts(document):
        if amount is not None and len(amount) != dimensions:
            raise InputError(
                "every capacity and amount must have the same number of entries, but this "
                f"{path[-1]} has {len(amount)}, and the first vehicle's capacity {dimensions}",
                path=path,
            )


def _require_known_steps(document: VroomInput, tasks: set[tuple[str, int | None]]) -> None:
    planned = set()
    for index, vehicle in enumerate(document.vehicles):
        breaks: set[int | None] = set()
        for position, rest in enumerate(vehicle.breaks):
            if rest.id in breaks:
                path = ("vehicles", index, "breaks", position, "id")
                raise InputError(f"the break id {rest.id} is used twice", path=path)
            breaks.add(rest.id)
        for position, step in enumerate(vehicle.steps):
            path, task = ("vehicles", index, "steps", position, "id"), (step.type, step.id)
            if step.type in ("start", "end") or (step.type == "break" and step.id in breaks):
                continue
            if task not in tasks:
                raise InputError(f"a step names the unknown {step.type} {step.id}", path=path)
            if task in planned:
                raise InputError(f"the {step.type} {step.id} is in two steps", path=path)
            planned.add(task)


def _amounts(document: VroomInput) -> Iterator[tuple[FieldPath, tuple[int, ...] | None]]:
    for index, vehicle in enumerate(document.vehicles):
        yield ("vehicles", index, "capacity"), vehicle.capacity
        for position, rest in enumerate(vehicle.breaks):
            yield ("vehicles", index, "breaks", position, "max_load"), rest.max_load
    for index, job in enumerate(document.jobs):
        yield ("jobs", index, "amount" if job.delivery is None else "delivery"), job.delivered
        yield ("jobs", index, "pickup"), job.pickup
    for index, shipment in enumerate(document.shipments):
        yield ("shipments", index, "amount"), shipment.amount
