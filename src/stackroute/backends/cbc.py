"""Runs the CBC that PuLP finds.

PuLP's own runner cannot be interrupted, calls a stopped search optimal, and reads neither the bound
nor more than eight digits of a value.
"""

import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from stackroute.backends._cbc_input import CbcInput
from stackroute.backends._cbc_output import read_numbers, read_result
from stackroute.backends.child_process import POLL_SECONDS, child_process
from stackroute.backends.mip import MipOptions, MipResult
from stackroute.backends.model import Model
from stackroute.backends.pulp_problem import PulpAnswer
from stackroute.control import StopToken
from stackroute.errors import BackendError

# After Ctrl-C, CBC finishes its node and writes its incumbent. It is killed if that takes longer.
_GRACE_SECONDS = 0.3
_LP_STEPS = ("-presolve", "off", "-dualSimplex")


class Cbc:
    """The CBC program at a path, started anew for each solve."""

    def __init__(self, executable: str) -> None:
        self._executable = executable

    def solve(self, model: Model, options: MipOptions) -> PulpAnswer:
        """Solve an LP or a MIP as it stands, without lazy rows."""
        try:
            with tempfile.TemporaryDirectory(prefix="stackroute-") as folder:
                return self._solve_in(Path(folder), model, options)
        except OSError as error:
            raise BackendError(f"CBC could not be run: {error}") from error

    def close(self) -> None:
        """Do nothing, as no process outlives a solve."""
        pass

    def _solve_in(self, folder: Path, model: Model, options: MipOptions) -> PulpAnswer:
        is_mip = any(variable.integer for variable in model.variables)
        given = CbcInput(model, options.stop)
        given.write_model(folder / "model.mps")
        if options.start is not None:
            given.write_start(folder / "start", options.start)
        if options.stop.stopped():
            return PulpAnswer(MipResult("stopped"))
        steps = _mip_steps(options) if is_mip else _LP_STEPS
        command = [self._executable, "model.mps", *steps, "-saveSolution", "values"]
        interrupted, code = _run(command, folder, options.stop, _GRACE_SECONDS if is_mip else 0.0)
        log = (folder / "log").read_text(errors="replace")
        if code != 0 or not (folder / "values").exists():
            if interrupted:
                return PulpAnswer(MipResult("stopped"))
            if "bad_alloc" in log:
                raise MemoryError("CBC ran out of memory")
            raise BackendError(f"CBC ended without an answer (exit status {code}); try another backend")
        values, duals = read_numbers(folder / "values", len(given.model.rows), len(model.variables))
        result = read_result(log, values, is_mip=is_mip, interrupted=interrupted)
        has_duals = result.status == "optimal" and not is_mip
        return PulpAnswer(
            replace(result, bound=result.bound / given.scale),
            given.original_duals(duals) if has_duals else None,
        )


def _mip_steps(options: MipOptions) -> list[str]:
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
        settings["mipstart"] = "start"
        if options.good_start:
            settings["heuristicsOnOff"] = "off"
    return [*(word for name, value in settings.items() for word in (f"-{name}", str(value))), "-solve"]


def _run(command: list[str], folder: Path, stop: StopToken, grace: float) -> tuple[bool, int]:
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
                process.wait(grace)
    return True, process.returncode
