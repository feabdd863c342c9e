"""A fork server: it loads the solvers once, and then starts a fresh process for each task on its input.

Unlike a pool of `multiprocessing`, it never imports the user's main script, and a Dask worker may start it.
"""

import atexit
import gc
import os
import pickle
import signal
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import psutil

from stackroute.backends import load_backend
from stackroute.bench.execution.provenance import provenance
from stackroute.bench.execution.supervision import supervise
from stackroute.checker import inspect_plan
from stackroute.errors import BackendError
from stackroute.instances import read
from stackroute.problem import Milestone, Plan, Route, Stop
from stackroute.solve import solve


def serve(owner_pid: int) -> None:
    """Answer each pickled `PackedTask` on standard input with a pickled `TaskResult` on standard output.

    The first output is the provenance. When the input closes or the process `owner_pid` ends, this process
    kills its run and exits.
    """
    owner = psutil.Process(owner_pid)
    told_to_end = supervising = False

    def on_sigterm(*_: object) -> None:
        nonlocal told_to_end
        told_to_end = True
        # During a run only the flag is set: raising could be lost in a fork's hooks, or orphan the run.
        if not supervising:
            sys.exit()

    def still_wanted() -> bool:
        return not told_to_end and _is_alive(owner)

    signal.signal(signal.SIGTERM, on_sigterm)
    private = (os.dup(0), os.dup(1))
    tasks, answers = os.fdopen(private[0], "rb"), os.fdopen(private[1], "wb")
    # Whatever a solver prints must not get among the answers.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    _warm_up()

    reply: object = provenance()
    endings = (EOFError, BrokenPipeError, SystemExit)
    with tempfile.TemporaryDirectory(prefix="stackroute-") as folder, suppress(*endings):
        while not told_to_end:
            pickle.dump(reply, answers)
            answers.flush()
            packed = pickle.load(tasks)
            supervising = True
            reply = supervise(packed, Path(folder, "log"), private, still_wanted)
            supervising = False
    # Skip the slow unloading of the solvers, since the campaign waits for this exit.
    os._exit(0)


def _warm_up() -> None:
    """Do once what each run would do first. It starts no solver, whose threads would not survive a fork."""
    for name in ("highs", "scip"):
        with suppress(BackendError):
            load_backend(name)
    problem = read("R00", requests=1)
    stops = (Stop(problem.requests[0].id, "pickup"), Stop(problem.requests[0].id, "delivery"))
    inspect_plan(problem, Plan((Route(stops=stops),)))
    solve(problem.replace(requests=())).replace(history=(Milestone(0.0),))
    # A collection in a run would otherwise copy the pages that it shares with this process.
    gc.freeze()
    atexit.register(gc.unfreeze)


def _is_alive(process: psutil.Process) -> bool:
    with suppress(psutil.Error):
        return bool(process.status() != psutil.STATUS_ZOMBIE)
    return False
