"""Hands the unfinished runs to the workers, and stores each answer as it comes."""

import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from stackroute.bench.definition.campaign import Instance
from stackroute.bench.execution.task import Task, TaskResult
from stackroute.bench.execution.workers import InProcessWorker, Workers
from stackroute.bench.results.row import RunRow
from stackroute.bench.storage.fingerprints import problem_digest
from stackroute.bench.storage.planned_runs import PlannedRun
from stackroute.bench.storage.run_file import run_text
from stackroute.bench.storage.store import Store
from stackroute.control.ctrl_c import on_ctrl_c
from stackroute.errors import InternalError
from stackroute.input_warnings import collecting_warnings
from stackroute.problem import Problem

# Each run under way has a thread that only waits for it. Threads start on demand, so the cap can be high.
_MOST_THREADS = 20_000
_TICK_SECONDS = 0.1


class _Loaded(NamedTuple):
    instance: Instance
    problem: Problem
    digest: str
    seconds: float


@dataclass
class Dispatcher:
    """Keeps the workers busy with runs that no other campaign on the folder has claimed.

    Attributes:
        store: The campaign's folder, opened.
        workers: Where the runs are made.
        grace: As for `run_campaign`.
        strict: As for `run_campaign`.
        finished: Called with each run and its row, whether we made the run or another campaign did.
    """

    store: Store
    workers: Workers
    grace: float
    strict: bool
    finished: Callable[[PlannedRun, RunRow], None]

    def __post_init__(self) -> None:
        self._in_flight: dict[Future[TaskResult], tuple[PlannedRun, _Loaded]] = {}
        self._loaded: _Loaded | None = None
        self._threads = ThreadPoolExecutor(_MOST_THREADS, "stackroute-campaign")

    def run(self, runs: Sequence[PlannedRun]) -> None:
        """See that all of `runs` are made and stored, and then close the workers."""
        waiting = deque((planned, self.store.row(planned.file_name)) for planned in runs)
        claimed_by_others: deque[tuple[PlannedRun, RunRow | None]] = deque()
        try:
            while waiting or claimed_by_others or self._in_flight:
                while waiting and len(self._in_flight) < self.workers.capacity():
                    if not self._start(*(entry := waiting.popleft())):
                        claimed_by_others.append(entry)
                with _postponing_ctrl_c():
                    self._collect()
                if not waiting:
                    # The other campaign may have finished them by now, or died.
                    waiting, claimed_by_others = claimed_by_others, waiting
        finally:
            self.workers.close()
            self._threads.shutdown(wait=False, cancel_futures=True)

    def _start(self, planned: PlannedRun, before: RunRow | None) -> bool:
        name = planned.file_name
        if not self.store.locks.take(name):
            return False
        if (row := self.store.reread(name)) and row != before:
            self.store.locks.release(name)
            self.finished(planned, row)
            return True
        loaded = self._load(planned)
        keywords = planned.config.keywords | {"seed": planned.seed}
        task = Task(loaded.problem, planned.config.solver, keywords, self.grace)
        if isinstance(self.workers, InProcessWorker):
            # In the main thread, where Ctrl-C reaches the solver.
            future: Future[TaskResult] = Future()
            future.set_result(self.workers.solve(task))
        else:
            with _postponing_ctrl_c():
                future = self._threads.submit(self.workers.solve, task)
        self._in_flight[future] = planned, loaded
        return True

    def _load(self, planned: PlannedRun) -> _Loaded:
        if self._loaded is None or self._loaded.instance is not planned.instance:
            with collecting_warnings(strict=self.strict) as warnings:
                started = time.perf_counter()
                problem = planned.instance.load()
                seconds = time.perf_counter() - started
                self._loaded = _Loaded(planned.instance, problem, problem_digest(problem), seconds)
                if self._loaded.digest == planned.problem_digest:
                    # The problem is unchanged, so its warnings were shown when the runs were planned.
                    warnings.clear()
        return self._loaded

    def _collect(self) -> None:
        if not self._in_flight:
            time.sleep(_TICK_SECONDS)
        done = wait(self._in_flight, _TICK_SECONDS, FIRST_COMPLETED).done
        # An error ends the campaign, so the answers beside it are stored first.
        for future in sorted(done, key=lambda future: future.exception() is not None):
            self._store(*self._in_flight.pop(future), future.result())

    def _store(self, planned: PlannedRun, loaded: _Loaded, answer: TaskResult) -> None:
        if answer.result.stopped_by == "interrupt":
            raise KeyboardInterrupt
        # Its file may have been edited since the campaign began; the run belongs to what was solved.
        solved = planned._replace(problem_digest=loaded.digest)
        self.store.expect({solved.file_name: solved})
        self.store.save(solved.file_name, run_text(solved, loaded.problem, loaded.seconds, answer))
        self.store.locks.release(planned.file_name)
        if (row := self.store.reread(solved.file_name)) is None:
            raise InternalError(f"the run {solved.file_name} cannot be read back")
        self.finished(planned, row)


@contextmanager
def _postponing_ctrl_c() -> Iterator[None]:
    """Raise `KeyboardInterrupt` only after the block, in which it could lose an answer or a lock."""
    pressed: list[bool] = []
    with on_ctrl_c(lambda: pressed.append(True)):
        yield
    if pressed:
        raise KeyboardInterrupt
