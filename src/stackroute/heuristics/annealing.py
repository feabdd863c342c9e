"""Ruin and recreate: rounds of fleet minimisation and annealing, with set partitioning between them."""

import math
from functools import partial

from stackroute._core import CompactSolution
from stackroute.control import Outcome, Run, StopToken
from stackroute.heuristics.budget import Effort
from stackroute.heuristics.heuristic_run import HeuristicRun, run_heuristic
from stackroute.heuristics.partitioning import SetPartitioning
from stackroute.heuristics.search_problem import route_cost
from stackroute.heuristics.worker import AnnealingWorker
from stackroute.problem import Problem
from stackroute.problem.features import Component, require_support

# The most of the remaining budget that one round takes, so that partitioning and polishing can follow.
_ROUND_SHARE = 0.88
# The work of a partitioning for each iteration of the round before it, and the rounds to wait if it fails.
_PARTITIONING_WORK, _PAUSE = 100, 3
# The most that all MIPs take of the time so far, and the most that one takes of the time left.
_MIP_SHARE, _LONGEST_MIP = 0.15, 0.4
# The plans kept as parents, and how many there must be before they are recombined.
_ELITE, _FEWEST_PARENTS = 4, 3
# With enough parents, one round in this many runs `explore` and the others `recombine`. One `explore` in this
# many starts from the best plan, and the others from a new one.
_CYCLE = 4
_RECOMBINATION_LENGTH = 0.4
# A small problem with penalties gains more from many starts than from long ones.
_SHORT_ROUNDS_UP_TO, _SHORT_ROUND = 100, 0.35
# Every other round of a double TSP anneals pairs of tours, whose iterations are cheap. Such a round is a
# multiple of the others, and longer still if enough pairs fit and the problem has this many requests.
_LONG_PAIRS_FROM = 46
_SHORT_PAIRS, _LONG_PAIRS, _LEAST_FITTING, _PAIRS_SHARE = 10, 15, 0.02, 0.97


def round_length(requests: int) -> float:
    """Return the usual number of iterations of a first round on so many requests."""
    return 100 + 22 * math.pow(requests, 1.5)


def ruin_and_recreate(problem: Problem, run: Run, *, partitioning: bool = True) -> Outcome:
    """Search by ruin and recreate, until the budget ends or new rounds stop improving the plan.

    Args:
        problem: The problem.
        run: The settings, the stop token, the starting plan and the receiver of progress.
        partitioning: Whether to combine the routes seen by set partitioning between the rounds.

    Returns:
        The best plan that serves every required request, if one was found. It has no bound and no proof.

    Raises:
        UnsupportedError: If the problem has a feature that the search does not know.
    """
    require_support(Component.HEURISTIC, problem)
    return run_heuristic(problem, run, "heuristic", lambda state: _Rounds(state).search(partitioning))


class _Rounds:
    """Chooses the kind and length of each round, and keeps the elite solutions."""

    def __init__(self, run: HeuristicRun) -> None:
        self.run, self.budget, self.stop = run, run.budget, run.budget.stop
        self.problem, self.incumbent = run.problem, run.incumbent
        self.workers = [AnnealingWorker(run, seed) for seed in run.seeds]
        self.partitioning = SetPartitioning(self.problem, run.settings.backend)
        self.elite: list[CompactSolution] = []
        self.length = round_length(self.problem.requests)
        if self.problem.penalties and self.problem.requests <= _SHORT_ROUNDS_UP_TO:
            self.length *= _SHORT_ROUND
        self.anneals_pairs = self.workers[0].search.anneals_pairs
        self.rounds = self.improved_in = 0
        self.next_partitioning = 0
        self.explorations = 0 if self.incumbent.best.routes and not self.incumbent.best.unassigned else 1
        self.last = Effort(0, 0)

    def search(self, partitioning: bool) -> None:
        """Run rounds until the run is over, and at least one."""
        run, budget = self.run, self.budget
        while not self.rounds or not run.over():
            done, began = budget.done, self.stop.elapsed()
            found = run.each(work := self._next_round(), self.workers)
            budget.charge(max(worker.search.iterations for worker in self.workers))
            if work.func is not AnnealingWorker.anneal_pairs:
                self.last = Effort(budget.done - done, self.stop.elapsed() - began)
            self.rounds += 1
            for solution in found:
                self._admit(solution)
            if partitioning:
                self._partition()
        run.statistics.update(rounds=self.rounds, partitionings=self.partitioning.solves)

    def _next_round(self) -> partial[CompactSolution]:
        left, best = self.budget.left(), self.incumbent.best
        if best.routes and not best.unassigned and self._ending(left):
            return partial(AnnealingWorker.polish, effort=left)
        effort = left.part(_ROUND_SHARE)
        if self.anneals_pairs and self.rounds % 2 and not best.unassigned:
            fruitful = any(worker.fitting >= _LEAST_FITTING for worker in self.workers)
            lengthy = fruitful and self.problem.requests >= _LONG_PAIRS_FROM
            length = self.length * (_LONG_PAIRS if lengthy else _SHORT_PAIRS)
            return partial(
                AnnealingWorker.anneal_pairs, effort=left.part(_PAIRS_SHARE).at_most(math.ceil(length))
            )
        if len(self.elite) >= _FEWEST_PARENTS and best.vehicles > 1 and self._recombines():
            effort = effort.at_most(math.ceil(_RECOMBINATION_LENGTH * self.length))
            return partial(AnnealingWorker.recombine, elite=self.elite, effort=effort)
        effort, afresh = effort.at_most(math.ceil(self.length)), self.explorations % _CYCLE > 0
        self.explorations += 1
        # A single route gains more from many starts than from long ones.
        self.length *= 1.12 if best.vehicles > 1 else 1.02
        return partial(AnnealingWorker.explore, effort=effort, afresh=afresh)

    def _ending(self, left: Effort) -> bool:
        return 2 * left.iterations < self.last.iterations or 2 * left.seconds < self.last.seconds

    def _recombines(self) -> bool:
        """Decide whether this round recombines. Fewer do once the children have long brought no gain."""
        return self.rounds % (_CYCLE if self.rounds - self.improved_in <= _CYCLE else 2) > 0

    def _admit(self, solution: CompactSolution) -> None:
        if self.run.offer(solution):
            self.improved_in = self.rounds
        if not solution.unassigned and not any(
            math.isclose(route_cost(solution), route_cost(plan))
            and (solution.vehicles, solution.penalty) == (plan.vehicles, plan.penalty)
            for plan in self.elite
        ):
            self.elite = sorted([*self.elite, solution], key=self.problem.rank)[:_ELITE]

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
        """Solve the partitioning as a MIP if one is due. With an iteration limit, no clock decides."""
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
            self.run.backend = self.partitioning.backend.name
