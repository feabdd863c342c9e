"""Every exact method on every backend, called so that the method itself must find the optimum."""

import functools
import itertools
import math
import os
import time
from dataclasses import dataclass

from stackroute import colgen, enumeration, models, solve
from stackroute.backends.registry import BACKEND_NAMES
from stackroute.backends.session import SolverSession, current_session
from stackroute.control import Run, Settings, StopToken
from stackroute.control.overflow import refusing_overflow
from stackroute.control.settings import CUT_FAMILIES
from stackroute.enumeration.dynamic_programming import solve_by_dynamic_programming
from stackroute.solving.history import History
from stackroute.solving.results import build_result, require_own_value
from tests.support.backends import PULP_NAMES
from tests.support.branch_and_price import random_settings


def cpu_seconds():
    used = os.times()
    return time.process_time() + used.children_user + used.children_system


@dataclass(frozen=True)
class Contender:
    method: str
    backend: str | None = None

    def __str__(self):
        return f"{self.method} on {self.backend}" if self.backend else self.method

    def accepts(self, problem):
        match self.method:
            case "M1" | "M2" | "M3":
                return not models.unsupported_feature(problem)
            case "three-index":
                return not models.three_index_unsupported(problem)
            case "hold search" | "double tour":
                suits = problem.pickups_first == (self.method == "double tour")
                return suits and not enumeration.unsupported_feature(problem)
        return True

    def settings(self, rng=None):
        """Keywords of `solve`: random ones, given a generator."""
        if self.method in ("auto", "heuristic", "genetic"):
            return {"method": self.method} | ({"seed": rng.randrange(1000), "iterations": 1} if rng else {})
        if self.method == "branch-and-price":
            chosen = random_settings(rng) if rng else {}
            return {"method": self.method, "backend": self.backend, "iterations": 1, **chosen}
        chosen = {"backend": self.backend}
        if rng:
            cuts = [family for family in CUT_FAMILIES if rng.random() < 0.6]
            chosen |= {"cuts": cuts or "none", "seed": rng.randrange(1000)}
        if self.method in ("hold search", "double tour"):
            return {"method": "enumeration", "iterations": 0, **chosen}
        flow = "networkx" if rng and rng.random() < 0.05 else "native"
        return {"method": "branch-and-cut", "formulation": self.method, "maxflow": flow, **chosen}

    def run(self, problem, keywords, start=None, *, seconds=60.0, reports=math.inf, cpu=math.inf):
        """The result, and all that was reported on the way.

        But for `auto`, it is interrupted after so many `reports`, or at the first after `cpu` seconds.
        """
        seen, enough = [], cpu_seconds() + cpu
        if self.method == "auto":
            result = solve(problem, **keywords, start=start, time_limit=seconds, progress=seen.append)
            if result.stopped_by == "interrupt":  # `solve` took a Ctrl-C that was meant for the whole run
                raise KeyboardInterrupt
            return result, seen
        stop = StopToken(seconds)

        def listen(progress):
            seen.append(progress)
            if len(seen) >= reports or cpu_seconds() > enough:
                stop.interrupt()

        history = History(stop, listen, vehicles_first=problem.objective == "vehicles-then-cost")
        run = Run(Settings(**keywords), stop, start, history)
        with refusing_overflow(problem), current_session() or SolverSession() as session:
            outcome = session.run(_BARE_METHODS.get(self.method, models.branch_and_cut), problem, run)
            require_own_value(str(self), outcome)
            return history.added_to(build_result(problem, run, keywords["method"], outcome, [])), seen


_BARE_METHODS = {
    "three-index": models.three_index,
    "branch-and-price": colgen.branch_and_price,
    # The quick search, which `auto` runs, would end a small problem before the LP is used.
    "hold search": functools.partial(solve_by_dynamic_programming, quick=False),
    "double tour": enumeration.enumerate_tours,
}
_ON_BACKENDS = ("M1", "M2", "M3", "three-index", "branch-and-price", "hold search")
CONTENDERS = [
    Contender("auto"),
    Contender("double tour"),
    *itertools.starmap(Contender, itertools.product(_ON_BACKENDS, (*BACKEND_NAMES, *PULP_NAMES))),
]
