"""Running branch-and-price, and holding what it says against the exhaustive solver."""

import functools
import math

from stackroute.checker import inspect_plan
from stackroute.colgen import branch_and_price
from stackroute.control import Run, Settings, StopToken
from stackroute.control.settings import TECHNIQUES
from tests.support.exhaustive import exhaustive_optimum

# The heuristic's plan would hide a lost route, and listing routes would spare the tree its work.
BARE = ("heuristic", "route-enumeration")


@functools.cache
def case(generator, *arguments):
    """A problem and its optimum, which several tests share."""
    problem = generator(*arguments)
    return problem, exhaustive_optimum(problem)


def run_search(problem, stop=None, report=lambda progress: None, **settings):
    settings = Settings(**{"without": BARE, "iterations": 3, **settings})
    return branch_and_price(problem, Run(settings, stop or StopToken(), report=report))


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
    return None


def assert_optimal(problem, optimum, **settings):
    """Returns the statistics."""
    outcome = run_search(problem, **settings)
    fault = disagreement(problem, outcome, optimum)
    assert fault is None, f"{fault}, with {settings}"
    return outcome.statistics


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
