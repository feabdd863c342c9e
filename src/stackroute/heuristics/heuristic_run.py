"""What both heuristics share: the set-up of a run, its threads, its rule for stopping and its outcome."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from stackroute._core import CompactSolution, RouteSearch
from stackroute.control import Outcome, Run, StopToken
from stackroute.control.incumbent import Incumbent, Rank
from stackroute.heuristics.budget import Budget
from stackroute.heuristics.matrices import fits_in_memory, travel_matrices
from stackroute.heuristics.search_problem import SearchProblem
from stackroute.problem import Plan, Problem
from stackroute.problem.indexed import IndexedProblem

_Task = TypeVar("_Task")
_GRACE_SECONDS = 0.2
# A smaller gain is rounding: the same legs, summed in another order.
_LEAST_GAIN = 1e-10
# Penalties may dwarf the costs, so then only the last digits are.
_LEAST_GAIN_WITH_PENALTIES = 1e-14


def progress_rank(solution: CompactSolution) -> Rank:
    """Return a solution's rank for the incumbent, which reports the vehicles under any objective."""
    return Rank(solution.unassigned, solution.vehicles, solution.cost)


class HeuristicRun:
    """The state of one run of a heuristic.

    Attributes:
        problem: The problem.
        settings: The user's settings.
        incumbent: The best solution.
        budget: What is left to spend.
        stop: The token for the threads. It also stops them when a route rule raises in one.
        seeds: A seed for each thread.
        statistics: What the heuristic adds to the outcome's statistics.
        backend: The name of the MIP solver, once one has been used.
    """

    def __init__(self, problem: SearchProblem, run: Run, method: str, threads: ThreadPoolExecutor) -> None:
        self.problem, self.settings = problem, run.settings
        self._start_plan, self._start = run.start, problem.solution(run.start or Plan())
        self.incumbent = Incumbent(
            self._start,
            progress_rank,
            method,
            run.report,
            vehicles_first=problem.indexed.vehicles_first,
            least_gain=_LEAST_GAIN_WITH_PENALTIES if problem.penalties else _LEAST_GAIN,
        )
        self.budget = Budget(run.settings.iterations, run.stop)
        # A token with a parent reads the clock twice, which the fastest searches would notice.
        self.stop = StopToken(parent=run.stop) if problem.indexed.has_route_rules else run.stop
        self.seeds = [run.settings.seed << 10 | thread for thread in range(run.settings.threads)]
        self.statistics: dict[str, Any] = {}
        self.backend: str | None = None
        self._threads = threads
        self._improved_at = 0

    def each(self, work: Callable[[_Task], CompactSolution], tasks: Sequence[_Task]) -> list[CompactSolution]:
        """Run the tasks side by side, and return the results in the tasks' order, so that runs repeat."""

        def stop_all_on_error(task: _Task) -> CompactSolution:
            try:
                return work(task)
            except BaseException:
                if self.problem.indexed.has_route_rules:
                    self.stop.interrupt()
                raise

        return list(self._threads.map(stop_all_on_error, tasks) if len(tasks) > 1 else map(work, tasks))

    def offer(self, solution: CompactSolution) -> bool:
        """Keep a solution if it is the best so far, and return whether it was."""
        if better := self.incumbent.offer(solution):
            self._improved_at = self.budget.done
        return better

    def finish_first_plan(self) -> None:
        """Take a moment more to complete the best solution, if the run was stopped before its first plan."""
        if self.incumbent.best.unassigned or not self.incumbent.best.routes:
            search = RouteSearch(self.problem.instance, self.seeds[0], StopToken(_GRACE_SECONDS))
            search.load(self.incumbent.best.routes)
            search.construct(self.problem.requests)
            self.offer(search.best())

    def over(self) -> bool:
        """Return whether the budget is spent, or the search has stalled and has no number of iterations."""
        patience = 5000 + 40 * self.problem.requests**3
        stalled = not self.budget.counted and self.budget.done - self._improved_at > patience
        return stalled or self.budget.spent()

    def best_plan(self) -> Plan | None:
        """Return the best plan that serves every request without a penalty, if there is one."""
        best = self.incumbent.best
        if best is self._start and self._start_plan is not None:
            return self._start_plan
        return None if best.unassigned else self.problem.plan(best)


def run_heuristic(problem: Problem, run: Run, method: str, search: Callable[[HeuristicRun], None]) -> Outcome:
    """Set up a run, let `search` improve its incumbent, and return the outcome.

    Args:
        problem: The problem.
        run: The settings, the stop token, the starting plan and the receiver of progress.
        method: The name of the method in progress reports.
        search: The heuristic, which returns when the run is over.
    """
    if not problem.requests:
        return Outcome(Plan())
    if not problem.available_vehicles:
        return Outcome(None if problem.required_requests else Plan())
    indexed = IndexedProblem(problem)
    if not fits_in_memory(indexed, run.settings):
        return Outcome(run.start, stopped_by="memory_limit")
    matrices = travel_matrices(indexed, run.stop)
    if matrices is None:
        return Outcome(run.start, stopped_by=run.stop.reason())
    with ThreadPoolExecutor(run.settings.threads) as threads:
        state = HeuristicRun(SearchProblem(indexed, matrices), run, method, threads)
        try:
            search(state)
            stopped_by = run.stop.reason()
        except MemoryError:
            stopped_by = "memory_limit"
    if stopped_by in ("time_limit", "interrupt"):
        state.finish_first_plan()
    return Outcome(
        state.best_plan(),
        stopped_by=stopped_by or ("iterations" if state.budget.counted else None),
        backend=state.backend,
        statistics={"iterations": state.budget.done, **state.statistics},
    )
