"""Ruin and recreate: rounds of route elimination and annealing, with set partitioning between them."""

import math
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
# The work of a partitioning, for each iteration of the round before it; the rounds to wait after one in vain.
_PARTITIONING_WORK, _PAUSE = 100, 3
# For the MIP: of the time so far, and of the time left.
_MIP_SHARE, _LONGEST_MIP = 0.15, 0.4
# The plans kept as parents, and how many there must be before they are recombined.
_ELITE, _FEWEST_PARENTS = 4, 3
# One round in so many explores when there are parents; one exploration in so many starts from the best plan.
_CYCLE = 4
_RECOMBINATION_LENGTH = 0.4
# Every other round of a double TSP samples tours, whose iterations are cheap. Such a round is a multiple of
# the others, and longer still if enough tours fit and one annealing needs a long round.
_LONG_SAMPLING_FROM = 46
_SHORT_SAMPLING, _LONG_SAMPLING, _LEAST_FITTING, _SAMPLING_SHARE = 10, 15, 0.02, 0.97


def ruin_and_recreate(problem: Problem, run: Run, *, partitioning: bool = True) -> Outcome:
    """The best plan found until the budget ends or new rounds stop improving on it. It proves nothing."""
    return conduct(problem, run, "heuristic", lambda campaign: _Rounds(campaign).run(partitioning))


class _Rounds:
    def __init__(self, campaign: Campaign) -> None:
        self.campaign, self.budget, self.stop = campaign, campaign.budget, campaign.budget.stop
        self.encoding, self.incumbent = campaign.encoding, campaign.incumbent
        self.workers = [Worker(self.encoding, self.incumbent, seed, self.stop) for seed in campaign.seeds]
        self.partitioning = Partitioning(self.encoding, campaign.settings.backend)
        self.elite: list[Snapshot] = []
        self.length = 100 + 22 * math.pow(self.encoding.requests, 1.5)
        self.samples = self.workers[0].search.samples_tours
        self.rounds = self.improved_in = 0
        self.next_partitioning = 0
        self.explorations = 1 if self.incumbent.best.absent else 0
        self.last = Effort(0, 0)

    def run(self, partitioning: bool) -> None:
        campaign, budget = self.campaign, self.budget
        while not self.rounds or not campaign.over():
            done, began = budget.done, self.stop.elapsed()
            found = campaign.each(work := self._next_round(), self.workers)
            budget.charge(max(worker.search.iterations for worker in self.workers))
            if work.func is not Worker.sample:
                self.last = Effort(budget.done - done, self.stop.elapsed() - began)
            self.rounds += 1
            for solution in found:
                self._admit(solution)
            if partitioning:
                self._partition()
        campaign.statistics.update(rounds=self.rounds, partitionings=self.partitioning.solves)

    def _next_round(self) -> partial[Snapshot]:
        left, best = self.budget.left(), self.incumbent.best
        if not best.absent and self._ending(left):
            return partial(Worker.polish, effort=left)
        effort = left.part(_ROUND_SHARE)
        if self.samples and self.rounds % 2 and not best.absent:
            fruitful = any(worker.fitting >= _LEAST_FITTING for worker in self.workers)
            lengthy = fruitful and self.encoding.requests >= _LONG_SAMPLING_FROM
            length = self.length * (_LONG_SAMPLING if lengthy else _SHORT_SAMPLING)
            return partial(Worker.sample, effort=left.part(_SAMPLING_SHARE).at_most(math.ceil(length)))
        if len(self.elite) >= _FEWEST_PARENTS and best.vehicles > 1 and self._recombines():
            effort = effort.at_most(math.ceil(_RECOMBINATION_LENGTH * self.length))
            return partial(Worker.recombine, elite=self.elite, effort=effort)
        effort, afresh = effort.at_most(math.ceil(self.length)), self.explorations % _CYCLE > 0
        self.explorations += 1
        # A single route gains more from many starts than from long ones.
        self.length *= 1.12 if best.vehicles > 1 else 1.02
        return partial(Worker.explore, effort=effort, afresh=afresh)

    def _ending(self, left: Effort) -> bool:
        return 2 * left.iterations < self.last.iterations or 2 * left.seconds < self.last.seconds

    def _recombines(self) -> bool:
        """Once the children have long brought nothing, only new plans or fewer routes can."""
        return self.rounds % (_CYCLE if self.rounds - self.improved_in <= _CYCLE else 2) > 0

    def _admit(self, solution: Snapshot) -> None:
        best = self.incumbent.best
        self.campaign.offer(solution)
        if self.incumbent.best is not best:
            self.improved_in = self.rounds
        if not solution.absent and not any(
            math.isclose(solution.cost, plan.cost) and solution.vehicles == plan.vehicles
            for plan in self.elite
        ):
            self.elite = sorted([*self.elite, solution], key=self.encoding.rank)[:_ELITE]

    def _partition(self) -> None:
        partitioning = self.partitioning
        for worker in self.workers:
            partitioning.add(worker.take_routes())
        if self.stop.stopped() or not partitioning.can_help(self.incumbent.best):
            return
        left, best = self.budget.left(), self.incumbent.best
        if self.rounds < self.next_partitioning and not self._ending(left):
            return
        self._admit(partitioning.search(best, _PARTITIONING_WORK * self.last.iterations, self.stop))
        self.next_partitioning = self.rounds + (_PAUSE if self.incumbent.best is best else 1)
        if partitioning.wants_mip(self.incumbent.best):
            self._solve_mip()

    def _solve_mip(self) -> None:
        """With a number of iterations, no clock may decide anything."""
        began = self.stop.elapsed()
        if self.budget.counted:
            due, seconds = self.partitioning.solves % 2 == 1, math.inf
        else:
            due = self.partitioning.seconds < _MIP_SHARE * began
            seconds = min(_LONGEST_MIP * self.stop.remaining(), max(0.3, self.last.seconds))
        if due and not self.stop.stopped():
            self._admit(
                self.partitioning.solve_mip(self.incumbent.best, StopToken(seconds, parent=self.stop))
            )
            self.campaign.backend = self.partitioning.backend.name
