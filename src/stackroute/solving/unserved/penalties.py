"""Leaving a request out, stated as a penalty, for the problems that dummy vehicles cannot state."""

from functools import partial

from stackroute.problem import Plan, Problem, Route
from stackroute.problem.route_rules import extra_cost


class Penalties:
    """The problems in which every request that is not on board has a penalty, and the plans of both.

    It has the interface of `DummyVehicles`. Plans are the same in both problems.
    """

    is_exact, least_price = True, 0.0

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def counting_problem(self) -> Problem:
        """Return a problem whose optimum leaves out the fewest requests that have no penalty of their own.

        If the objective takes the vehicles first, it then uses the fewest of those.
        """
        problem = self._problem
        vehicle_price = float(problem.objective == "vehicles-then-cost")
        price = 1 + len(problem.requests) * vehicle_price
        return problem.replace(
            requests=[r.replace(penalty=price if r.penalty is None else 0.0) for r in problem.requests],
            vehicles=[vehicle.with_costs(vehicle_price) for vehicle in problem.vehicles],
            objective="cost",
            route_rules=problem.route_rules and [partial(_without_cost, problem)],
        )

    def priced_problem(self, request_price: float, vehicle_price: float) -> Problem:
        """Return a problem whose plans also pay for each request left out and each vehicle used."""
        problem = self._problem
        return problem.replace(
            requests=[r.replace(penalty=request_price) if r.penalty is None else r for r in problem.requests],
            vehicles=[v.replace(fixed_cost=v.fixed_cost + vehicle_price) for v in problem.vehicles],
            objective="cost",
        )

    def completed(self, plan: Plan) -> Plan:
        """Return `plan` as a plan of those problems."""
        return plan

    def real_part(self, plan: Plan) -> Plan:
        """Return a plan of those problems as one of the original."""
        return plan


def _without_cost(problem: Problem, route: Route) -> float | None:
    return None if extra_cost(problem.route_rules or (), route) is None else 0.0
