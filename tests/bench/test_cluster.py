"""A real Dask scheduler and two worker processes. Left to its defaults, Dask would look beyond loopback."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from stackroute import BackendError
from stackroute.bench import Campaign, Entrant, run_campaign
from tests.bench import solvers
from tests.bench.solvers import ENVIRONMENT, has_ended, instances, results_csv, starts, wait_until

ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, and the workers, each of which has a folder of its own."""
    processes = []

    def start(role, *flags):
        folder = tmp_path / f"{role}{len(processes)}"
        folder.mkdir()
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *flags, *ON_LOOPBACK]
        environment = ENVIRONMENT | {"TMPDIR": str(folder), "DASK_TEMPORARY_DIRECTORY": str(folder)}
        processes.append(subprocess.Popen(command, cwd=folder, env=environment))
        return processes[-1]

    contact = tmp_path / "scheduler.json"
    try:
        start("scheduler", "--port", "0", "--scheduler-file", str(contact))
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        assert address.startswith("tcp://127.0.0.1:")
        yield address, [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_campaign_survives_the_death_of_a_worker(tmp_path, cluster):
    address, workers = cluster
    entrants = [
        Entrant("gated", {"folder": str(tmp_path)}, solvers.gated),
        Entrant("ours", {"method": "branch-and-cut"}),
        Entrant("crash", {"fault": "exit"}, solvers.faulty),
    ]
    campaign = Campaign(instances(4), entrants)
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(run_campaign, campaign, tmp_path / "out", scheduler=address)
        try:
            wait_until(lambda: len(starts(tmp_path)) == 2 or running.done())
            family = {child.pid for child in psutil.Process(workers[0].pid).children(recursive=True)}
            [lost] = [requests for requests, pid in starts(tmp_path) if pid in family]
            workers[0].kill()
            wait_until(lambda: all(map(has_ended, family)))
        finally:
            (tmp_path / "open").touch()
        findings = running.result()

    assert [row["status"] for row in results_csv(tmp_path / "out")] == ["feasible", "optimal", "crashed"] * 4
    assert [requests for requests, _ in starts(tmp_path)] == sorted([1, 2, 3, 4, lost])
    assert all(row.result().plan.routes for row in findings.of("ours"))
    assert run_campaign(campaign, tmp_path / "out").made == 0


def test_without_dask_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(BackendError, match=r"extra \[dask\]"):
        run_campaign(Campaign(instances(1)), tmp_path, scheduler="tcp://127.0.0.1:0")
