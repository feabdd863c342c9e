"""Cutting requests into parts, each of which is then a request of its own."""

import math
from collections.abc import Mapping
from fractions import Fraction

from stackroute.errors import InputError
from stackroute.input_limits import MAX_REQUESTS
from stackroute.problem import Problem, Request, Vehicle, Visit
from stackroute.problem.tolerance import with_tolerance

_SHOWN = 3


def with_split_requests(problem: Problem, split: bool | float, own: Mapping[str, bool | float]) -> Problem:
    """Return the problem with its requests cut into parts, and with a remark that says so.

    What is on board already is never cut.

    Args:
        problem: The problem.
        split: The largest size of a part. With `True`, a request that no vehicle takes whole is cut to suit
            the compartments, and with `False` none is cut.
        own: For single requests, by their ids, what to take in place of `split`.

    Raises:
        InputError: If there would be too many parts.
    """
    loaded = {item.request for vehicle in problem.vehicles for item in vehicle.on_board}
    taken = {request.id for request in problem.requests}
    requests: list[Request] = []
    cuts: list[str] = []
    for request in problem.requests:
        how = request.id not in loaded and request.size > 0 and own.get(request.id, split)
        if how is True:
            sizes = _suited_sizes(problem, request)
        else:
            sizes = _cut(request, [_exact(how)], _exact(how))[1] if how else []
        if len(sizes) < 2:
            requests.append(request)
            continue
        _require_few(request, len(requests) + len(sizes))
        for number, size in enumerate(sizes, 1):
            name = f"{request.id} ({number}/{len(sizes)})"
            while name in taken:
                name += "'"
            taken.add(name)
            requests.append(_part(request, name, size))
        shown = " + ".join(f"{float(size):.10g}" for size in sizes)
        cuts.append(f"{request.id} into {shown if len(sizes) <= 2 * _SHOWN else f'{len(sizes)} parts'}")
    if not cuts:
        return problem
    more = f", and {len(cuts) - _SHOWN:,} more" if len(cuts) > _SHOWN else ""
    remark = (
        f"Orders were split: {', '.join(cuts[:_SHOWN])}{more}. "
        "A bound or a proof holds for this cut; another cut may do better."
    )
    return problem.replace(requests=requests, remarks=[*problem.remarks, remark])


def _exact(value: float) -> Fraction:
    """Return a number as it is written, so that 0.3 less 0.1 is 0.2."""
    return Fraction(repr(float(value)))


def _require_few(request: Request, count: int) -> None:
    if count > MAX_REQUESTS:
        reason = f"splitting {request.id!r} gives more than {MAX_REQUESTS:,} requests, which is the limit"
        raise InputError(f"{reason}; are its size and that of the parts in one unit?", path=("split",))


def _suited_sizes(problem: Problem, request: Request) -> list[Fraction]:
    """Return the sizes that suit the vehicle which needs the fewest loads, and then the fewest parts."""
    cuts = []
    for vehicle in problem.available_vehicles:
        if request.vehicles is None or vehicle.id in request.vehicles:
            rooms, load = _rooms(vehicle, request)
            if load > 0:
                cuts.append(_cut(request, rooms, load))
    return min(cuts, key=lambda cut: (cut[0], len(cut[1])))[1] if cuts else []


def _rooms(vehicle: Vehicle, request: Request) -> tuple[list[Fraction], Fraction]:
    """Return how much of a request each compartment takes, the largest first, and how much they all take."""
    size = _exact(request.size)
    parts = [part for part in vehicle.hold if part.accepts is None or request.goods in part.accepts]
    reserved = sum((_exact(part.min_capacity) for part in vehicle.hold), Fraction())
    # The room that movable walls can give is handed out once, so that the parts fit at the same time.
    spare = size if vehicle.capacity is None else _exact(vehicle.capacity) - reserved
    rooms = []
    for part in sorted(parts, key=lambda part: -math.inf if part.capacity is None else -part.capacity):
        least = _exact(part.min_capacity)
        room = least + spare if part.capacity is None else min(least + spare, _exact(part.capacity))
        spare -= 0 if vehicle.capacity is None else room - least
        rooms.append(room)
    load = sum(rooms, Fraction())
    limits = [(request.weight, vehicle.max_weight)]
    limits += [(amount, (vehicle.limits or {}).get(name)) for name, amount in (request.amounts or {}).items()]
    for amount, limit in limits:
        if limit is not None and amount > with_tolerance(limit):
            most = size * _exact(limit) / _exact(amount)
            # Whole pallets stay whole.
            load = min(load, Fraction(math.floor(most)) if size.denominator == 1 and most >= 1 else most)
    return sorted(filter(None, rooms), reverse=True), load


def _cut(request: Request, rooms: list[Fraction], load: Fraction) -> tuple[int, list[Fraction]]:
    """Return the number of loads that a request takes, and the sizes of its parts."""
    size = _exact(request.size)
    if request.size <= with_tolerance(float(min(load, rooms[0]))):
        return 1, [size]
    full, rest = divmod(size, load)
    _require_few(request, full)
    return full + bool(rest), _fill(load, rooms) * full + _fill(rest, rooms)


def _fill(amount: Fraction, rooms: list[Fraction]) -> list[Fraction]:
    """Return the parts of one load: as few as can be, each filling the smallest compartment that will do."""
    free, sizes = list(rooms), list[Fraction]()
    count = next(count for count in range(len(free) + 1) if sum(free[:count]) >= amount)
    for others in reversed(range(count)):
        enough = amount - sum(free[:others])
        room = min(room for room in free[others:] if room >= enough)
        free.remove(room)
        sizes.append(room)
        amount -= room
    sizes.sort(reverse=True)
    # What is left of the amount is now 0 or less: the last compartment is not full.
    return [*sizes[:-1], sizes[-1] + amount] if sizes else []


def _part(request: Request, name: str, size: Fraction) -> Request:
    """Return a part, with its share of everything that grows with the size. Setup times do not."""
    share = size / _exact(request.size)

    def of(value: float) -> float:
        return float(_exact(value) * share)

    def of_each(values: Mapping[str, float] | None) -> dict[str, float]:
        return {key: of(value) for key, value in (values or {}).items()}

    def of_visit(visit: Visit | None) -> Visit | None:
        return visit and visit.replace(
            service=of(visit.service), service_by_vehicle=of_each(visit.service_by_vehicle)
        )

    return request.replace(
        id=name,
        size=float(size),
        weight=of(request.weight),
        amounts=of_each(request.amounts),
        returns=of_each(request.returns),
        penalty=request.penalty and of(request.penalty),
        pickup=of_visit(request.pickup),
        delivery=of_visit(request.delivery),
    )
