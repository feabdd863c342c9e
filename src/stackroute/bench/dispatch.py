"""Hands the unfinished runs to the workers, and stores each answer as it comes."""

import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from stackroute.bench.attempt import Answer, Task
from stackroute.bench.campaign import Instance
from stackroute.bench.fingerprints import problem_digest
from stackroute.bench.jobs import Job
from stackroute.bench.row import Row
from stackroute.bench.run_file import run_text
from stackroute.bench.store import Store
from stackroute.bench.workers import ThisProcess, Workers
from stackroute.control.ctrl_c import on_ctrl_c
from stackroute.errors import InternalError
from stackroute.problem import Problem

# A thread only waits for its run, and is started when needed.
_MOST_THREADS = 20_000
_TICK_SECONDS = 0.1


class _Loaded(NamedTuple):
    instance: Instance
    problem: Problem
    digest: str
    seconds: float


@dataclass
class Dispatcher:
    """`finished` is told of each job, with its row, whether we made the run or another campaign did."""

    store: Store
    workers: Workers
    grace: float
    finished: Callable[[Job, Row], None]

    def __post_init__(self) -> None:
        self._flying: dict[Future[Answer], tuple[Job, _Loaded]] = {}
        self._loaded: _Loaded | None = None
        self._threads = ThreadPoolExecutor(_MOST_THREADS, "stackroute-campaign")

    def run(self, jobs: Sequence[Job]) -> None:
        waiting = deque((job, self.store.row(job.file_name)) for job in jobs)
        claimed_by_others: deque[tuple[Job, Row | None]] = deque()
        try:
            while waiting or claimed_by_others or self._flying:
                while waiting and len(self._flying) < self.workers.capacity():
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

    def _start(self, job: Job, before: Row | None) -> bool:
        name = job.file_name
        if not self.store.locks.take(name):
            return False
        if (row := self.store.reread(name)) and row != before:
            self.store.locks.release(name)
            self.finished(job, row)
            return True
        loaded = self._load(job.instance)
        task = Task(loaded.problem, job.entrant.solver, job.entrant.keywords | {"seed": job.seed}, self.grace)
        if isinstance(self.workers, ThisProcess):
            # In the main thread, where Ctrl-C reaches the solver.
            future: Future[Answer] = Future()
            future.set_result(self.workers.solve(task))
        else:
            with _postponing_ctrl_c():
                future = self._threads.submit(self.workers.solve, task)
        self._flying[future] = job, loaded
        return True

    def _load(self, instance: Instance) -> _Loaded:
        if self._loaded is None or self._loaded.instance is not instance:
            started = time.perf_counter()
            problem = instance.load()
            seconds = time.perf_counter() - started
            self._loaded = _Loaded(instance, problem, problem_digest(problem), seconds)
        return self._loaded

    def _collect(self) -> None:
        if not self._flying:
            time.sleep(_TICK_SECONDS)
        done = wait(self._flying, _TICK_SECONDS, FIRST_COMPLETED).done
        # An error ends the campaign, so the answers beside it are stored first.
        for future in sorted(done, key=lambda future: future.exception() is not None):
            self._keep(*self._flying.pop(future), future.result())

    def _keep(self, job: Job, loaded: _Loaded, answer: Answer) -> None:
        if answer.result.stopped_by == "interrupt":
            raise KeyboardInterrupt
        # Its file may have been edited since the campaign began; the run belongs to what was solved.
        solved = job._replace(problem_digest=loaded.digest)
        self.store.expect({solved.file_name: solved})
        self.store.save(solved.file_name, run_text(solved, loaded.problem, loaded.seconds, answer))
        self.store.locks.release(job.file_name)
        if (row := self.store.reread(solved.file_name)) is None:
            raise InternalError(f"the run {solved.file_name} cannot be read back")
        self.finished(job, row)


@contextmanager
def _postponing_ctrl_c() -> Iterator[None]:
    """Raised at once, it could lose an answer, or leave a lock held that a thread needs in order to end."""
    pressed: list[bool] = []
    with on_ctrl_c(lambda: pressed.append(True)):
        yield
    if pressed:
        raise KeyboardInterrupt
