"""The compiled searches of each kind of vehicle."""

from dataclasses import dataclass

from stackroute._core.pricing import Graph, Pricer
from stackroute.colgen.layout import Layout, Path
from stackroute.colgen.limits import Stopped
from stackroute.colgen.pricing.hold import Hold, vehicle_hold
from stackroute.colgen.pricing.network import PricingNetwork, build_network, longest_delay
from stackroute.colgen.pricing.time_windows import has_deadlines, vehicle_times
from stackroute.control import Settings, StopToken
from stackroute.control.polling import poll
from stackroute.problem import Route, Stop

Graphs = tuple[Graph | None, ...]
"""For each kind of vehicle, the hold graph if it is written out."""

_DEFAULT_KAPPA = 2


@dataclass(frozen=True)
class Subproblem:
    """`pricer` may relax the stacks, and leave them to the master. `loader` never does."""

    hold: Hold
    network: PricingNetwork
    pricer: Pricer
    loader: Pricer


class Subproblems:
    def __init__(self, layout: Layout, settings: Settings, stop: StopToken) -> None:
        self.layout, self._stop = layout, stop
        self.kinds = [self._kind(index, settings) for index in range(len(layout.vehicles))]
        self.relaxed = any(kind.pricer is not kind.loader for kind in self.kinds)

    def route(self, path: Path) -> Route | None:
        """The path with a loading, if it has one."""
        layout = self.layout
        index, n = layout.kind(path), layout.requests
        kind, requests = self.kinds[index], layout.problem.requests
        stowings = kind.loader.load(layout.local(path), True, self._stop)
        if stowings is None:
            raise Stopped
        stops = []
        for node, stowing in zip(path[1:-1], stowings[1:-1], strict=bool(stowings)):
            compartment = kind.hold.used[stowing.compartment]
            chosen = compartment.access == "rehandle-preventive" and kind.hold.rehandles
            moved = tuple(requests[item].id for item in stowing.rehandled) if chosen else None
            stops.append(
                Stop(requests[node % n].id, "pickup" if node < n else "delivery", compartment.id, None, moved)
            )
        return Route(layout.vehicles[index].id, tuple(stops)) if stops else None

    def can_load(self, segment: Path) -> bool:
        """Whether some vehicle may be able to make these stops one right after the other."""
        return any(kind.loader.load(segment, False, self._stop) != [] for kind in self.kinds)

    def _kind(self, index: int, settings: Settings) -> Subproblem:
        layout, problem = self.layout, self.layout.problem
        hold = vehicle_hold(problem, layout.vehicles[index], timed=has_deadlines(layout, index))
        times = (
            None if self._stop.stopped() else vehicle_times(layout, index, longest_delay(hold), self._stop)
        )
        if times is None:
            raise Stopped

        def network_for(rules: Hold) -> PricingNetwork:
            first, stop = problem.pickups_first, self._stop
            network = build_network(
                rules, times, settings, pickups_first=first, one_stack=hold.ordered, stop=stop
            )
            poll(stop)
            return network

        network = network_for(hold)
        loader = Pricer(network)
        kappa = _DEFAULT_KAPPA if settings.kappa is None else settings.kappa
        relaxed = hold.relaxed(0 if settings.loading_in == "master" else min(kappa, layout.requests))
        if settings.loading_in == "pricing" or relaxed.compartments == hold.compartments:
            return Subproblem(hold, network, loader, loader)
        network = network_for(relaxed)
        return Subproblem(hold, network, Pricer(network), loader)
