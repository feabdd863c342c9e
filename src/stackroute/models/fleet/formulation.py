"""The whole three-index model, and conversions between its points and plans."""

from collections.abc import Sequence

import numpy as np

from stackroute.backends.mip import Values
from stackroute.backends.model import Model
from stackroute.control import StopToken
from stackroute.control.polling import polled
from stackroute.models.fleet.flows import VehicleFlows
from stackroute.models.fleet.graph import FleetGraph, VehiclePath
from stackroute.models.fleet.resources import add_resources
from stackroute.problem import Plan, Problem, Route, Stop


class ThreeIndexModel:
    """The model for the cheapest plan with `fewest_vehicles` to `most_vehicles`."""

    def __init__(
        self, graph: FleetGraph, most_vehicles: int, stop: StopToken, fewest_vehicles: int = 1
    ) -> None:
        self.graph, self.flows = graph, VehicleFlows(graph, most_vehicles, stop)
        self.model = self.flows.model
        self._resources = add_resources(self.flows)
        departures = [(column, 1.0) for column in self.flows.departures()]
        if len(self.flows.vehicles) > most_vehicles:
            self.model.add_row("fleet", departures, upper=most_vehicles)
        # Without this row, the LP would serve every request on subtours, and pay no fixed cost.
        self.model.add_row("least_fleet", departures, lower=fewest_vehicles)

    def reprice(self, *, per_vehicle: float, keep_costs: bool) -> None:
        """Add a cost for each vehicle used, on top of the arcs' costs or in their place."""
        departures = set(self.flows.departures())
        self.model.variables[:] = [
            variable._replace(cost=variable.cost * keep_costs + per_vehicle * (column in departures))
            for column, variable in enumerate(polled(self.model.variables, self.flows.stop))
        ]

    def solution(self, paths: Sequence[VehiclePath]) -> Values:
        """Return a value for every column, given the routes of a legal plan."""
        values = np.zeros(len(self.model.variables))
        values[list(self.flows.columns_of(paths))] = 1
        for resource in self._resources:
            for path in paths:
                resource.fill(values, path)
        return values

    def plan_of(self, paths: Sequence[VehiclePath]) -> Plan:
        """Return the plan with these routes, which must be loadable."""
        n, routes = self.graph.n, []
        for kind, (_, *nodes, _) in paths:
            vehicle, loading = self.graph.kinds[kind].vehicle, self.flows.assigners[kind].load(nodes) or {}
            stops = (
                Stop(
                    self.graph.problem.requests[node % n].id,
                    "pickup" if node < n else "delivery",
                    vehicle.hold[loading[node % n]].id,
                )
                for node in nodes
            )
            routes.append(Route(vehicle.id, tuple(stops)))
        return Plan(tuple(routes))


def annotated_model(problem: Problem) -> Model:
    """Return the model to be written to a file, with notes that explain it.

    A file has one objective, so where vehicles come first, each gets a cost larger than any plan's.
    """
    graph = FleetGraph(problem)
    formulation = ThreeIndexModel(graph, graph.n, StopToken())
    notes = formulation.model.notes
    notes += [
        "stackroute formulation three-index. On its own, this file is a relaxation.",
        "Lazy rows, absent from this file:",
        "  LIFO (4.7), for vehicles with one stack",
        "  infeasible paths (4.14), for several compartments and for incompatible goods",
        "xK_A_B = 1 if vehicle K goes from A to B. pI and dI are the pickup and the delivery of item I.",
        "Times, loads and weights beyond 8192 are shifted and scaled.",
    ]
    if problem.objective == "vehicles-then-cost":
        # More than any plan costs: it enters each stop once, and an end at most once a request.
        dearest = np.max([kind.costs.max(axis=0) for kind in graph.kinds], axis=0)
        premium = float(np.ceil(dearest[: graph.start].sum() + graph.n * dearest[graph.end])) + 1
        formulation.reprice(per_vehicle=premium, keep_costs=True)
        notes.append(f"The objective is the cost plus {premium:.17g} for each vehicle used.")
    notes += [f"item {number}: request {request.id}" for number, request in enumerate(problem.requests, 1)]
    kinds = enumerate(formulation.flows.vehicles, 1)
    notes += [f"vehicle {number}: {graph.kinds[kind].vehicle.id}" for number, kind in kinds]
    return formulation.model
