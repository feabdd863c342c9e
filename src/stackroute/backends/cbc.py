"""Runs CBC on a model that PuLP writes.

PuLP's own runner cannot be interrupted, calls a stopped search optimal, and reads neither the bound
nor more than eight digits of a value.
"""

import math
import re
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np

from stackroute.backends.child_process import POLL_SECONDS, child_process
from stackroute.backends.mip import MipOptions, MipResult, Values
from stackroute.backends.model import Model
from stackroute.backends.pulp_problem import Answer, PulpProblem
from stackroute.control import StopToken
from stackroute.errors import BackendError

# After Ctrl-C, CBC finishes its node and writes its incumbent. It is killed if that takes longer.
_GRACE_SECONDS = 0.5
_PARTIAL_SEARCH = re.compile(
    r"Partial search - .*\(best possible (\S+)\), took \d+ iterations and (\d+) nodes"
)
_MIP_VERDICT = re.compile(r"^(Result - .*|Problem is \w+)", re.MULTILINE)
_LP_VERDICT = re.compile(r"^(\w+) objective \S+ - \d+ iterations", re.MULTILINE)
# The tolerance is 0.
_OPTIMAL = (
    "Optimal",
    "Result - Optimal solution found",
    "Result - Optimal solution found (within gap tolerance)",
)
_INFEASIBLE = (
    "PrimalInfeasible",
    "Problem is infeasible",
    "Result - Linear relaxation infeasible",
    "Result - Problem proven infeasible",
)
_NODES = re.compile(r"Enumerated nodes:\s+(\d+)")


class Cbc:
    def __init__(self, executable: str) -> None:
        self._executable = executable

    def solve(self, model: Model, options: MipOptions) -> Answer:
        problem = PulpProblem(model)
        is_mip = any(variable.integer for variable in model.variables)
        try:
            with tempfile.TemporaryDirectory(prefix="stackroute-") as name:
                folder = Path(name)
                problem.problem.writeMPS(str(folder / "model.mps"))
                steps = (
                    _mip_steps(problem, options, folder) if is_mip else ["-presolve", "off", "-dualSimplex"]
                )
                command = [self._executable, "model.mps", *steps, "-saveSolution", "values"]
                interrupted, code = _run(command, folder, options.stop)
                if code == 0 and (folder / "values").exists():
                    return _read_answer(folder, problem, is_mip, interrupted)
        except OSError as error:
            raise BackendError(f"CBC could not be run: {error}") from error
        if interrupted:
            return Answer(MipResult("stopped"))
        raise BackendError(f"CBC ended without an answer (exit status {code}); try another backend")

    def close(self) -> None:
        pass


def _mip_steps(problem: PulpProblem, options: MipOptions, folder: Path) -> list[str]:
    # CBC gets no time limit: one that strikes early in its run is reported as infeasibility.
    settings: dict[str, object] = {
        "ratioGap": 0,
        "allowableGap": 0,
        # By default CBC ignores a solution that improves by less than 1e-5.
        "increment": 1e-8,
        # Preprocessing can end in an "optimal" solution that violates the model.
        "preprocess": "off",
        # Zero would seed from the clock.
        "randomCbcSeed": options.seed % (2**31 - 1) + 1,
    }
    if options.threads > 1:
        # From 100 on, the number selects a mode.
        settings["threads"] = min(options.threads, 99)
    if options.node_limit is not None:
        settings["maxNodes"] = min(options.node_limit, 2**31 - 1)
    if options.start is not None:
        pairs = enumerate(zip(problem.variables, options.start.tolist(), strict=True))
        lines = [f"{index} {variable.name} {value!r}\n" for index, (variable, value) in pairs]
        (folder / "start").write_text("".join(lines), encoding="ascii")
        settings["mipstart"] = "start"
        if options.good_start:
            settings["heuristicsOnOff"] = "off"
    return [*(word for name, value in settings.items() for word in (f"-{name}", str(value))), "-solve"]


def _run(command: list[str], folder: Path, stop: StopToken) -> tuple[bool, int]:
    """Whether the process had to be interrupted, and its exit status."""
    with (
        (folder / "log").open("wb") as log,
        child_process(command, str(folder), stdin=subprocess.DEVNULL, stdout=log, stderr=log) as process,
    ):
        while not stop.stopped():
            with suppress(subprocess.TimeoutExpired):
                return False, process.wait(POLL_SECONDS)
        if sys.platform != "win32":
            process.send_signal(signal.SIGINT)
            with suppress(subprocess.TimeoutExpired):
                process.wait(_GRACE_SECONDS)
    return True, process.returncode


def _read_answer(folder: Path, problem: PulpProblem, is_mip: bool, interrupted: bool) -> Answer:
    # The verdict comes from the log: CBC crashes writing its text solution if bounds prove infeasibility.
    log = (folder / "log").read_text(errors="replace")
    verdicts = (_MIP_VERDICT if is_mip else _LP_VERDICT).findall(log)
    verdict = verdicts[-1].strip() if verdicts else "no verdict"
    values, duals = _read_numbers(folder / "values", problem)
    nodes = int(match[1]) if (match := _NODES.search(log)) else 0
    if interrupted or verdict.startswith("Result - Stopped"):
        # The values may be a mere relaxation; the caller checks them before it keeps them.
        return Answer(MipResult("stopped", values, bound=_partial_bound(log, nodes), nodes=nodes))
    if verdict in _OPTIMAL:
        return Answer(MipResult("optimal", values, nodes=nodes), None if is_mip else duals)
    if verdict in _INFEASIBLE:
        return Answer(MipResult("infeasible", nodes=nodes))
    cause = "it is unbounded" if verdict == "DualInfeasible" else verdict.removeprefix("Result - ").lower()
    raise BackendError(f"CBC could not solve the model: {cause}")


def _read_numbers(path: Path, problem: PulpProblem) -> tuple[Values, Values]:
    """The file holds two counts, then the objective, activities, duals, values and reduced costs."""
    content = path.read_bytes()
    rows, columns = np.frombuffer(content, np.intc, 2).tolist()
    if (rows, columns) != (len(problem.constraints), len(problem.variables)):
        raise BackendError("CBC misread the model; a number in it may be too large")
    numbers = np.frombuffer(content, np.float64, offset=2 * np.dtype(np.intc).itemsize)[1:]
    return numbers[2 * rows :][:columns].copy(), problem.row_duals(numbers[rows : 2 * rows])


def _partial_bound(log: str, nodes: int) -> float:
    # Sub-searches of heuristics log the same line, so only the last counts, and only with CBC's total.
    searches = _PARTIAL_SEARCH.findall(log)
    if not searches or not nodes or int(searches[-1][1]) != nodes:
        return -math.inf
    bound = float(searches[-1][0])
    # The log rounds to eight digits, possibly upwards.
    return bound - 1e-7 * abs(bound) if abs(bound) < 1e49 else -math.inf
