"""Solvers that misbehave on request, and small campaigns of them."""

import csv
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil

from stackroute import BackendError, Result, Route, Stop, read
from stackroute.bench import Instance

ROOT = Path(__file__).resolve().parents[2]
ENVIRONMENT = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), *sys.path])}


def instances(count):
    return [Instance(f"n{n}", partial(read, "R00", requests=n), "all") for n in range(1, count + 1)]


def results_csv(folder):
    with (folder / "results.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def stacked(problem, **_):
    """A legal plan: everything is picked up in order, and delivered in reverse."""
    ids = [request.id for request in problem.requests]
    stops = [*(Stop(name, "pickup") for name in ids), *(Stop(name, "delivery") for name in ids[::-1])]
    return Result("feasible", routes=[Route(stops=stops)], statistics={"pid": os.getpid()})


def gated(problem, folder, free=0, **_):
    """Notes each start as a file, and waits for the file `open` if it has more than `free` requests."""
    Path(folder, f"started-{len(problem.requests)}-{os.getpid()}").touch()
    wait_until(lambda: len(problem.requests) <= free or Path(folder, "open").exists())
    return stacked(problem)


def starts(folder):
    """The requests and the process of each start of `gated`."""
    return sorted(tuple(map(int, path.name.split("-")[1:])) for path in folder.glob("started-*"))


def faulty(problem, fault, **_):
    print("noise that must reach nobody", flush=True)
    match fault:
        case "abort":
            import resource

            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            os.abort()
        case "exit":
            print("licence expired", file=sys.stderr, flush=True)
            os._exit(3)
        case "killed":
            os.kill(os.getpid(), signal.SIGKILL)
        case "hang":
            sum(range(10**15))  # It holds the interpreter's lock, as a kernel that spins might.
        case "memory":
            hoard = b"x" * 300_000_000
            time.sleep(len(hoard))
        case "memory of a child":
            subprocess.run([sys.executable, "-c", "import time; hoard = b'x' * 300_000_000; time.sleep(100)"])
        case "refusal":
            raise BackendError("the model is too large")
        case "bug":
            raise KeyError("x")
        case "illegal plan":
            return Result("optimal", routes=[Route(stops=stacked(problem).routes[0].stops[::-1])])
        case "supervisor":
            os.kill(os.getppid(), signal.SIGKILL)
            time.sleep(100)
    return stacked(problem)
