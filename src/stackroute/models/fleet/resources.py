"""The resources that build up along a route: load (4.8)-(4.9), time (4.10)-(4.12), weight and position.

One vehicle visits each stop, so the vehicles share one variable a stop. These rows may let a route pass by a
solver's tolerance, which the lazy rows then cut off.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise, repeat

import numpy as np

from stackroute.backends.mip import Values
from stackroute.control.polling import polled
from stackroute.models._grid import grid_step
from stackroute.models.fleet.flows import Arc, VehicleFlows
from stackroute.models.fleet.graph import VehiclePath
from stackroute.problem import Vehicle, with_tolerance
from stackroute.problem.travel import Floats

# A resource whose values span more than this is scaled down to it, which limits every big M.
_WIDEST_RANGE = 2.0**13
_NEGLIGIBLE = 1e-5
# Scaling down can bring a violation within a solver's tolerance, so scaled values are rounded to this step
# for every solver, as in `models/_grid.py`.
_FINE_STEP = 2.0**-5
# Sums of larger numbers may overflow, so the lazy rows alone look after them.
_HUGE = 1e300


class ResourceVariables:
    """A variable at each stop, which grows by at least `steps[i, j]` along an arc that is used.

    Arguments are in the problem's units. The model's are shifted and scaled to keep every big M modest.

    Args:
        flows: The arc variables, to whose model the rows are added.
        name: The prefix of the variables and rows.
        lower: The least value at each stop.
        upper: The greatest value at each stop.
        steps: The growth along each arc between stops.
    """

    def __init__(self, flows: VehicleFlows, name: str, lower: Floats, upper: Floats, steps: Floats) -> None:
        self._flows, self._name = flows, name
        self._origin = float(lower.min()) if lower.min() > _WIDEST_RANGE else 0.0
        extent = float(max(upper.max(), lower.max())) - self._origin
        span = max(extent, _WIDEST_RANGE)
        self._scale = 2.0 ** math.floor(math.log2(_WIDEST_RANGE / span))
        self._steps = np.minimum(steps, 2 * span) * self._scale
        self._grid = _FINE_STEP if self._scale < 1 else None
        if flows.graph.on_grid:
            self._grid = grid_step(extent * self._scale)
        if self._grid:
            self._steps = np.floor(self._steps / self._grid) * self._grid
        self._lower = [self._scaled(value) for value in lower.tolist()]
        self._upper = [
            max(self._limit(value), low) for value, low in zip(upper.tolist(), self._lower, strict=True)
        ]
        self._first: dict[tuple[int, int], float] = {}
        self._gaps: dict[int, tuple[int, float]] = {}  # by delivery: its pickup's column, and the least gap
        graph = flows.graph
        self._columns = [
            flows.model.add_continuous(f"{name}_{graph.name(i)}", self._lower[i], self._upper[i])
            for i in graph.stops
        ]
        self._link_stops()

    def _scaled(self, value: float) -> float:
        return self._rounded_down((value - self._origin) * self._scale)

    def _rounded_down(self, least: float) -> float:
        return float(np.floor(least / self._grid)) * self._grid if self._grid else least

    def _limit(self, value: float) -> float:
        """Return a scaled limit with the problem's tolerance, unless that is far below the solver's."""
        return -self._rounded_down(-round((with_tolerance(value) - self._origin) * self._scale, 8))

    def _link_stops(self) -> None:
        flows, graph = self._flows, self._flows.graph
        users: dict[Arc, list[int]] = defaultdict(list)
        for x in flows.x:
            flows.poll()
            for arc, column in x.items():
                users[arc].append(column)
        for (i, j), columns in polled(users.items(), flows.stop):
            if i == graph.start or j == graph.end:
                continue
            big = self._upper[i] + float(self._steps[i, j]) - self._lower[j]
            if big > _NEGLIGIBLE:
                terms = [(self._columns[j], 1.0), (self._columns[i], -1.0), *zip(columns, repeat(-big))]
                name = f"{self._name}_{graph.name(i)}_{graph.name(j)}"
                flows.model.add_row(name, terms, lower=self._lower[j] - self._upper[i])

    def precede(self, item: int, gap: float) -> None:
        """Require the value at an item's delivery to exceed that at its pickup by at least `gap`."""
        pickup, delivery = self._columns[item], self._columns[self._flows.graph.n + item]
        least = self._rounded_down(min(gap * self._scale, 2 * _WIDEST_RANGE))
        self._gaps[self._flows.graph.n + item] = pickup, least
        self._flows.model.add_row(f"{self._name}_gap_{item + 1}", [(delivery, 1), (pickup, -1)], lower=least)

    def start_at(self, stop: int, values: Sequence[float]) -> None:
        """Set the least value for each kind of vehicle whose route begins with `stop`."""
        flows, terms = self._flows, []
        for kind, x in zip(flows.vehicles, flows.x, strict=True):
            self._first[kind, stop] = least = min(self._scaled(values[kind]), self._upper[stop] + 1)
            if (flows.graph.start, stop) in x and least > self._lower[stop] + _NEGLIGIBLE:
                terms.append((x[flows.graph.start, stop], self._lower[stop] - least))
        if terms:
            name = f"{self._name}_first_{flows.graph.name(stop)}"
            flows.model.add_row(name, [(self._columns[stop], 1.0), *terms], lower=self._lower[stop])

    def cap(self, stop: int, limits: Sequence[float], *, if_last: bool = False) -> None:
        """Limit the value for each kind of vehicle that visits `stop`, or that ends its route there."""
        self._flows.poll()
        flows, terms = self._flows, []
        for kind, x, leaving in zip(flows.vehicles, flows.x, flows.leaving, strict=True):
            cut = self._upper[stop] - max(self._limit(limits[kind]), self._lower[stop] - 1)
            if cut > _NEGLIGIBLE and leaving[stop]:
                terms += [(c, cut) for c in ([x[stop, flows.graph.end]] if if_last else leaving[stop])]
        if terms:
            name = f"{self._name}_limit_{flows.graph.name(stop)}"
            flows.model.add_row(name, [(self._columns[stop], 1.0), *terms], upper=self._upper[stop])

    def fill(self, values: Values, path: VehiclePath) -> None:
        """Write the least values along a legal route."""
        value = -math.inf
        for i, j in pairwise(path.nodes[:-1]):
            is_first = i == self._flows.graph.start
            reached = self._first.get((path.kind, j), -math.inf) if is_first else value + self._steps[i, j]
            if j in self._gaps:  # on a grid, the steps between may add up to less
                pickup, gap = self._gaps[j]
                reached = max(reached, values[pickup] + gap)
            values[self._columns[j]] = value = min(max(reached, self._lower[j]), self._upper[j])


def add_resources(flows: VehicleFlows) -> list[ResourceVariables]:
    """Add each resource that can bind in this problem to the model, and return them."""
    requests, vehicles = flows.graph.problem.requests, [kind.vehicle for kind in flows.graph.kinds]
    weight_limits = [kind.weight_limit for kind in flows.graph.kinds]
    found = (
        _position(flows),
        _time(flows),
        _cargo(flows, "load", [request.size for request in requests], list(map(_total_capacity, vehicles))),
        _cargo(flows, "weight", [request.weight for request in requests], weight_limits),
    )
    return [resource for resource in found if resource is not None]


def _total_capacity(vehicle: Vehicle) -> float:
    compartments = sum(math.inf if part.capacity is None else part.capacity for part in vehicle.hold)
    return compartments if vehicle.capacity is None else min(compartments, vehicle.capacity)


def _position(flows: VehicleFlows) -> ResourceVariables:
    """Add each stop's position. Time alone allows cycles where stops and legs take none."""
    count = len(flows.graph.stops)
    position = ResourceVariables(
        flows, "position", np.ones(count), np.full(count, count), np.ones((count, count))
    )
    for item in range(flows.graph.n):
        position.precede(item, 1)
    return position


def _cargo(
    flows: VehicleFlows, name: str, amounts: list[float], limits: list[float]
) -> ResourceVariables | None:
    if not min(limits) < sum(amounts) < _HUGE:
        return None
    most = min(sum(amounts), max(limits))
    changes = np.array([*amounts, *(-amount for amount in amounts)])
    steps = np.tile(changes, (len(changes), 1))
    cargo = ResourceVariables(flows, name, np.maximum(changes, 0), most + np.minimum(changes, 0), steps)
    for item in range(len(amounts)):
        cargo.cap(item, limits)
    return cargo


def _time(flows: VehicleFlows) -> ResourceVariables | None:
    graph, kinds = flows.graph, flows.graph.kinds
    if min(*graph.closes, *(kind.due for kind in kinds)) == math.inf:
        return None
    if max(*graph.opens, *graph.service, *(max(kind.leaves, kind.times.max()) for kind in kinds)) > _HUGE:
        return None
    steps = kinds[0].times[: graph.start, : graph.start] + np.array(graph.service)[:, None]
    arrivals = np.array([kind.leaves + kind.times[graph.start, : graph.start] for kind in kinds])
    # No stop of a route that never waits without need starts later than this.
    horizon = max(*graph.opens, arrivals.max()) + steps.max(axis=1).sum()
    upper = np.minimum(graph.closes, min(horizon, max(kind.due for kind in kinds)))
    time = ResourceVariables(
        flows, "time", np.maximum(graph.opens, min(kind.leaves for kind in kinds)), upper, steps
    )
    # (4.12) with the quickest way, which need not be the direct one.
    quickest = steps
    for via in graph.stops:
        quickest = np.minimum(quickest, quickest[:, [via]] + quickest[via])
    for pickup in range(graph.n):
        last = graph.n + pickup
        time.precede(pickup, float(quickest[pickup, last]))
        time.start_at(pickup, arrivals[:, pickup].tolist())
        latest = [
            with_tolerance(kind.due) - float(kind.times[last, graph.end]) - graph.service[last]
            for kind in kinds
        ]
        time.cap(last, latest, if_last=True)
    return time
