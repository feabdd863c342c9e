"""How VROOM's ids, descriptions and priorities are kept in a problem's notes, and are found there again.

Notes survive `convert`, so the result of a converted file can still be written in VROOM's terms.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from stackroute.problem import Action, Problem, Request, Vehicle

ANYWHERE = "anywhere"
"""The id of the location from which a vehicle without a start comes."""
ID, DESCRIPTION, PRIORITY = "id", "description", "priority"
DISTANCE_UNIT = "distances are"
"""The note of a vehicle whose distances are not metres, but `seconds` or `costs`."""
DIMENSIONS = "entries of a load"
"""The note of each vehicle in a file of plain shipments, and in no other."""
MOST_METRES = "most metres"
"""The note of a vehicle whose `max_distance` needs a route rule."""

_MOST_DIMENSIONS = 10_000
_WHOLE = re.compile(r"0|[1-9][0-9]{0,19}")


class Label(NamedTuple):
    """The id and the description of a task, a vehicle or a break."""

    id: int
    description: str


def is_number(name: str) -> bool:
    """Return whether a name can serve as one of VROOM's ids."""
    return bool(_WHOLE.fullmatch(name)) and int(name) < 2**64


def measure(dimension: int) -> str:
    """Return the name in `amounts` of the entry of VROOM's arrays that has this index."""
    return f"amount {dimension + 1}"


def metres_profile(profile: str | None) -> str:
    """Return the id of the profile that keeps the metres for a profile whose distances are costs."""
    return "metres" if profile is None else f"{profile} in metres"


def member_notes(members: Sequence[Label]) -> dict[str, str]:
    """Return the notes for the vehicles of one kind, or for the same break of each of them."""
    texts = {f"{DESCRIPTION} {at + 1}": text for at, (_, text) in enumerate(members) if text}
    return {"vroom ids": " ".join(str(member.id) for member in members), **texts}


def members(notes: Mapping[str, str] | None) -> list[Label]:
    """Return what `member_notes` was given, or nothing for other notes."""
    given = notes or {}
    ids = given.get("vroom ids", "").split()
    if not all(map(is_number, ids)):
        return []
    return [Label(int(name), given.get(f"{DESCRIPTION} {at + 1}", "")) for at, name in enumerate(ids)]


def priority(request: Request) -> int:
    """Return the priority of each of a request's tasks."""
    text = (request.notes or {}).get(PRIORITY, "")
    return int(text) if is_number(text) else 0


def dimensions(vehicle: Vehicle) -> int:
    """Return the number of entries of a load, if the vehicle's notes give it, and else 0."""
    text = (vehicle.notes or {}).get(DIMENSIONS, "")
    return min(int(text), _MOST_DIMENSIONS) if is_number(text) else 0


def step_type(request: Request, action: Action) -> str:
    """Return VROOM's word for a stop: `job` if it is the request's only one."""
    return action if request.pickup and request.delivery else "job"


def task_labels(problem: Problem) -> dict[tuple[str, Action], Label]:
    """Return the label of each stop, by request and action.

    If the names are not distinct whole numbers, the ids count the requests from 1, and the descriptions
    hold the names.
    """
    actions: tuple[Action, ...] = ("pickup", "delivery")
    stops = [
        (position, request, action, visit.notes or {})
        for position, request in enumerate(problem.requests, 1)
        for action, visit in zip(actions, (request.pickup, request.delivery), strict=True)
        if visit is not None
    ]
    names = [(step_type(request, action), notes.get(ID, request.id)) for _, request, action, notes in stops]
    are_ids = len(set(names)) == len(names) and all(is_number(name) for _, name in names)
    return {
        (request.id, action): Label(int(name), notes.get(DESCRIPTION, ""))
        if are_ids
        else Label(position, request.id)
        for (position, request, action, notes), (_, name) in zip(stops, names, strict=True)
    }


def vehicle_label(problem: Problem, vehicle: Vehicle, rank: int, number: int) -> Label:
    """Return the label of a route's vehicle.

    Args:
        problem: The problem.
        vehicle: The route's kind of vehicle.
        rank: How many earlier routes have this kind.
        number: The route's own number, which serves where vehicles have no ids that VROOM could take.
    """
    if rank < len(known := members(vehicle.notes)):
        return known[rank]
    if all(kind.count == 1 and is_number(kind.id) for kind in problem.vehicles):
        return Label(int(vehicle.id), "")
    return Label(number, vehicle.id)
