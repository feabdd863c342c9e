"""The best solution of a run."""

import threading

from stackroute._core import Snapshot
from stackroute.control import Progress, Run
from stackroute.heuristics.encoding import Encoding, Rank
from stackroute.problem import Plan

# A smaller gain is rounding: the same legs, summed in another order.
_LEAST_GAIN = 1e-10


class Incumbent:
    def __init__(self, encoding: Encoding, run: Run, method: str) -> None:
        self._encoding, self._run, self._method = encoding, run, method
        self._start = None if run.start is None else encoding.encode(run.start)
        self.best = self._start or Snapshot([], encoding.requests, 0.0)
        self._announced = encoding.rank(self.best)
        self._lock = threading.Lock()

    def offer(self, solution: Snapshot) -> bool:
        """Keep a solution if it is better. Not for threads, whose order would decide ties."""
        better = self._beats(solution, self._encoding.rank(self.best))
        if better:
            self.best = solution
            self.announce(solution)
        return better

    def announce(self, solution: Snapshot) -> None:
        """Report progress, from any thread."""
        with self._lock:
            if not solution.absent and self._beats(solution, self._announced):
                self._announced = self._encoding.rank(solution)
                self._run.report(Progress(self._method, solution.cost, solution.vehicles))

    def plan(self) -> Plan | None:
        if self.best is self._start:
            return self._run.start
        return None if self.best.absent else self._encoding.decode(self.best)

    def _beats(self, solution: Snapshot, rank: Rank) -> bool:
        return self._encoding.rank(solution) < (*rank[:2], rank[2] * (1 - _LEAST_GAIN))
