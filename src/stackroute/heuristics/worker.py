"""One thread of ruin and recreate, and the four kinds of round that it runs."""

import math
import random

from stackroute._core import CompactRoute, CompactSolution, RouteSearch
from stackroute.heuristics.budget import Effort
from stackroute.heuristics.heuristic_run import HeuristicRun, progress_rank
from stackroute.heuristics.route_exchange import exchange_routes
from stackroute.heuristics.search_problem import route_cost

# Temperatures, in mean legs of the plan. With windows, leaving a local optimum takes a higher one.
_HOT, _WARM, _MILD, _COLD = 8.0, 3.0, 1.2, 0.35
_COLD_WITHOUT_WINDOWS = 0.6
# A round's temperature is at most this times its iterations per request, so that it has time to cool.
_HEAT_PER_ITERATION = 0.05
# The share of a round for annealing with routes to spare, and that of the rest for fleet minimisation.
_LOOSE_SHARE, _FLEET_SHARE = 0.1, 0.5
_POOLED_PER_PHASE = 900
# The share of a round for finding room for requests whose penalty is more than a route costs.
_DEAR_SHARE = 0.15


class AnnealingWorker:
    """One thread's search, which runs one round at a time.

    Attributes:
        search: The compiled search.
        fitting: The share of the pairs of tours that fit the stacks, in the last round that annealed pairs.
    """

    def __init__(self, run: HeuristicRun, seed: int) -> None:
        self.search = RouteSearch(run.problem.instance, seed, run.stop)
        self._problem, self._incumbent, self._stop = run.problem, run.incumbent, run.stop
        self._has_deadlines = any(vehicle.has_deadlines for vehicle in run.problem.indexed.vehicle_types)
        self._random = random.Random(seed)
        self._seen: list[CompactRoute] = []
        self._best = self.search.best()  # of this round
        self._hottest = math.inf
        self.fitting = 0.0

    def explore(self, effort: Effort, *, afresh: bool) -> CompactSolution:
        """Build a new plan or take the best one, minimise its fleet, anneal it, and return the best found."""
        problem, known, end = self._problem, self._incumbent.best, self._end_of(effort)
        plan = self._complete([] if afresh else known.routes, effort)
        if plan.unassigned and known.unassigned:
            return plan
        plan = known if plan.unassigned else plan
        self._measure_pace(effort)
        hot = self._random.choice([_WARM, _HOT]) if self._has_deadlines else _WARM
        if self._wants_fewer_routes(plan):
            if afresh:
                # With routes to spare the search moves freely, and finds which requests belong together.
                self._anneal(
                    plan, problem.requests, 5.0, _COLD, effort.part(_LOOSE_SHARE).within(self._until(end))
                )
                plan = self.search.current()
            plan = self._minimise_fleet(plan, self._until(end).part(_FLEET_SHARE))
            if problem.indexed.vehicles_first and not known.unassigned and known.vehicles < plan.vehicles:
                plan, hot = known, _HOT
        return self._finish(plan, self._fleet(plan), hot, self._until(end))

    def recombine(self, elite: list[CompactSolution], effort: Effort) -> CompactSolution:
        """Anneal a child of two plans of the elite, which is sorted best first, and return the best found."""
        search, end, vehicles = self.search, self._end_of(effort), self._fleet(elite[0])
        host = self._random.choice([plan for plan in elite if plan.vehicles <= vehicles])
        donor = self._random.choice([plan for plan in elite if plan is not host])
        search.load(exchange_routes(host, donor, self._random))
        search.construct(vehicles)
        self._best = search.best()
        return self._finish(self._best, vehicles, self._random.choice([_MILD, _WARM]), self._until(end))

    def anneal_pairs(self, effort: Effort) -> CompactSolution:
        """Anneal pairs of tours of a double TSP as if its stacks were unbounded and return the best."""
        self.search.load(self._incumbent.best.routes)
        self.fitting = self.search.anneal_pairs(*effort)
        return self.search.best()

    def polish(self, effort: Effort) -> CompactSolution:
        """Anneal the best plan at a low temperature, and return the best found."""
        self._best = self._incumbent.best
        return self._finish(self._best, self._fleet(self._best), 2 * _COLD, effort)

    def take_routes(self) -> list[CompactRoute]:
        """Return the routes of the good solutions met since the last call."""
        seen, self._seen = self._seen, []
        return seen

    def _fleet(self, plan: CompactSolution) -> int:
        """Return the most routes that a plan derived from this one may have."""
        return plan.vehicles if self._problem.indexed.vehicles_first else self._problem.requests

    def _complete(self, routes: list[CompactRoute], effort: Effort) -> CompactSolution:
        search, problem = self.search, self._problem
        search.load(routes)
        search.construct(problem.requests)
        search.insert_unassigned(problem.requests, *effort)
        plan = self._best = search.best()
        if problem.penalties and not plan.unassigned:
            # Requests that do not pay yet may do so on better routes.
            plan = search.current()
            if plan.routes and not problem.indexed.vehicles_first:
                search.want(max(route.cost for route in plan.routes))
                if search.insert_unassigned(problem.requests, *effort.part(_DEAR_SHARE)) == 0:
                    plan = search.current()
                else:
                    plan = search.best()
            self._keep(search.best())
        return self._keep(plan)

    def _measure_pace(self, effort: Effort) -> None:
        """Set the highest temperature, so that a short round does not heat more than it can cool."""
        search, requests, iterations = self.search, self._problem.requests, effort.iterations
        if effort.seconds < math.inf:
            done, began = search.iterations, self._stop.elapsed()
            search.anneal(requests, 0.0, 0.0, *effort.part(0.01).at_most(100))
            pace = (search.iterations - done) / max(1e-9, self._stop.elapsed() - began)
            iterations = min(iterations, pace * effort.seconds)
        self._hottest = _HEAT_PER_ITERATION * (1 + iterations) / requests

    def _wants_fewer_routes(self, plan: CompactSolution) -> bool:
        """Decide whether to minimise the fleet. Under the cost objective, fixed costs make it likelier."""
        if plan.vehicles < 2 or self._problem.indexed.vehicles_first:
            return plan.vehicles >= 2
        distance = self._problem.variable_cost(plan)
        return route_cost(plan) - distance > self._random.uniform(0.2, 1) * distance

    def _minimise_fleet(self, plan: CompactSolution, effort: Effort) -> CompactSolution:
        """Drop one route after another, each for as long as the attempt looks likely to succeed."""
        search, known, end = self.search, self._incumbent.best, self._end_of(effort)
        search.load(plan.routes)
        while plan.vehicles > 1:
            search.drop_route()
            if search.current().vehicles == plan.vehicles:
                break  # every route has goods on board
            done_before = not known.unassigned and plan.vehicles > known.vehicles
            fewest, patience = math.inf, 1.0
            while fewest > 0:
                left = self._until(end)
                if patience <= 0 or not left or self._stop.stopped():
                    return plan
                unassigned = search.insert_unassigned(plan.vehicles - 1, *effort.part(0.1).within(left))
                if unassigned < fewest:
                    fewest, patience = unassigned, 1.0
                patience -= 0.1 * (1 if done_before else fewest**2)
            plan = self._keep(search.current())
        return plan

    def _finish(self, plan: CompactSolution, vehicles: int, hot: float, effort: Effort) -> CompactSolution:
        """Cool slowly, insert whatever is then unassigned, cool to nearly zero, and run the local search."""
        search, end = self.search, self._end_of(effort)
        cold = _COLD if self._has_deadlines else _COLD_WITHOUT_WINDOWS
        self._anneal(plan, vehicles, hot, cold, effort.part(0.9))
        search.insert_unassigned(vehicles, *self._until(end).part(0.5))
        found, current = search.best(), search.current()
        if found.cost == plan.cost and not current.unassigned:
            # The best is still the starting plan, which was cooled before, so the current one is cooled.
            found = current
        self._anneal(found, vehicles, _COLD, 0.1 * _COLD, self._until(end))
        search.load(search.best().routes)
        search.descend()
        self._keep(search.best())
        return self._best

    def _anneal(self, plan: CompactSolution, vehicles: int, hot: float, cold: float, effort: Effort) -> None:
        """Anneal a plan in stages, between which a long run reports its progress."""
        search, requests, end = self.search, self._problem.requests, self._end_of(effort)
        hot, cold = min(hot, self._hottest), min(cold, self._hottest / 4)
        stages = min(1 + requests // 60, 10)
        leg = self._problem.mean_leg(plan)
        if not (known := self._incumbent.best).unassigned and known.routes:
            # A new plan may still hold a leg that the matrix forbids by a huge number.
            leg = min(leg, 10 * self._problem.mean_leg(known))
        heat = [leg * hot * (cold / hot) ** (stage / stages) for stage in range(stages + 1)]
        search.load(plan.routes)
        search.open_pool(_POOLED_PER_PHASE if plan.vehicles > 2 else 0)
        for stage in range(stages):
            share = self._until(end).part(1 / (stages - stage))
            search.anneal(vehicles, heat[stage], heat[stage + 1], *share)
            self._keep(search.best())
        self._seen += search.close_pool()

    def _keep(self, solution: CompactSolution) -> CompactSolution:
        self._best = min(self._best, solution, key=self._problem.rank)
        self._incumbent.announce(progress_rank(solution))
        return solution

    def _end_of(self, effort: Effort) -> Effort:
        return Effort(self.search.iterations + effort.iterations, self._stop.elapsed() + effort.seconds)

    def _until(self, end: Effort) -> Effort:
        return Effort(
            max(0, end.iterations - self.search.iterations), max(0, end.seconds - self._stop.elapsed())
        )
