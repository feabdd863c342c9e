"""What the two searches share: the set-up, the threads, the rule for stopping and the outcome."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from stackroute._core import Snapshot
from stackroute.control import Outcome, Run
from stackroute.heuristics.budget import Budget
from stackroute.heuristics.encoding import Encoding
from stackroute.heuristics.incumbent import Incumbent
from stackroute.heuristics.matrices import travel_matrices
from stackroute.problem import Plan, Problem

_Task = TypeVar("_Task")


class Campaign:
    def __init__(self, encoding: Encoding, run: Run, method: str, threads: ThreadPoolExecutor) -> None:
        self.encoding, self.settings = encoding, run.settings
        self.incumbent = Incumbent(encoding, run, method)
        self.budget = Budget(run.settings.iterations, run.stop)
        self.seeds = [run.settings.seed << 10 | thread for thread in range(run.settings.threads)]
        self.statistics: dict[str, Any] = {}
        self.backend: str | None = None
        self._threads = threads
        self._improved_at = 0

    def each(self, work: Callable[[_Task], Snapshot], tasks: Sequence[_Task]) -> list[Snapshot]:
        """The results in the order of the tasks, so that the pace of the threads decides nothing."""
        return list(self._threads.map(work, tasks) if len(tasks) > 1 else map(work, tasks))

    def offer(self, solution: Snapshot) -> None:
        if self.incumbent.offer(solution):
            self._improved_at = self.budget.done

    def over(self) -> bool:
        """A search that is given a number of iterations does them all. Others also end when they stall."""
        patience = 5000 + 40 * self.encoding.requests**3
        stalled = not self.budget.counted and self.budget.done - self._improved_at > patience
        return stalled or self.budget.spent()


def conduct(problem: Problem, run: Run, method: str, search: Callable[[Campaign], None]) -> Outcome:
    if not problem.requests:
        return Outcome(Plan())
    matrices = travel_matrices(problem, run.stop)
    if matrices is None:
        return Outcome(run.start, stopped_by=run.stop.reason())
    with ThreadPoolExecutor(run.settings.threads) as threads:
        campaign = Campaign(Encoding(problem, matrices), run, method, threads)
        search(campaign)
    budget = campaign.budget
    return Outcome(
        campaign.incumbent.plan(),
        stopped_by=run.stop.reason() or ("iterations" if budget.counted else None),
        backend=campaign.backend,
        statistics={"iterations": budget.done, **campaign.statistics},
    )
