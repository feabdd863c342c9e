"""One seed of the differential run: no two methods disagree, and no bound exceeds a plan's cost."""

import math
import random
import traceback
import warnings
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from stackroute import heuristics, solve
from stackroute.checker import inspect_plan
from stackroute.control import Progress, Run, Settings, StopToken
from stackroute.problem import Result
from stackroute.problem.features import features_of
from tests.support.contenders import CONTENDERS, Contender, cpu_seconds
from tests.support.exhaustive import PLAIN_FEATURES, Optimum, best_of, partial_optimum
from tests.support.extremes import matrices, with_costs
from tests.support.trials import mode_of, trial

# docs/correctness.md states both.
RESOLUTION, WHOLE_COSTS_BELOW = 1e-8, 1e11

# About the milliseconds of a run with four requests, and the factor for each further request.
_METHOD_COSTS = {
    "M1": (40, 3),
    "M2": (50, 3),
    "M3": (18, 2),
    "three-index": (130, 4),
    "branch-and-price": (18, 1.3),
    "hold search": (14, 1.3),
    "double tour": (2, 1.2),
}
# Without callbacks, a model with a weak relaxation is solved again and again.
_SLOW_PAIRS = {("three-index", "highs"): 5, ("three-index", "pulp"): 3}
_PULP_FACTOR, _PROCESS_START = 4, 200
# Each pair that accepts a problem gets so many milliseconds on average, or else the least share.
_ALLOWANCE, _LONGEST_RUN, _LEAST_SHARE = 1.2, 400, 0.035
# The few runs that take longer are stopped, and then test their bounds.
_CPU_SECONDS, _SECONDS = 0.3, 6.0
_STOPPED_SHARE = 0.25
_UNTIMED_SECONDS = 600.0


class Entry(NamedTuple):
    """One run, and words that tell it from the others of its seed."""

    label: str
    result: Result
    reports: list[Progress]


class Findings(NamedTuple):
    """`counts` has the keys (row, column) of the script's tables."""

    counts: Counter
    faults: list[str]


def examine(seed, mode=None, effort=1.0, contenders=None, *, timed=True):
    """`effort` multiplies each pair's chance and its time. Named `contenders` all run, if they accept.

    Unless it is `timed`, no clock ends a run, and one that is stopped early stops at a certain report.
    """
    rng, found, entries = random.Random(f"runs {seed}"), Findings(Counter(), []), []
    try:
        case = trial(seed, mode)
        start = _decent_plan(case.problem, seed)
    except Exception as error:
        return Findings(Counter(), [f"the reference or the start: raises {described(error)}"])
    able = [each for each in contenders or CONTENDERS if each.accepts(case.problem)]
    for contender in able if contenders else _drawn(able, len(case.problem.requests), effort, rng):
        began = cpu_seconds()
        own_rng = random.Random(f"{contender} {seed}")
        entries += _runs(contender, case.problem, start, own_rng, effort if timed else None, found)
        found.counts[str(contender), "CPU seconds"] += cpu_seconds() - began
    found.faults.extend(contradictions(case.problem, case.optima, entries))
    if not contenders and case.source == "the exhaustive solver" and (not case.optima or rng.random() < 0.1):
        found.faults.extend(
            partial_faults(case.problem, rng, found.counts, effort * _SECONDS if timed else None)
        )
    has_plan = any(entry.result.plan for entry in entries)
    found.counts.update(
        ("problems", what)
        for what in ("in all", "with a plan" if has_plan else "without a plan", f"held against {case.source}")
    )
    found.counts["modes", mode or mode_of(seed)] += 1
    return found


def partial_faults(problem, rng, counts, seconds):
    """What a solve with `allow_unserved` claims, and the exhaustive solver refutes."""
    keywords = {"seed": rng.randrange(1000), "iterations": rng.choice([0, 1, 20])}
    label = f"allow_unserved with {keywords}"
    try:
        with warnings_as_errors():
            result = solve(problem, allow_unserved=True, time_limit=seconds, **keywords)
    except Exception as error:
        yield f"{label}: raises {described(error)}"
        return
    if (best := partial_optimum(problem)) is None or result.plan is None:
        # Only goods on board can leave a problem without any partial plan.
        if result.plan or (best and result.status == "infeasible"):
            yield f"{label}: is {result.status}, but the optimum should be {best}"
        return
    missing = sum(request.id in result.unserved for request in problem.required_requests)
    own = (missing, result.vehicles * (problem.objective != "cost"), result.cost)
    counts.update(("allow_unserved", what) for what in ["runs", *["proved"] * (result.status == "optimal")])
    slack = RESOLUTION * best[2]
    if inspect_plan(problem, result.plan, allow_unserved=True).violations or own < (
        *best[:2],
        best[2] - slack,
    ):
        yield f"{label}: has a plan with {own}, but the optimum should be {best}"
    if result.status == "optimal" and own > (*best[:2], best[2] + slack):
        yield f"{label}: proves {own}, but there is {best}"
    if any("no plan serves more" in reason for reason in result.reasons) and own[0] > best[0]:
        yield f"{label}: proves that {own[0]} requests are left out, but there is {best}"
    if result.bound is not None and own[:2] == best[:2] and result.bound > best[2] + slack:
        yield f"{label}: its bound of {result.bound} exceeds {best}"


def _drawn(able, requests, effort, rng):
    """`auto`, a quick rival for it, and each of the others so often that all take about the same time."""

    def cost(contender):
        at_four, growth = _METHOD_COSTS[contender.method]
        slow = _SLOW_PAIRS.get((contender.method, contender.backend), 1)
        family, _, solver = (contender.backend or "").partition(":")
        slow *= _PULP_FACTOR if family == "pulp" else 1
        return at_four * growth ** (requests - 4) * slow + (_PROCESS_START if solver else 0)

    costs = {each: cost(each) for each in able if each.method != "auto"}
    (rival,) = rng.choices(list(costs), [1 / max(each, 10) ** 2 for each in costs.values()])
    affordable = (each for each in costs if costs[each] <= effort * _LONGEST_RUN)
    lucky = (
        each for each in affordable if rng.random() < effort * max(_ALLOWANCE / costs[each], _LEAST_SHARE)
    )
    return list(dict.fromkeys([Contender("auto"), rival, *lucky]))


def _decent_plan(problem, seed):
    """Good for blurred costs. A start just above the optimum is the hardest test of pruning."""
    distances = matrices(problem)[0]
    blurred = with_costs(problem, distances * np.random.default_rng(seed).uniform(0.4, 1.6, distances.shape))
    run = Run(Settings(iterations=1), StopToken(_UNTIMED_SECONDS))
    plan = heuristics.ruin_and_recreate(blurred, run, partitioning=False).plan
    verdict = plan and inspect_plan(problem, plan)
    return verdict.plan if verdict and not verdict.violations else None


def _runs(contender, problem, start, rng, effort, found):
    """A run to the end and, at times, the same run stopped early. Without an `effort` it is not timed."""
    keywords = contender.settings(rng if rng.random() < 0.7 else None)
    if contender.method == "branch-and-price":
        keywords.setdefault("without", ["heuristic"])
    start = start if contender.method != "auto" and rng.random() < 0.5 else None
    label = f"{contender} with {keywords}" + (", from a start" if start else "")

    def attempt(label, **limits):
        try:
            with warnings_as_errors():
                return [Entry(label, *contender.run(problem, keywords, start, **limits))]
        except Exception as error:
            found.faults.append(f"{label}: raises {described(error)}")
            return []

    limits = {"seconds": _UNTIMED_SECONDS}
    if effort is not None:
        limits = {"cpu": effort * _CPU_SECONDS, "seconds": effort * _SECONDS}
    entries = attempt(label, **limits)
    for _, result, reports in entries[:1]:
        had_help = contender.method == "auto" or (
            contender.method == "branch-and-price" and "heuristic" not in keywords["without"]
        )
        is_own = (
            result.plan and not had_help and (not start or inspect_plan(problem, start).cost != result.cost)
        )
        tally = {
            "runs": True,
            "proved": result.status in ("optimal", "infeasible"),
            "found the plan": is_own,
            "branched": result.statistics.get("nodes", 0) > 1,
        }
        needs_clock = contender.method == "auto" or not reports
        if rng.random() < _STOPPED_SHARE and (effort is not None or not needs_clock):
            by_clock = needs_clock or (rng.random() < 0.4 and effort is not None)
            limit = {"seconds": rng.random() * result.seconds}
            limit = limit if by_clock else {"reports": rng.randint(1, len(reports))}
            entries += attempt(f"{label}, stopped after {limit}", **limit)
            tally["stopped early"] = entries[-1].result.status in ("feasible", "unknown")
        found.counts.update((str(contender), column) for column, holds in tally.items() if holds)
    return entries


@contextmanager
def warnings_as_errors():
    with warnings.catch_warnings(action="error"):
        # The collector raises these when it pleases, for objects that anyone may have left.
        warnings.simplefilter("ignore", ResourceWarning)
        yield


def described(error):
    frames = traceback.extract_tb(error.__traceback__)
    last = next((frame for frame in reversed(frames) if "stackroute" in frame.filename), frames[-1])
    return f"{error!r} at {'/'.join(Path(last.filename).parts[-2:])}:{last.lineno}"


def contradictions(problem, optima, entries):
    """Each claim of the entries that a checked plan refutes, or `optima` unless that is `None`."""
    plans = [Optimum(entry.result.vehicles, entry.result.cost) for entry in entries if entry.result.plan]
    known = plans + (optima or [])
    best, vehicles_first = best_of(problem, known), problem.objective != "cost"
    amounts = np.append(matrices(problem)[0], [vehicle.fixed_cost for vehicle in problem.vehicles])
    whole = np.all(amounts == np.rint(amounts)) and features_of(problem) <= PLAIN_FEATURES

    def exceeds(value, cost):
        return value > cost + (1e-3 if whole and cost < WHOLE_COSTS_BELOW else RESOLUTION * cost)

    def is_worse(one, other):
        if vehicles_first and one.vehicles != other.vehicles:
            return one.vehicles > other.vehicles
        return exceeds(one.cost, other.cost)

    for label, result, reports in entries:
        own = Optimum(result.vehicles, result.cost)
        if result.plan and optima is not None and (not optima or is_worse(best_of(problem, optima), own)):
            yield f"{label}: has a plan with {own}, but the optimum should be {best_of(problem, optima)}"
        if best is None:
            continue
        if result.status == "infeasible" or (result.status == "optimal" and is_worse(own, best)):
            yield f"{label}: proves {result.status} {own}, but there is {best}"
        if (result.vehicles_bound or 0) > best.vehicles:
            yield f"{label}: proves that it takes {result.vehicles_bound} vehicles, but there is {best}"
        for name, bound, vehicles in _bounds(result, reports):
            rivals = (
                one for one in known if not vehicles_first or one.vehicles == (vehicles or best.vehicles)
            )
            if exceeds(bound, cost := min((one.cost for one in rivals), default=math.inf)):
                yield f"{label}: its {name} of {bound} exceeds a plan that costs {cost}"
                break


def _bounds(result, reports):
    """Each bound, and the vehicles of the plan that it goes with."""
    found = [
        ("bound", result.bound, result.vehicles),
        ("root bound", result.statistics.get("root_bound"), result.vehicles),
        *(("reported bound", each.bound, each.vehicles) for each in reports),
        *(("bound in the history", each.bound, each.vehicles) for each in result.history),
    ]
    return [each for each in found if each[1] is not None]
