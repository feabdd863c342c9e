"""A problem with further orders, which are brought to its clock, its units and its places."""

import copy
import dataclasses
import datetime as dt
import inspect
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from stackroute.errors import InputError
from stackroute.files import read_bytes
from stackroute.input_warnings import collecting_warnings
from stackroute.instances import read
from stackroute.instances.goods_spelling import require_one_spelling, with_ruled_spelling
from stackroute.instances.json_files import problem_file
from stackroute.instances.overrides import Overrides
from stackroute.orders.assembly import read_orders
from stackroute.orders.fleet_file import FleetFile
from stackroute.orders.options import OrderOptions
from stackroute.orders.unit_scales import ProblemUnits, UnitScale
from stackroute.parsing.source import Source, reading
from stackroute.parsing.spelling import letters_of
from stackroute.problem import Clock, Location, Problem, Request, Visit
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.problem.subset import with_requests
from stackroute.replanning.moment import Moment, date_order, minutes_after, time_of
from stackroute.replanning.new_places import MatrixTables, with_locations
from stackroute.report.itinerary import visits_by_action
from stackroute.tables.units import scaled
from stackroute.tables.workbook import is_workbook

# The keywords of `read` that change requests. Those for the vehicles have shaped the problem already.
_FOR_REQUESTS = ("penalty", "max_ride_time", "delivery_delay", "split")


class _NewOrders(NamedTuple):
    """New orders, already in the problem's numbers, and the problem in which they came, if any."""

    requests: Sequence[Request]
    locations: Sequence[Location]
    source: Problem | None = None
    splits: Mapping[str, bool | float] | None = None


def add_orders(problem: Problem, orders: Any, *, at: Moment | None = None, **keywords: Any) -> Problem:
    """Return the problem with further orders.

    Args:
        problem: The problem.
        orders: A spreadsheet, a list of dicts or a DataFrame, as `read` takes them; a `Problem` or its JSON
            file, of which the requests, locations and matrices count; or a list of `Request` and `Location`.
        at: Where the problem has dates and the orders only clock times, a moment of the day that they mean.
        **keywords: Keywords of `read`. Those on reading cells and on requests apply to the new orders, and
            `distances`, `durations` and `fleet` give the matrices for new locations. Others have no effect.

    Raises:
        InputError: If an id is in use, a matrix does not cover a new location, or the times or the units do
            not go with the problem's.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"orders are added to a Problem (got {type(problem).__name__})")
    for name in keywords.keys() - inspect.signature(read).parameters.keys():
        raise InputError(f"{name!r} is no keyword of read", path=(name,))
    options = OrderOptions(
        **{field.name: keywords.get(field.name) for field in dataclasses.fields(OrderOptions)}
    )
    encoding, units = keywords.get("encoding"), copy.deepcopy(ProblemUnits.of(problem))
    with collecting_warnings(strict=bool(keywords.get("strict"))) as doubts:
        now = None if at is None else time_of(problem, at)
        tables = MatrixTables(problem, FleetFile(options.fleet, encoding), options, encoding, units)
        reader = _OrderReader(problem, units, now, options, tables)
        shape = Overrides.from_keywords({name: keywords.get(name) for name in _FOR_REQUESTS})
        if isinstance(orders, str | os.PathLike):
            with reading(orders) as name:
                extended = _extended(problem, reader.of_file(name), shape, units, tables)
        else:
            extended = _extended(problem, reader.of_data(orders), shape, units, tables)
    return units.attached_to(extended.replace(warnings=[*problem.warnings, *map(str, doubts)]))


def _extended(
    problem: Problem, new: _NewOrders, shape: Overrides, units: ProblemUnits, tables: MatrixTables
) -> Problem:
    known = {request.id for request in problem.requests}

    def require_new(requests: Sequence[Request]) -> None:
        if clashes := [request.id for request in requests if request.id in known]:
            more = f" (and {len(clashes) - 1} more)" if len(clashes) > 1 else ""
            raise InputError(
                f"the problem has a request {clashes[0]!r} already{more}; a new order needs a new id"
            )

    require_new(new.requests)
    used = {visit.location for request in new.requests for visit in request.visits}
    extended = with_locations(
        problem, [place for place in new.locations if place.id in used], new.source, tables
    )
    extended = extended.replace(requests=[*problem.requests, *new.requests])
    alone = with_requests(extended, new.requests)
    if new.splits is None:
        require_one_spelling(alone)
    elif any(request.goods for request in new.requests):
        alone = with_ruled_spelling(alone)
    shape = (
        shape if shape.given.get("split") is not None else shape.replace(split=_fleet_split(tables, units))
    )
    alone = shape.in_units(units).apply(alone, new.splits)
    require_new(alone.requests)
    remarks = list(dict.fromkeys(alone.remarks))
    return extended.replace(requests=[*problem.requests, *alone.requests], remarks=remarks)


def _fleet_split(tables: MatrixTables, units: ProblemUnits) -> Any:
    return units.convert("split", tables.file.fleet.split, lambda why: InputError(f"split {why}"))


@dataclasses.dataclass
class _OrderReader:
    """Reads new orders against one problem."""

    problem: Problem
    units: ProblemUnits
    now: float | None
    options: OrderOptions
    tables: MatrixTables

    def of_file(self, name: str) -> _NewOrders:
        content = read_bytes(name)
        if not is_workbook(content) and (source := Source(name, self.tables.encoding, content)).is_json:
            return self.of_data(problem_file.parse(source))
        return self._of_table(name, content)

    def of_data(self, orders: Any) -> _NewOrders:
        if isinstance(orders, Problem):
            # Without a clock of their own, their numbers are the problem's.
            offset = self._offset(orders) if orders.clock else 0.0
            requests = [_converted(request, lambda _: Fraction(1), offset) for request in orders.requests]
            return _NewOrders(requests, orders.locations, orders)
        orders = [orders] if isinstance(orders, Request) else orders
        if isinstance(orders, list | tuple) and all(isinstance(item, Request | Location) for item in orders):
            requests = [item for item in orders if isinstance(item, Request)]
            return _NewOrders(requests, [item for item in orders if isinstance(item, Location)])
        return self._of_table(list(orders) if isinstance(orders, Iterator) else orders, None)

    def _of_table(self, table: Any, content: bytes | None) -> _NewOrders:
        problem, own = self.problem, self.tables.of_profile(None)
        measures = [name for vehicle in problem.vehicles for name in vehicle.limits or ()]
        measures += [name for v in problem.vehicles for rest in v.breaks for name in rest.limits or ()]
        measures += [name for request in problem.requests for name in request.amounts or ()]
        order = problem.clock and date_order(problem.clock)
        options = self.options.replace(
            **dict.fromkeys(("depot", "shift_start", "shift_end", "days")),
            fleet=self._fleet(has_matrix=bool(own)),
            distances=own.get("distances"),
            durations=own.get("durations"),
            date_order=self.options.date_order or (order if order != "ymd" else None),
        )
        # The problem has travel times of its own, so the orders need none.
        known = {"limits": dict.fromkeys(measures)} | ({} if "durations" in own else {"speed": 1.0})
        found = read_orders(table, content, options, self.tables.encoding, known)
        if self._offset(found.problem) > 0 and (clock := found.problem.clock) and clock.origin:
            # A window without an opening opens at time 0, which must be as early as the problem's.
            first = dt.datetime.fromisoformat(clock.origin) - dt.timedelta(
                minutes=self._offset(found.problem)
            )
            options = options.replace(shift_start=first)
            found = read_orders(table, content, options, self.tables.encoding, known)
        new, spelt = found.problem, {letters_of(name): name for name in measures}
        if any(vehicle.on_board for vehicle in new.vehicles):
            raise InputError("a new order cannot be on board already; give it a pickup")
        planar = (self.units.scales["distance"].unit, found.units.scales["distance"].unit)
        if problem.distances is None and all(planar) and planar[0] != planar[1] and problem.geometry.planar:
            raise InputError("the new orders' x and y are not in the unit of the problem's")

        def factor(measure: str) -> Fraction:
            ours, theirs = (_scale(units, measure) for units in (self.units, found.units))
            if ours is None or theirs is None:
                return Fraction(1)
            words = f"the new orders' {measure.removeprefix('amount ')}"
            return ours.factor(theirs.unit, lambda why: InputError(f"{words} {why}"), measure)

        offset = self._offset(new)
        requests = [
            r.replace(amounts={spelt.get(letters_of(n), n): v for n, v in (r.amounts or {}).items()})
            for r in new.requests
        ]
        places = [place for place in new.locations if place.id not in problem.location_index]
        return _NewOrders([_converted(r, factor, offset) for r in requests], places, None, found.splits)

    def _fleet(self, *, has_matrix: bool) -> dict[str, Any]:
        """Return a fleet with the problem's places and the ids and homes of its vehicles, and no more."""
        problem, given = self.problem, self.tables.file.fleet
        origin = (
            {"x": 0.0, "y": 0.0}
            if all(p.lat is None for p in problem.locations)
            else {"lat": 0.0, "lon": 0.0}
        )
        # A place that only the problem's matrix knows needs some coordinates for the orders to be read.
        places = [
            place.replace(**origin) if place.x is None and place.lat is None and not has_matrix else place
            for place in problem.locations
        ]
        depot = given.depot if self.options.depot is None else self.options.depot
        vehicles = []
        for vehicle in problem.vehicles:
            home = (depot or vehicle.end or vehicle.start) if vehicle.on_board else vehicle.start
            vehicles.append({"id": vehicle.id, "start": home, "count": vehicle.count})
        others = [place for place in given.locations if place.id not in problem.location_index]
        return {"locations": [*places, *others], "vehicles": vehicles, "depot": depot, "reload": given.reload}

    def _offset(self, new: Problem) -> float:
        """Return what to add to the times of new orders. Raises `InputError` for another kind of time."""
        ours, theirs = self.problem.clock, new.clock
        if not any(visit.window or visit.windows for request in new.requests for visit in request.visits):
            return 0.0
        if _kind(ours) == _kind(theirs) and not (ours and ours.origin):
            return 0.0
        if ours is None or theirs is None or ours.origin is None:
            raise InputError(f"the new orders have {_kind(theirs)}, but the problem has {_kind(ours)}")
        zero = dt.datetime.fromisoformat(ours.origin)
        if theirs.origin is not None:
            return minutes_after(zero, dt.datetime.fromisoformat(theirs.origin))
        midnight = minutes_after(zero, dt.datetime.combine(zero.date(), dt.time()))
        spans = [visit.span for request in self.problem.requests for visit in request.visits]
        times = [time for span in spans for time in span if time < float("inf")]
        days = {(time - midnight) // MINUTES_A_DAY for time in (times if self.now is None else [self.now])}
        if len(days) > 1:
            raise InputError("the new orders' times need dates, since the problem's span several days")
        return midnight + MINUTES_A_DAY * max(days, default=0)


def _kind(clock: Clock | None) -> str:
    return (
        "plain numbers as times"
        if clock is None
        else "dates"
        if clock.origin
        else "clock times without dates"
    )


def _scale(units: ProblemUnits, measure: str) -> UnitScale | None:
    return units.scales.get(measure) or units.amounts.get(letters_of(measure.removeprefix("amount ")))


def _converted(request: Request, factor: Callable[[str], Fraction], offset: float) -> Request:
    """Return a request with each measure multiplied by its factor, and its windows moved by `offset`."""

    def of(measure: str, value: Any) -> Any:
        return scaled(value, factor(measure)) if value and value < float("inf") else value

    def moved(visit: Visit) -> Visit:
        visit = visit.replace(service=of("time", visit.service), setup=of("time", visit.setup))
        if visit.window is None and visit.windows is None:
            return visit
        windows = [(max(of("time", a) + offset, 0.0), of("time", b) + offset) for a, b in visit.all_windows]
        if windows[-1][1] < 0:
            raise InputError(f"the new order {request.id!r} is due before the problem's first day")
        return visit.replace(window=None, windows=[window for window in windows if window[1] >= 0])

    return request.replace(
        size=of("size", request.size),
        weight=of("weight", request.weight),
        max_ride_time=of("time", request.max_ride_time),
        amounts={name: of(f"amount {name}", value) for name, value in (request.amounts or {}).items()},
        **{action: moved(visit) for action, visit in visits_by_action(request)},
    )
