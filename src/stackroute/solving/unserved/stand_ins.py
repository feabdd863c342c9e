"""Leaving a request out, stated as a vehicle that carries only that request, for a price.

The result is an ordinary problem, so the exact methods prove it with every rule intact.
"""

import dataclasses

import numpy as np

from stackroute.problem import Compartment, Plan, Problem, Request, Route, Stop, Vehicle, with_tolerance


class StandIns:
    """`is_exact` is false if some request has no stand-in, since it is late on the direct road."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._prefix = "?" * (1 + max(len(vehicle.id) for vehicle in problem.vehicles))
        self._trips = {request.id: self._trip(request) for request in problem.requests}
        self.is_exact = None not in self._trips.values()
        self.least_price = max((trip or 0.0 for trip in self._trips.values()), default=0.0)

    def _trip(self, request: Request) -> float | None:
        """The distance that its stand-in drives."""
        problem, time = self._problem, 0.0
        places = [problem.location_index[visit.location] for visit in (request.pickup, request.delivery)]
        for visit, leg in zip(
            (request.pickup, request.delivery), problem.duration(places[0], places), strict=True
        ):
            early, late = visit.window or (0.0, None)
            time = max(time + leg, early)
            if time > with_tolerance(late):
                return None
            time += visit.service
        return float(problem.distance(places[0], places).sum())

    def priced(self, request_price: float, vehicle_price: float, *, costless: bool = False) -> Problem:
        """A plan pays for each request left out and each vehicle used; if `costless`, for nothing else."""
        problem = self._problem
        fleet = [
            self._with_own_goods(vehicle).replace(
                fixed_cost=vehicle_price + (0 if costless else vehicle.fixed_cost)
            )
            for vehicle in problem.vehicles
        ]
        fleet += [
            Vehicle(
                self._prefix + request.id,
                request.pickup.location,
                end=None,
                count=1,
                fixed_cost=request_price - (0 if costless else trip),
                compartments=(Compartment("hold", accepts=(request.id,)),),
            )
            for request in problem.requests
            if (trip := self._trips[request.id]) is not None
        ]
        clashes = {*problem.incompatible, *(pair[::-1] for pair in problem.incompatible)}
        pairs = ((one, other) for at, one in enumerate(problem.requests) for other in problem.requests[:at])
        priced = problem.replace(
            requests=[request.replace(goods=request.id) for request in problem.requests],
            vehicles=fleet,
            incompatible=[(one.id, other.id) for one, other in pairs if (one.goods, other.goods) in clashes],
            objective="cost",
        )
        if not costless:
            return priced
        places = np.arange(len(problem.locations))
        durations = problem.duration(places[:, None], places)
        return priced.replace(distances=np.zeros_like(durations), durations=durations, speed=None)

    def _with_own_goods(self, vehicle: Vehicle) -> Vehicle:
        """Each request becomes its own kind of goods, which is how a stand-in knows it."""

        def ids(accepts: tuple[str, ...] | None) -> list[str] | None:
            return None if accepts is None else [r.id for r in self._problem.requests if r.goods in accepts]

        return vehicle.replace(
            compartments=[part.replace(accepts=ids(part.accepts)) for part in vehicle.compartments]
        )

    def completed(self, plan: Plan) -> Plan | None:
        """`plan` with a stand-in for each request that it leaves out, if they all have one."""
        if any(self._trips[name] is None for name in plan.unserved):
            return None
        stand_ins = (
            Route(self._prefix + name, (Stop(name, "pickup"), Stop(name, "delivery")))
            for name in plan.unserved
        )
        return dataclasses.replace(plan, routes=(*plan.routes, *stand_ins), unserved=())

    def real_part(self, plan: Plan) -> Plan:
        return Plan(tuple(route for route in plan.routes if not str(route.vehicle).startswith(self._prefix)))
