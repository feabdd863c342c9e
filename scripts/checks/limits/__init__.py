"""Measures how well `stackroute solve` keeps its limits, from the start of its process to the end.

    scripts/check limits time --seconds 2 --only 'wide/1000'
    scripts/check limits interrupt --seconds 3 --only 'M1/(scip|pulp)'
    scripts/check limits memory --megabytes 300 --seconds 60 --only enumeration

It needs an idle core and a POSIX system, and exits with 1 if a case misses.
"""

import argparse
import json
import os
import re
import signal
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import psutil

import stackroute
from checks.limits.cases import Case, all_cases, problem_of

POLL_SECONDS, POLLS_BETWEEN_CENSUSES = 0.02, 10
# A command that is this late is killed.
HUNG_SECONDS = 15


@dataclass
class Observation:
    """What was seen of a command from outside: exit status, time, peak memory and child processes."""

    status: int = 0
    seconds: float = 0.0
    megabytes: float = 0.0
    children: set[psutil.Process] = field(default_factory=set)


def observe(command: list[str], folder: Path, seconds: float, interrupts: bool) -> Observation:
    """Run a command and watch it. If it `interrupts`, it gets Ctrl-C after `seconds`."""
    seen, polls = Observation(), 0
    with (folder / "out").open("wb") as out, (folder / "err").open("wb") as err:
        started = time.monotonic()
        process = psutil.Popen(command, stdout=out, stderr=err, preexec_fn=heed_ctrl_c)
    while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
        if interrupts and time.monotonic() - started >= seconds:
            process.send_signal(signal.SIGINT)
            interrupts = False
        if time.monotonic() - started > seconds + HUNG_SECONDS:
            process.kill()
        if (polls := polls + 1) % POLLS_BETWEEN_CENSUSES == 0:
            seen.children |= set(process.children(recursive=True))
        seen.megabytes = max(seen.megabytes, sum(map(megabytes_of, [process, *seen.children])))
        time.sleep(POLL_SECONDS)
    seen.seconds, seen.status = time.monotonic() - started, os.waitstatus_to_exitcode(ended[1])
    return seen


def heed_ctrl_c() -> None:
    """Restore SIGINT, which a shell's background jobs ignore."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def megabytes_of(process: psutil.Process) -> float:
    """Return a process's resident memory, or 0 if it has ended."""
    with suppress(psutil.Error):
        return process.memory_info().rss / 1e6
    return 0.0


def check(case: Case, folder: Path, options: argparse.Namespace) -> bool:
    """Run one case, print its line, and return whether it kept the limit."""
    source, interrupts = folder / f"{case.family}-{case.requests}.json", options.limit == "interrupt"
    if not source.exists():
        stackroute.write_problem(problem_of(case.family, case.requests), source)
    limits = [f"--time-limit={60 if interrupts else options.seconds}"]
    limits += [f"--iterations={options.iterations}"] * (options.iterations is not None)
    limits += [f"--memory-limit={options.megabytes}"] * (options.limit == "memory")
    command = [sys.executable, "-m", "stackroute", "solve", str(source), "--json", *case.flags, *limits]
    seen = observe(command, folder, options.seconds, interrupts)

    late, errors = seen.seconds - options.seconds, (folder / "err").read_text().strip()
    text = (folder / "out").read_text()
    result = json.loads(text) if text else {}
    psutil.wait_procs(seen.children, timeout=0.1)
    faults = {
        "LATE": late > (1.0 if interrupts else max(0.5, 0.05 * options.seconds)),
        "MEMORY": options.limit == "memory" and seen.megabytes > 1.1 * options.megabytes,
        "CHILDREN": any(map(megabytes_of, seen.children)),
        "FAILED": seen.status not in (0, 2, 3, 4, 130) or "Traceback" in errors,
    }
    answer = " ".join(f"{key}={shown(result.get(key))}" for key in ("stopped_by", "cost", "bound"))
    print(
        f"{case.name:<52}{late:+6.2f} s {seen.megabytes:5.0f} MB  exit {seen.status:<3}",
        answer if result else errors.rpartition("\n")[2][:100],
        *(fault for fault, found in faults.items() if found),
        flush=True,
    )
    return not any(faults.values())


def shown(value: object) -> str:
    """Return a value as it is printed."""
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def main() -> int:
    """Run `scripts/check limits`."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("limit", choices=["time", "interrupt", "memory", "list"])
    parser.add_argument("--seconds", type=float, default=2.0, help="the time limit, or when to press Ctrl-C")
    parser.add_argument("--megabytes", type=float, default=300.0, help="the memory limit")
    parser.add_argument("--only", default="", metavar="REGEX", help="cases by the names that `list` prints")
    parser.add_argument("--iterations", type=int, help="of the heuristic; few leave the time to the solver")
    options = parser.parse_args()
    cases = [case for case in all_cases() if re.search(options.only, case.name)]
    if options.limit == "list":
        print(*(case.name for case in cases), sep="\n")
        return 0
    with tempfile.TemporaryDirectory() as folder:
        kept = sum(check(case, Path(folder), options) for case in cases)
    print(f"{kept} of {len(cases)} cases kept the limit")
    return int(kept < len(cases))
