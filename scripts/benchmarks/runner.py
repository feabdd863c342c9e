"""The runner itself: two jobs against one, the overhead of a run, and resuming 30,000 runs.

It takes about two minutes, on two idle cores. Each figure times whole `stackroute bench` commands.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from stackroute import solve
from stackroute.bench import read_campaign
from stackroute.bench.execution.provenance import provenance
from stackroute.bench.execution.task import TaskResult
from stackroute.bench.storage.planned_runs import planned_runs
from stackroute.bench.storage.run_file import run_text


def campaign_file(folder: Path, instances: int, requests: int, iterations: int, seeds: int = 1) -> Path:
    """Write a campaign with a budget of iterations, whose work does not depend on the machine's load."""
    path = folder / "campaign.toml"
    path.write_text(
        f"seeds = {list(range(seeds))}\n"
        f"settings = {{ method = 'heuristic', iterations = {iterations} }}\n"
        f"instances = [{{ generate = 'pdtspms', requests = {requests}, seed = {list(range(instances))} }}]\n"
    )
    return path


def bench(campaign: Path, out: Path, *flags: str) -> tuple[float, float, list[dict[str, str]]]:
    """Run the command, and return its seconds, its peak megabytes and the rows of its results.csv."""
    command = [sys.executable, "-m", "stackroute", "bench", str(campaign), f"--out={out}", "--quiet", *flags]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    if status:
        sys.exit(f"{' '.join(command)} failed")
    with (out / "results.csv").open(newline="", encoding="utf-8") as file:
        return (
            seconds,
            usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024),
            list(csv.DictReader(file)),
        )


def solving(rows: list[dict[str, str]]) -> float:
    """Return the seconds that the runs spent in the solver."""
    return sum(float(row["seconds"]) for row in rows)


def two_jobs(folder: Path) -> str:
    """Measure two jobs against one."""
    campaign = campaign_file(folder, instances=80, requests=30, iterations=30_000)
    (one, _, alone), (two, _, paired) = (bench(campaign, folder / str(n), f"--jobs={n}") for n in (1, 2))
    # Two virtual cores may share one real one, which slows the solves and is none of the runner's doing.
    return (
        f"{len(alone)} runs: one job {one:.1f} s, two jobs {two:.1f} s, {one / two:.2f} times as fast; "
        f"a solve takes {solving(paired) / solving(alone):.2f} times as long beside another"
    )


def overhead(folder: Path) -> str:
    """Measure the time that a run costs beside its solve."""
    seconds, _, rows = bench(campaign_file(folder, instances=300, requests=12, iterations=0), folder / "out")
    solved_in = solving(rows)
    each = 1000 * (seconds - solved_in) / len(rows)
    return f"{len(rows)} runs: {seconds:.1f} s, {solved_in:.1f} s of it solving; overhead {each:.0f} ms a run"


def resume(folder: Path) -> str:
    """Measure resuming a finished campaign. To save hours, all its files hold the same real result."""
    path = campaign_file(folder, instances=300, requests=50, iterations=1000, seeds=100)
    campaign, solves = read_campaign(path), folder / "out" / "solves"
    problem = campaign.instances[0].load()
    answer = TaskResult(solve(problem, method="heuristic", iterations=1000), None, None, 80.0, provenance())
    first, *others = planned_runs(campaign, {})
    text = run_text(first, problem, 0.0, answer)
    solves.mkdir(parents=True)
    for job in (first, *others):
        own = text.replace(f'"{first.instance.name}"', f'"{job.instance.name}"')
        (solves / job.file_name).write_text(own.replace('"seed": 0', f'"seed": {job.seed}'))
    # A campaign that had really run would have left its memo of the instances.
    bench(path, solves.parent, "--no-run", "--seed=0")
    seconds, megabytes, rows = bench(path, solves.parent)
    if len({row["finished"] for row in rows}) > 1:
        sys.exit("a finished run was made again")
    return f"{len(rows)} finished runs of {len(text) / 1000:.0f} kB: {seconds:.1f} s, {megabytes:.0f} MB"


def main() -> None:
    """Run `scripts/benchmark runner`."""
    parts = {"jobs": two_jobs, "overhead": overhead, "resume": resume}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(parts), action="append")
    for name in parser.parse_args().only or parts:
        with tempfile.TemporaryDirectory(prefix="stackroute-") as folder:
            print(f"{name}: {parts[name](Path(folder))}", flush=True)
