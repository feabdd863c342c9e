"""Running branch-and-price, and holding what it says against the exhaustive solver."""

import functools
import math

from stackroute.checker import inspect_plan
from stackroute.colgen import branch_and_price
from stackroute.colgen.pricing import beam_control, oracle
from stackroute.control import Run, Settings, StopToken
from stackroute.control.settings import TECHNIQUES
from stackroute.problem import Plan, Route, Stop
from tests.support.exhaustive import Optimum, best_of, optima_by_vehicles
from tests.support.fleet_problems import fleet_problem

# The heuristic's plan would hide a lost route, and listing routes would spare the tree its work.
BARE = ("heuristic", "route-enumeration")


@functools.cache
def case_by_vehicles(generator, *arguments):
    """A problem and its optimum for each number of vehicles, which several tests share."""
    problem = generator(*arguments)
    return problem, optima_by_vehicles(problem)


def case(generator, *arguments):
    problem, optima = case_by_vehicles(generator, *arguments)
    return problem, best_of(problem, optima)


def priced_case(seed, hold, objective, fixed_cost):
    """A `fleet_problem` with another objective and fixed cost, and its optima, without a new search."""
    problem, optima = case_by_vehicles(fleet_problem, seed, hold)
    (vehicle,) = problem.vehicles
    extra = fixed_cost - vehicle.fixed_cost
    problem = problem.replace(objective=objective, vehicles=[vehicle.replace(fixed_cost=fixed_cost)])
    return problem, [Optimum(vehicles, cost + vehicles * extra) for vehicles, cost in optima]


def one_route_each(problem):
    """A poor plan for a problem from `fleet_problem`, or None if it is not legal."""
    routes = [
        Route(problem.vehicles[0].id, (Stop(request.id, "pickup"), Stop(request.id, "delivery")))
        for request in problem.requests
    ]
    verdict = inspect_plan(problem, Plan(tuple(routes)))
    return None if verdict.violations else verdict.plan


def assert_bound_holds(problem, optima, bound, vehicles):
    """With vehicles first, a bound is for the plans with as many `vehicles` as the best, if there is one."""
    costs = [each.cost for each in optima if problem.objective == "cost" or vehicles in (None, each.vehicles)]
    if bound is not None and costs:
        assert bound <= min(costs) + 1e-9 + 4 * math.ulp(bound)


def run_search(problem, stop=None, report=lambda progress: None, start=None, **settings):
    settings = Settings(**{"without": BARE, "iterations": 3, **settings})
    return branch_and_price(problem, Run(settings, stop or StopToken(), start, report))


def disagreement(problem, outcome, optimum):
    """What is wrong with an outcome that should be proved, or None."""
    if not outcome.proved:
        return f"stopped by {outcome.stopped_by}"
    if outcome.plan is None:
        return optimum and f"called infeasible, but has {optimum}"
    verdict = inspect_plan(problem, outcome.plan)
    if verdict.violations:
        return f"illegal plan: {verdict.violations[0]}"
    if optimum is None:
        return "a legal plan that the exhaustive solver misses"
    fewest = problem.objective == "cost" or verdict.vehicles == optimum.vehicles
    if not fewest or not math.isclose(verdict.cost, optimum.cost, rel_tol=1e-9):
        return f"{verdict.vehicles} vehicles at {verdict.cost}, not {optimum}"
    if not math.isclose(outcome.bound, optimum.cost, rel_tol=1e-9):
        return f"the proof's own value is {outcome.bound}, not {optimum.cost}"
    if problem.objective != "cost" and outcome.vehicles_bound != optimum.vehicles:
        return f"the proof's own vehicles are {outcome.vehicles_bound}, not {optimum.vehicles}"
    return None


def assert_optimal(problem, optimum, **settings):
    """Returns the statistics."""
    outcome = run_search(problem, **settings)
    fault = disagreement(problem, outcome, optimum)
    assert fault is None, f"{fault}, with {settings}"
    return outcome.statistics


def meet_half_way(monkeypatch):
    """Makes every pricing exact and bidirectional, as otherwise only those of a hard problem are."""
    monkeypatch.setattr(oracle, "_LABELS_WORTH_HALVING", -1)
    monkeypatch.setattr(oracle, "EXACT", 0)
    monkeypatch.setattr(beam_control, "EXACT", 0)


def random_settings(rng):
    without = [name for name in TECHNIQUES if rng.random() < (0.7 if name in BARE else 0.2)]
    return {
        "without": without or "none",
        "paths": rng.choice(["elementary", "ng", "cyclic"]),
        "ng_size": rng.choice([1, 2, 10]),
        "loading_in": rng.choice(["pricing", "pricing", "master", "hybrid"]),
        "kappa": rng.choice([1, 2, 3]),
        "cuts": rng.choice(["all", "none"]),
        "threads": rng.choice([1, 2]),
    }
