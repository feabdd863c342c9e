"""Ruin and recreate: rounds of route elimination and annealing, with set partitioning between them."""

import math
from collections.abc import Callable
from functools import partial

from stackroute._core import Snapshot
from stackroute.control import Outcome, Run, StopToken
from stackroute.heuristics.budget import Effort
from stackroute.heuristics.campaign import Campaign, conduct
from stackroute.heuristics.partitioning import Partitioning
from stackroute.heuristics.worker import Worker
from stackroute.problem import Problem

# Of what is left of the budget: the most for one round, so that partitioning and polishing can follow.
_ROUND_SHARE = 0.88
# Of the time so far, and of the time left.
_PARTITIONING_SHARE, _LONGEST_PARTITIONING = 0.15, 0.4
# The plans kept as parents, and how many there must be before they are recombined.
_ELITE, _FEWEST_PARENTS = 4, 3
# One round in so many explores when there are parents; one exploration in so many starts from the best plan.
_CYCLE = 4
_RECOMBINATION_LENGTH = 0.4


def ruin_and_recreate(problem: Problem, run: Run, *, partitioning: bool = True) -> Outcome:
    """The best plan found until the budget ends or new rounds stop improving on it. It proves nothing."""
    return conduct(problem, run, "heuristic", lambda campaign: _Rounds(campaign).run(partitioning))


class _Rounds:
    def __init__(self, campaign: Campaign) -> None:
        self.campaign, self.budget, self.stop = campaign, campaign.budget, campaign.budget.stop
        self.encoding, self.incumbent = campaign.encoding, campaign.incumbent
        self.workers = [Worker(self.encoding, self.incumbent, seed, self.stop) for seed in campaign.seeds]
        self.partitioning = Partitioning(
            self.encoding, campaign.settings.backend, repeatable=self.budget.counted
        )
        self.elite: list[Snapshot] = []
        self.length = 100 + 22 * math.pow(self.encoding.requests, 1.5)
        self.rounds = 0
        self.explorations = 1 if self.incumbent.best.absent else 0
        self.last = Effort(0, 0)

    def run(self, partitioning: bool) -> None:
        campaign, budget = self.campaign, self.budget
        while not self.rounds or not campaign.over():
            done, began = budget.done, self.stop.elapsed()
            found = campaign.each(self._next_round(), self.workers)
            budget.charge(max(worker.search.iterations for worker in self.workers))
            self.last = Effort(budget.done - done, self.stop.elapsed() - began)
            self.rounds += 1
            for solution in found:
                self._admit(solution)
            if partitioning:
                self._partition()
        campaign.statistics.update(rounds=self.rounds, partitionings=self.partitioning.solves)

    def _next_round(self) -> Callable[[Worker], Snapshot]:
        left, best = self.budget.left(), self.incumbent.best
        if not best.absent and (
            2 * left.iterations < self.last.iterations or 2 * left.seconds < self.last.seconds
        ):
            return partial(Worker.polish, effort=left)
        effort = left.part(_ROUND_SHARE)
        if len(self.elite) >= _FEWEST_PARENTS and best.vehicles > 1 and self.rounds % _CYCLE:
            effort = effort.at_most(math.ceil(_RECOMBINATION_LENGTH * self.length))
            return partial(Worker.recombine, elite=self.elite, effort=effort)
        effort, afresh = effort.at_most(math.ceil(self.length)), self.explorations % _CYCLE > 0
        self.explorations += 1
        # A single route gains more from many starts than from long ones.
        self.length *= 1.12 if best.vehicles > 1 else 1.02
        return partial(Worker.explore, effort=effort, afresh=afresh)

    def _admit(self, solution: Snapshot) -> None:
        self.campaign.offer(solution)
        if not solution.absent and not any(
            math.isclose(solution.cost, plan.cost) and solution.vehicles == plan.vehicles
            for plan in self.elite
        ):
            self.elite = sorted([*self.elite, solution], key=self.encoding.rank)[:_ELITE]

    def _partition(self) -> None:
        """With a number of iterations, no clock may decide anything."""
        partitioning, best = self.partitioning, self.incumbent.best
        for worker in self.workers:
            partitioning.add(worker.take_routes())
        if self.budget.counted:
            due, seconds = self.rounds % _CYCLE == 1, math.inf
        else:
            due = partitioning.seconds < _PARTITIONING_SHARE * self.stop.elapsed()
            seconds = min(_LONGEST_PARTITIONING * self.stop.remaining(), max(0.3, self.last.seconds))
        if due and partitioning.can_help(best) and not self.stop.stopped():
            self._admit(partitioning.improve(best, StopToken(seconds, parent=self.stop)))
            self.campaign.backend = partitioning.backend.name
