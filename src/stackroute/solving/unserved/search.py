"""Serving as many requests as possible, and among such plans following the problem's objective."""

import dataclasses

from stackroute import heuristics
from stackroute.checker import Verdict, inspect_plan
from stackroute.control import Outcome, Progress, Run, StopToken
from stackroute.errors import InternalError, UnsupportedError
from stackroute.heuristics.fullest_plan import fullest_plan
from stackroute.problem import Plan, Problem, Result
from stackroute.problem.features import Component, supports
from stackroute.problem.subset import with_requests
from stackroute.solving.reasons import impossible_requests, solve_or_explain
from stackroute.solving.reasons.explanation import Solver
from stackroute.solving.results import build_result, require_consistent, require_legal
from stackroute.solving.trivial_plan import trivial_plan
from stackroute.solving.unserved.dummy_vehicles import DummyVehicles
from stackroute.solving.unserved.penalties import Penalties

# Beyond this many requests no proof is tried, and the requests served are chosen before the cost is lowered.
_MOST_REQUESTS_TO_PROVE = 100
# Prices that are this many times the cost would drown it in the solvers' tolerances.
_LARGEST_PRICE_RATIO = 1e4
# The shares of the remaining time for finding reasons, for the heuristic, and for proving the count.
_REASONS_SHARE, _FILLING_SHARE, _COUNTING_SHARE = 0.2, 0.4, 0.5


def serve_most(problem: Problem, run: Run, solver: Solver) -> Result:
    """Return a result whose plan serves as many requests as it can, and lists the others as unserved.

    Args:
        problem: The problem.
        run: The settings and limits. Its starting plan may be partial.
        solver: Runs the method on a problem, and returns its name and its outcome.
    """
    impossible = impossible_requests(problem, _part_of(run.stop, _REASONS_SHARE))
    on_board = {item.request for vehicle in problem.vehicles for item in vehicle.on_board}
    if stuck := [reason for name, reason in impossible.items() if name in on_board]:
        return build_result(problem, run, "heuristic", Outcome(proved=True), stuck)
    possible = _without(problem, set(impossible))
    if on_board and run.start is None:
        # Leaving everything out is no plan, since the goods on board must be delivered.
        counting = Penalties(possible).counting_problem()
        name, outcome, reasons = _first_plan(counting, run, solver)
        if outcome.plan is None:
            return build_result(problem, run, name, dataclasses.replace(outcome, bound=None), reasons)
        run = dataclasses.replace(run, start=require_legal(counting, outcome.plan).plan)
    search = _UnservedSearch(possible, run, solver)
    try:
        name, outcome = search.best_plan()
    except MemoryError:
        name, outcome = "heuristic", Outcome(stopped_by="memory_limit")
    left_out = {*impossible, *search.missing(search.best)}
    # The checker sees the plan as a complete one for the requests that it serves.
    outcome = dataclasses.replace(outcome, plan=Plan(search.best.plan.routes))
    result = build_result(
        _without(problem, left_out), dataclasses.replace(run, start=None), name, outcome, ()
    )
    reasons, required = list(impossible.values()), len(problem.required_requests)
    if search.missing(search.best):
        served = f"{required - len(left_out)} of the {required} requests" + " without a penalty" * (
            required < len(problem.requests)
        )
        proved, found = f"no plan serves more than {served}", f"a plan for more than {served} was not found"
        reasons.append(proved if search.most_are_served else f"{found}, but may exist")
    left_out.update(search.best.plan.unserved)
    unserved = [request.id for request in problem.requests if request.id in left_out]
    return result.replace(unserved=unserved, reasons=reasons)


def _first_plan(problem: Problem, run: Run, solver: Solver) -> tuple[str, Outcome, list[str]]:
    """Run the method until it has some plan."""
    if trivial := trivial_plan(problem):
        return "heuristic", Outcome(trivial.plan), []
    stop = StopToken(parent=run.stop)
    until_a_plan = Run(
        run.settings, stop, report=lambda state: None if state.cost is None else stop.interrupt()
    )
    return solve_or_explain(problem, until_a_plan, solver)


def _without(problem: Problem, ids: set[str]) -> Problem:
    return with_requests(problem, [r for r in problem.requests if r.id not in ids]) if ids else problem


def _part_of(stop: StopToken, share: float) -> StopToken:
    return StopToken(share * stop.remaining(), parent=stop)


class _UnservedSearch:
    def __init__(self, problem: Problem, run: Run, solver: Solver) -> None:
        self._problem, self._run, self._solver = problem, run, solver
        self._vehicles_first = problem.objective == "vehicles-then-cost"
        self._required = {request.id for request in problem.required_requests}
        self.best = self._judge(run.start or Plan())
        self.most_are_served = False

    def missing(self, verdict: Verdict) -> set[str]:
        """Return the requests that a plan leaves out although they have no penalty."""
        return self._required.intersection(verdict.plan.unserved)

    def best_plan(self) -> tuple[str, Outcome]:
        """Search, leave the plan in `best`, and return the name and the outcome of the last method."""
        problem, settings = self._problem, self._run.settings
        if not problem.requests or not problem.available_vehicles:
            return "heuristic", Outcome(proved=True, bound=self.best.cost)
        iterations = (
            500 + 4 * len(problem.requests) ** 2 if settings.iterations is None else settings.iterations
        )
        stop = self._run.stop
        self._offer(fullest_plan(problem, self.best.plan, iterations, settings.seed, stop, _FILLING_SHARE))
        if self.missing(self.best) and (trivial := trivial_plan(problem)):
            self._offer(trivial.plan)
        if stop.stopped():
            return "heuristic", Outcome(stopped_by=stop.reason())
        if self.missing(self.best) and len(problem.requests) <= _MOST_REQUESTS_TO_PROVE:
            # Dummy vehicles come first, since the three-index model can take them too.
            restate = DummyVehicles if supports(Component.DUMMY_VEHICLES, problem) else Penalties
            try:
                if answer := self._choose_requests(restate(problem)):
                    return answer
            except UnsupportedError:
                pass  # the named method cannot take that problem, so the choice stays the heuristic's
        return self._route_those_served()

    def _choose_requests(self, restated: DummyVehicles | Penalties) -> tuple[str, Outcome] | None:
        """Solve the restated problem: first for the most requests served, and then for the least cost.

        One solve for both would need prices too large for the solvers' tolerances. The answer is `None` if
        every request turns out to be served.
        """
        cut_short = None
        if self._run.settings.method not in ("heuristic", "genetic"):
            counting = restated.counting_problem()
            outcome = self._solve(restated, counting, _part_of(self._run.stop, _COUNTING_SHARE))[1]
            self.most_are_served = outcome.proved and restated.is_exact
            cut_short = outcome.stopped_by
        best = self.best
        if not self.missing(best):
            return None
        # No plan leaves fewer out, so a price need only make leaving more out worse than the best plan.
        margin = 1.25 * best.cost or 1.0
        vehicle_price = margin if self._vehicles_first else 0.0
        request_price = max(margin + vehicle_price * best.vehicles, restated.least_price)
        prices = request_price * len(self.missing(best)) + vehicle_price * best.vehicles
        name, outcome = self._solve(
            restated, restated.priced_problem(request_price, vehicle_price), self._run.stop
        )
        if self.most_are_served and self._rank(self.best)[:2] != self._rank(best)[:2]:
            raise InternalError(f"{name} beat its own proof of the most requests that can be served")
        is_sound = self.most_are_served and (
            prices <= _LARGEST_PRICE_RATIO * self.best.cost or not self.best.cost
        )
        proved = is_sound and outcome.proved
        bound = None if not is_sound or outcome.bound is None else max(0.0, outcome.bound - prices)
        return name, dataclasses.replace(
            outcome,
            proved=proved,
            bound=self.best.cost if proved else bound,
            vehicles_bound=self.best.vehicles if self.most_are_served else None,
            stopped_by=outcome.stopped_by or cut_short,
        )

    def _solve(
        self, restated: DummyVehicles | Penalties, priced: Problem, stop: StopToken
    ) -> tuple[str, Outcome]:
        start = restated.completed(self.best.plan)
        # Its progress is in prices, which would mean nothing to the user.
        run = Run(self._run.settings, stop, start and require_legal(priced, start).plan)
        name, outcome = self._solver(priced, run)
        if "choice" in outcome.statistics:
            # Its own reason would speak of the dummy vehicles, which are no part of the user's fleet.
            outcome.statistics["choice"] = "a choice of the requests to serve"
        if outcome.plan is not None:
            verdict = require_legal(priced, outcome.plan)
            require_consistent(outcome, verdict)
            self._offer(restated.real_part(verdict.plan))
        return name, outcome

    def _route_those_served(self) -> tuple[str, Outcome]:
        left_out = self.missing(self.best)
        problem = _without(self._problem, left_out)
        run = dataclasses.replace(self._run, start=Plan(self.best.plan.routes))
        if not left_out:
            name, outcome = self._solver(problem, run)
        else:
            # A bound for these requests says nothing of another choice, so there is none to work for.
            name, outcome = "heuristic", heuristics.ruin_and_recreate(problem, run)
        if outcome.plan is None and outcome.proved:
            raise InternalError(f"{name} calls a problem infeasible although its starting plan is legal")
        if outcome.plan is not None:
            self._offer(outcome.plan)
        return name, outcome

    def _judge(self, plan: Plan) -> Verdict:
        verdict = inspect_plan(self._problem, Plan(plan.routes), allow_unserved=True)
        if verdict.violations:
            raise InternalError(f"a method made a plan that the checker rejects: {verdict.violations[0]}")
        return verdict

    def _offer(self, plan: Plan) -> None:
        verdict = self._judge(plan)
        if self._rank(verdict) < self._rank(self.best):
            self.best = verdict
            self._run.report(Progress("heuristic", verdict.cost, verdict.vehicles))

    def _rank(self, verdict: Verdict) -> tuple[int, int, float]:
        return len(self.missing(verdict)), verdict.vehicles if self._vehicles_first else 0, verdict.cost
