"""The pricing network of one vehicle type: which arcs and which pairs of requests are possible."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stackroute._core.pricing import has_path_resources
from stackroute.colgen.pricing.hold import PricingHold
from stackroute.colgen.pricing.node_order import arcs_in_order, node_ranks
from stackroute.colgen.pricing.schedule import ScheduleLimits, schedule_limits
from stackroute.colgen.pricing.time_windows import TimeWindows, time_windows
from stackroute.colgen.pricing.travel import TravelMatrices, own_nodes, with_shortest_paths
from stackroute.control import Settings, StopToken
from stackroute.control.polling import poll
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.travel import Flags, Floats, Indices

# Pairing the compartments of two holds tries their permutations.
_MOST_COMPARTMENTS_TO_PERMUTE = 6


@dataclass(frozen=True)
class PricingNetwork:
    """What cpp/pricing reads. Its nodes are the stops, then the vehicle's own start and end.

    Attributes:
        indexed: The problem.
        hold: The vehicle type with its hold.
        times: The travel times and windows.
        schedule: For each direction, the rules that labels keep beside the windows, if there are any.
        distances: The distances, if the vehicle has path resources.
        durations: The travel times without service, if it has path resources.
        travel: `times.travel`, but infinite on the arcs that no route can use.
        ready_late: For each node, the latest start of service plus the longest rehandling and further setup.
        together: Whether request j (column) can be picked up while request i (row) is on board.
        nests: Whether j can come and go while i is on board.
        follows: Whether a path can pick up j some time after it picks up i.
        look_ahead: Whether cargoes that cannot be stowed or delivered in time are dropped.
        subset_dominance: Whether a label may dominate one that has more items on board.
        empty_symmetry: Whether equal compartments are filled in one order.
        dominance_symmetry: Whether equal compartments are compared in any order.
    """

    indexed: IndexedProblem
    hold: PricingHold
    times: TimeWindows
    schedule: tuple[ScheduleLimits, ScheduleLimits] | None
    distances: TravelMatrices | None
    durations: TravelMatrices | None
    travel: Floats
    ready_late: Floats
    together: Flags
    nests: Flags
    follows: Flags
    look_ahead: bool
    subset_dominance: bool
    empty_symmetry: bool
    dominance_symmetry: bool


class NetworkBuilder:
    """Builds the networks of one vehicle type, which may differ in how far their stacks are relaxed.

    Raises:
        Stopped: If a limit comes first.
    """

    def __init__(
        self, indexed: IndexedProblem, hold: PricingHold, settings: Settings, stop: StopToken
    ) -> None:
        self._indexed, self._hold, self._settings, self._stop = indexed, hold, settings, stop
        self._eliminates = supports(Component.ARC_ELIMINATION, indexed.problem)
        vehicle, nodes = hold.vehicle, own_nodes(indexed, hold.vehicle)
        most_moved = min(vehicle.capacity, sum(indexed.size.tolist()))
        self._longest_delay = vehicle.rehandle_time * most_moved if hold.rehandles else 0.0
        self._ranks, self._is_stop = node_ranks(indexed, hold), indexed.is_stop[nodes]
        poll(stop)
        self._times = time_windows(indexed, vehicle, self._longest_delay, stop)
        self._schedule = schedule_limits(indexed, vehicle, self._times)
        self._distances = self._durations = None
        if has_path_resources(vehicle):
            self._distances = with_shortest_paths(
                indexed, indexed.distance(nodes[:, None], nodes, vehicle), stop
            )
            self._durations = with_shortest_paths(
                indexed, indexed.duration(nodes[:, None], nodes, vehicle), stop
            )

    def build(self, hold: PricingHold) -> PricingNetwork:
        """Return the network for the builder's hold or a relaxation of it, after arc elimination."""
        indexed, vehicle, times, settings = self._indexed, hold.vehicle, self._times, self._settings
        n, can_visit, can_ride = indexed.requests, self._can_visit, times.can_span
        j = np.arange(n)
        i = j[:, None]
        servable = np.any([indexed.carried_in(vehicle, part) for part in vehicle.compartments], axis=0)
        servable &= can_visit(j, j + n) & can_ride(j, j + n)
        others = np.outer(servable, servable) & (i != j)
        fit = others & indexed.fit_together(vehicle, i, j)
        if len(vehicle.compartments) == 1:
            fit &= ~indexed.incompatible_requests
        nests = fit & can_visit(i, j, j + n, i + n) & can_ride(i, j, j + n, i + n) & (not hold.one_queue)
        overlaps = fit & can_visit(i, j, i + n, j + n) & can_ride(i, j, i + n) & can_ride(j, i + n, j + n)
        # Routes are LIFO even where pricing relaxes the stack.
        crosses = overlaps & (not self._hold.one_stack)

        usable = np.zeros((2 * n + 2, 2 * n + 2), dtype=bool)
        usable[:n, :n] = nests | crosses
        usable[:n, n:-2] = crosses.T | np.diag(servable)
        usable[n:-2, :n] = others & can_visit(i, i + n, j, j + n)
        usable[n:-2, n:-2] = crosses | nests.T
        usable[-2, :n] = usable[n:-2, -1] = servable
        usable &= arcs_in_order(self._ranks)
        follows = np.ones((n, n), dtype=bool)
        if self._eliminates:
            usable &= times.early[:, None] + times.travel <= times.late
            follows = np.where(i == j, times.can_visit(j, j + n, j), times.can_visit(i, j))
        poll(self._stop)

        ready_late = times.late + (self._schedule[0].setup if self._schedule else 0.0)
        ready_late[n:-2] += self._longest_delay
        look_ahead = settings.uses("look-ahead") and self._eliminates
        sorted_holds = settings.uses("dominance-symmetry")
        few = len(vehicle.compartments) <= _MOST_COMPARTMENTS_TO_PERMUTE
        # Leaving out a delivery must not make a route longer by any measure.
        metric = all(each.metric for each in (times, self._distances, self._durations) if each is not None)
        plain = vehicle.schedule is None and bool(self._is_stop[:-2].all())
        return PricingNetwork(
            indexed=indexed,
            hold=hold,
            times=times,
            schedule=self._schedule,
            distances=self._distances,
            durations=self._durations,
            travel=np.where(usable, times.travel, np.inf),
            ready_late=ready_late,
            together=(nests if hold.one_stack else nests | overlaps) if look_ahead else fit,
            nests=nests if look_ahead else fit,
            follows=follows,
            look_ahead=look_ahead,
            subset_dominance=metric and plain and not hold.rehandles,
            empty_symmetry=settings.uses("empty-symmetry") and (sorted_holds or few),
            dominance_symmetry=sorted_holds,
        )

    def _can_visit(self, *stops: Indices) -> Flags:
        """Return whether the windows and the route limits allow these stops in this order."""
        poll(self._stop)
        if not self._eliminates:
            return np.asarray(True)
        route: list[Indices | int] = [self._indexed.stops, *stops, self._indexed.stops + 1]
        possible = self._times.can_visit(*route) & self._times.can_span(*route)
        for tail, head in pairwise(stops):
            possible = possible & (self._ranks[tail] <= self._ranks[head])
        if self._distances is not None and self._durations is not None:
            distance = sum(self._distances.shortest[tail, head] for tail, head in pairwise(route))
            driving = sum(self._durations.shortest[tail, head] for tail, head in pairwise(route))
            count = sum(self._is_stop[node].astype(int) for node in stops)
            for rule in self._hold.vehicle.route_limits:
                used = rule.per_distance * distance + rule.per_driving * driving + rule.per_stop * count
                possible = possible & (used <= rule.limit)
        return possible
