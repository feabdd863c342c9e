"""One run of a heuristic. Both searches share its set-up, threads, rule for stopping and outcome."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from stackroute._core import RouteSearch, Snapshot
from stackroute.control import Outcome, Run, StopToken
from stackroute.heuristics.budget import Budget
from stackroute.heuristics.encoding import Encoding
from stackroute.heuristics.incumbent import Incumbent
from stackroute.heuristics.matrices import fits_in_memory, travel_matrices
from stackroute.problem import Plan, Problem

_Task = TypeVar("_Task")
_GRACE_SECONDS = 0.2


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

    def complete_in_haste(self) -> None:
        """A run that was stopped before its first plan may go a moment over to finish it."""
        if self.incumbent.best.absent:
            search = RouteSearch(self.encoding.instance, self.seeds[0])
            search.load(self.incumbent.best.tours)
            search.construct(self.encoding.requests, StopToken(_GRACE_SECONDS))
            self.offer(search.best())

    def over(self) -> bool:
        """A search that is given a number of iterations does them all. Others also end when they stall."""
        patience = 5000 + 40 * self.encoding.requests**3
        stalled = not self.budget.counted and self.budget.done - self._improved_at > patience
        return stalled or self.budget.spent()


def conduct(problem: Problem, run: Run, method: str, search: Callable[[Campaign], None]) -> Outcome:
    if not problem.requests:
        return Outcome(Plan())
    if not fits_in_memory(problem, run.settings):
        return Outcome(run.start, stopped_by="memory_limit")
    matrices = travel_matrices(problem, run.stop)
    if matrices is None:
        return Outcome(run.start, stopped_by=run.stop.reason())
    with ThreadPoolExecutor(run.settings.threads) as threads:
        campaign = Campaign(Encoding(problem, matrices), run, method, threads)
        try:
            search(campaign)
            stopped_by = run.stop.reason()
        except MemoryError:
            stopped_by = "memory_limit"
    if stopped_by in ("time_limit", "interrupt"):
        campaign.complete_in_haste()
    budget = campaign.budget
    return Outcome(
        campaign.incumbent.plan(),
        stopped_by=stopped_by or ("iterations" if budget.counted else None),
        backend=campaign.backend,
        statistics={"iterations": budget.done, **campaign.statistics},
    )
