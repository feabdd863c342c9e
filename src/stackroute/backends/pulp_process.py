"""Runs any other solver of PuLP in a Python child process, which is silent and can be killed."""

import os
import pickle
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from typing import Any

import numpy as np
import pulp

from stackroute.backends.child_process import POLL_SECONDS, child_process
from stackroute.backends.evaluation import has_bounded_objective
from stackroute.backends.mip import MipOptions, MipResult, Values
from stackroute.backends.model import Model
from stackroute.backends.pulp_problem import Answer, PulpProblem
from stackroute.errors import BackendError


class PulpProcess:
    """The solver gets no limit, because PuLP reports many a stopped search as optimal or infeasible."""

    def __init__(self, name: str, keywords: frozenset[str]) -> None:
        self._name = name
        self._keywords = keywords
        self._resources = ExitStack()
        self._process: subprocess.Popen[bytes] | None = None

    def solve(self, model: Model, options: MipOptions) -> Answer:
        wanted = {
            "gapRel": 0,
            "gapAbs": 0,
            "threads": options.threads,
            "warmStart": options.start is not None,
        }
        settings = {keyword: value for keyword, value in wanted.items() if keyword in self._keywords}
        with ThreadPoolExecutor(1) as pool:
            try:
                if self._process is None:
                    self._start()
                reply = pool.submit(_ask, self._process, (self._name, settings, model, options.start))
                while not wait([reply], POLL_SECONDS).done:
                    if options.stop.stopped():
                        self.close()
                        return Answer(MipResult("stopped"))
                answer = reply.result()
            except (OSError, EOFError, pickle.UnpicklingError):
                self.close()
                answer = "its process ended without an answer"
            except BaseException:
                self.close()
                raise
        if not isinstance(answer, Answer):
            raise BackendError(f"PuLP's {self._name} could not solve the model: {answer}")
        return answer

    def close(self) -> None:
        self._resources.close()
        self._process = None

    def _start(self) -> None:
        folder = self._resources.enter_context(tempfile.TemporaryDirectory(prefix="stackroute-"))
        search_path = os.pathsep.join(map(os.path.abspath, sys.path))
        child = child_process(
            [sys.executable, "-c", f"from {__name__} import _serve; _serve()"],
            folder,
            env=os.environ | {"PYTHONPATH": search_path, "TMPDIR": folder, "TMP": folder},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._process = self._resources.enter_context(child)


def _ask(process: Any, question: object) -> object:
    pickle.dump(question, process.stdin)
    process.stdin.flush()
    return pickle.load(process.stdout)


def _serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    while True:
        question = pickle.load(sys.stdin.buffer)
        try:
            reply: Answer | str = _answer(*question)
        except Exception as error:
            reply = " ".join(str(error).split()) or type(error).__name__
        pickle.dump(reply, replies)
        replies.flush()


def _answer(name: str, settings: dict[str, Any], model: Model, start: Values | None) -> Answer | str:
    built = PulpProblem(model)
    if start is not None:
        for variable, value in zip(built.variables, start.tolist(), strict=True):
            variable.varValue = value
    status = built.problem.solve(pulp.getSolver(name, msg=False, **settings))
    if status == pulp.LpStatusOptimal and built.problem.sol_status == pulp.LpSolutionOptimal:
        values = np.array([variable.varValue or 0.0 for variable in built.variables], dtype=float)
        duals = np.array([constraint.pi or 0.0 for constraint in built.constraints], dtype=float)
        return Answer(MipResult("optimal", values), built.row_duals(duals))
    if status == pulp.LpStatusInfeasible:
        # PuLP also says so for "infeasible or unbounded".
        return Answer(MipResult("infeasible")) if has_bounded_objective(model) else "infeasible or unbounded"
    return str(pulp.LpStatus[status]).lower()
