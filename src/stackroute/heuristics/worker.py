"""One thread of ruin and recreate, and the four kinds of round that it runs."""

import math
import random

from stackroute._core import RouteSearch, Snapshot, Tour
from stackroute.control import StopToken
from stackroute.heuristics.budget import Effort
from stackroute.heuristics.encoding import Encoding
from stackroute.heuristics.incumbent import Incumbent
from stackroute.heuristics.route_exchange import exchange_routes

# Temperatures, in mean legs of the plan. Windows make deeper valleys, which take more heat to leave.
_HOT, _WARM, _MILD, _COLD = 8.0, 3.0, 1.2, 0.35
_COLD_WITHOUT_WINDOWS = 0.6
# The heat that a round can take out again, for each iteration that it has for each request.
_HEAT_PER_ITERATION = 0.05
# The shares of a round for annealing with routes to spare, and of the rest for dropping routes.
_LOOSE_SHARE, _ELIMINATION_SHARE = 0.1, 0.5
_POOLED_PER_PHASE = 900


class Worker:
    def __init__(self, encoding: Encoding, incumbent: Incumbent, seed: int, stop: StopToken) -> None:
        self.search = RouteSearch(encoding.instance, seed)
        self._encoding, self._incumbent, self._stop = encoding, incumbent, stop
        self._random = random.Random(seed)
        self._seen: list[Tour] = []
        self._best = self.search.best()  # of this round
        self._hottest = math.inf
        self.fitting = 0.0  # the share of the tours last sampled that fit the stacks

    def explore(self, effort: Effort, *, afresh: bool) -> Snapshot:
        """A new plan or the best one, fewer routes for it, and annealing."""
        encoding, known, end = self._encoding, self._incumbent.best, self._end_of(effort)
        plan = self._complete([] if afresh else known.tours, effort)
        if plan.absent and known.absent:
            return plan
        plan = known if plan.absent else plan
        self._measure_pace(effort)
        hot = self._random.choice([_WARM, _HOT]) if encoding.timed else _WARM
        if self._worth_eliminating(plan):
            if afresh:
                # With routes to spare the search moves freely, and finds which requests belong together.
                self._anneal(
                    plan, encoding.requests, 5.0, _COLD, effort.part(_LOOSE_SHARE).within(self._until(end))
                )
                plan = self.search.current()
            plan = self._eliminate(plan, self._until(end).part(_ELIMINATION_SHARE))
            if encoding.vehicles_first and not known.absent and known.vehicles < plan.vehicles:
                plan, hot = known, _HOT
        return self._finish(plan, self._fleet(plan), hot, self._until(end))

    def recombine(self, elite: list[Snapshot], effort: Effort) -> Snapshot:
        """Anneal a child of two good plans, which come best first."""
        search, end, vehicles = self.search, self._end_of(effort), self._fleet(elite[0])
        host = self._random.choice([plan for plan in elite if plan.vehicles <= vehicles])
        donor = self._random.choice([plan for plan in elite if plan is not host])
        search.load(exchange_routes(host, donor, self._random))
        search.construct(vehicles, self._stop)
        self._best = search.best()
        return self._finish(self._best, vehicles, self._random.choice([_MILD, _WARM]), self._until(end))

    def sample(self, effort: Effort) -> Snapshot:
        """Many quick annealings of a double TSP, as if its stacks were unbounded."""
        self.search.load(self._incumbent.best.tours)
        self.fitting = self.search.sample_tours(*effort, self._stop)
        return self.search.best()

    def polish(self, effort: Effort) -> Snapshot:
        """Anneal the best plan without heating it out of shape."""
        self._best = self._incumbent.best
        return self._finish(self._best, self._fleet(self._best), 2 * _COLD, effort)

    def take_routes(self) -> list[Tour]:
        """The routes of good solutions since the last call."""
        seen, self._seen = self._seen, []
        return seen

    def _fleet(self, plan: Snapshot) -> int:
        """The most routes that a plan derived from this one may have."""
        return plan.vehicles if self._encoding.vehicles_first else self._encoding.requests

    def _complete(self, tours: list[Tour], effort: Effort) -> Snapshot:
        self.search.load(tours)
        self.search.construct(self._encoding.requests, self._stop)
        self.search.serve_absent(self._encoding.requests, *effort, self._stop)
        self._best = self.search.best()
        return self._keep(self._best)

    def _measure_pace(self, effort: Effort) -> None:
        """A round that is too short for its problem must not heat the plan more than it can cool it."""
        search, requests, iterations = self.search, self._encoding.requests, effort.iterations
        if effort.seconds < math.inf:
            done, began = search.iterations, self._stop.elapsed()
            search.anneal(requests, 0.0, 0.0, *effort.part(0.01).at_most(100), self._stop)
            pace = (search.iterations - done) / max(1e-9, self._stop.elapsed() - began)
            iterations = min(iterations, pace * effort.seconds)
        self._hottest = _HEAT_PER_ITERATION * (1 + iterations) / requests

    def _worth_eliminating(self, plan: Snapshot) -> bool:
        """Under the cost objective, the more often the larger the share of the fixed costs."""
        if plan.vehicles < 2 or self._encoding.vehicles_first:
            return plan.vehicles >= 2
        distance = self._encoding.distance(plan)
        return plan.cost - distance > self._random.uniform(0.2, 1) * distance

    def _eliminate(self, plan: Snapshot, effort: Effort) -> Snapshot:
        """Drop one route after another, each for as long as the attempt looks likely to succeed."""
        search, known, end = self.search, self._incumbent.best, self._end_of(effort)
        search.load(plan.tours)
        while plan.vehicles > 1:
            search.drop_route()
            done_before = not known.absent and plan.vehicles > known.vehicles
            fewest, patience = math.inf, 1.0
            while fewest > 0:
                left = self._until(end)
                if patience <= 0 or not left or self._stop.stopped():
                    return plan
                absent = search.serve_absent(plan.vehicles - 1, *effort.part(0.1).within(left), self._stop)
                if absent < fewest:
                    fewest, patience = absent, 1.0
                patience -= 0.1 * (1 if done_before else fewest**2)
            plan = self._keep(search.current())
        return plan

    def _finish(self, plan: Snapshot, vehicles: int, hot: float, effort: Effort) -> Snapshot:
        """Cool slowly, serve whatever is then absent, quench, and descend."""
        search, end = self.search, self._end_of(effort)
        cold = _COLD if self._encoding.timed else _COLD_WITHOUT_WINDOWS
        self._anneal(plan, vehicles, hot, cold, effort.part(0.9))
        search.serve_absent(vehicles, *self._until(end).part(0.5), self._stop)
        found, current = search.best(), search.current()
        if found.cost == plan.cost and not current.absent:
            # The plan that it began with has been quenched before.
            found = current
        self._anneal(found, vehicles, _COLD, 0.1 * _COLD, self._until(end))
        search.load(search.best().tours)
        search.descend(self._stop)
        self._keep(search.best())
        return self._best

    def _anneal(self, plan: Snapshot, vehicles: int, hot: float, cold: float, effort: Effort) -> None:
        """In stages, between which a long run reports its progress."""
        search, requests, end = self.search, self._encoding.requests, self._end_of(effort)
        hot, cold = min(hot, self._hottest), min(cold, self._hottest / 4)
        stages = min(1 + requests // 60, 10)
        distance = self._encoding.distance(plan)
        if not (known := self._incumbent.best).absent:
            # A new plan may still hold a leg that the matrix forbids by a huge number.
            distance = min(distance, 10 * self._encoding.distance(known))
        leg = distance / (2 * requests + plan.vehicles)
        heat = [leg * hot * (cold / hot) ** (stage / stages) for stage in range(stages + 1)]
        search.load(plan.tours)
        search.open_pool(_POOLED_PER_PHASE if plan.vehicles > 2 else 0)
        for stage in range(stages):
            share = self._until(end).part(1 / (stages - stage))
            search.anneal(vehicles, heat[stage], heat[stage + 1], *share, self._stop)
            self._keep(search.best())
        self._seen += search.close_pool()

    def _keep(self, solution: Snapshot) -> Snapshot:
        self._best = min(self._best, solution, key=self._encoding.rank)
        self._incumbent.announce(solution)
        return solution

    def _end_of(self, effort: Effort) -> Effort:
        return Effort(self.search.iterations + effort.iterations, self._stop.elapsed() + effort.seconds)

    def _until(self, end: Effort) -> Effort:
        return Effort(
            max(0, end.iterations - self.search.iterations), max(0, end.seconds - self._stop.elapsed())
        )
