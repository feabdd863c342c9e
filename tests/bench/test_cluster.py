"""Real Dask schedulers and workers, and mocks. Left to its defaults, Dask would look beyond loopback."""

import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from unittest import mock

import distributed
import psutil
import pytest

from stackroute import BackendError, Result
from stackroute.bench import Campaign, SolverConfig, run_campaign
from stackroute.bench.execution import cluster as dask_workers
from stackroute.bench.execution import provenance
from stackroute.bench.execution.provenance import CodeVersion
from stackroute.bench.execution.task import TaskResult
from stackroute.cli import run
from tests.bench import solvers
from tests.bench.solvers import ENVIRONMENT, has_ended, instances, results_csv, starts, wait_until

NO_SCHEDULER = "tcp://127.0.0.1:0"
ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class LocalCluster:
    """A scheduler and its workers, each with a folder of its own."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start_scheduler(self):
        contact = self.folder / "scheduler.json"
        self._start("scheduler", "--port", "0", "--scheduler-file", str(contact))
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]
        assert self.address.startswith("tcp://127.0.0.1:")

    def start_worker(self):
        return self._start("worker", self.address, "--nthreads", "1", "--no-nanny")

    def _start(self, role, *flags):
        folder = self.folder / f"{role}{len(self.processes)}"
        folder.mkdir()
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *flags, *ON_LOOPBACK]
        environment = ENVIRONMENT | {"TMPDIR": str(folder), "DASK_TEMPORARY_DIRECTORY": str(folder)}
        self.processes.append(subprocess.Popen(command, cwd=folder, env=environment))
        return self.processes[-1]


@pytest.fixture
def cluster(tmp_path):
    cluster = LocalCluster(tmp_path)
    try:
        cluster.start_scheduler()
        yield cluster
    finally:
        for process in cluster.processes:
            process.kill()
            process.wait()


@pytest.fixture
def client(monkeypatch):
    """Replaces Dask's client by one that has no workers, and connects to nothing."""
    client = mock.Mock(**{"run.return_value": {}, "nthreads.return_value": {}})
    monkeypatch.setattr(distributed, "Client", mock.Mock(return_value=client))
    monkeypatch.setattr(dask_workers, "dask_mismatch", lambda address: None)
    return client


def test_a_campaign_survives_the_death_of_a_worker(tmp_path, cluster):
    address, workers = cluster.address, [cluster.start_worker(), cluster.start_worker()]
    configs = [
        SolverConfig("gated", {"folder": str(tmp_path)}, solvers.gated),
        SolverConfig("ours", {"method": "branch-and-cut"}),
        SolverConfig("crash", {"fault": "exit"}, solvers.faulty),
    ]
    campaign = Campaign(instances(4), configs)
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
        results = running.result()

    assert [row["status"] for row in results_csv(tmp_path / "out")] == ["feasible", "optimal", "crashed"] * 4
    assert [requests for requests, _ in starts(tmp_path)] == sorted([1, 2, 3, 4, lost])
    assert all(row.result().plan.routes for row in results.of("ours"))
    assert run_campaign(campaign, tmp_path / "out").made == 0


def test_without_dask_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(BackendError, match=r"extra \[dask\]"):
        run_campaign(Campaign(instances(1)), tmp_path, scheduler=NO_SCHEDULER)


def test_other_versions_are_named(tmp_path, cluster, monkeypatch, capsys):
    # Only in this process: a worker reads its own files.
    monkeypatch.setattr("stackroute.bench.execution.provenance.sources_digest", lambda: "edited")
    command = ["bench", "dtspms", "--only=R00-2x5", f"--out={tmp_path}/out", f"--scheduler={cluster.address}"]
    refusal = r"the worker tcp://127.0.0.1:\d+ has stackroute .*, sources edited.*--allow-other-versions"

    # A worker that joins after the campaign has begun.
    with monkeypatch.context() as patch:
        capacity, joined = dask_workers.DaskWorkers.capacity, cache(cluster.start_worker)
        patch.setattr(dask_workers.DaskWorkers, "capacity", lambda self: joined() and capacity(self))
        assert run(command) == 2
    assert re.search(refusal, capsys.readouterr().err)

    # A worker that is there already is refused before any run is sent.
    with monkeypatch.context() as patch:
        patch.delattr(dask_workers.DaskWorkers, "solve")
        assert run(command) == 2
    assert re.search(refusal, capsys.readouterr().err)
    assert results_csv(tmp_path / "out") == []

    assert run([*command, "--allow-other-versions"]) == 0
    assert [row["status"] for row in results_csv(tmp_path / "out")] == ["optimal"]
    compare = ["compare", "R00", "--requests=2", "--formulation=M3", f"--scheduler={cluster.address}"]
    assert (run(compare), run([*compare, "--allow-other-versions"])) == (2, 0)

    # This is how a new client fails on an old scheduler.
    theirs = distributed.__version__
    monkeypatch.setattr(distributed, "__version__", "2099.1.0")
    monkeypatch.setattr(distributed, "Client", mock.Mock(side_effect=TypeError("unexpected 'n_workers'")))
    capsys.readouterr()
    assert run([*command, "--redo=all"]) == 2
    assert f"this process has 2099.1.0, but the scheduler has {theirs}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("change", "same"),
    [
        ({}, True),
        ({"commit": None}, True),
        ({"commit": "b"}, False),
        ({"commit": "a-dirty"}, False),
        ({"number": "2"}, False),
        ({"commit": None, "sources": "t"}, False),
    ],
)
def test_the_same_version_means_the_same_code(change, same):
    ours = CodeVersion("1", "a", "s")
    assert ours.matches(ours._replace(**change)) == ours._replace(**change).matches(ours) == same


def test_an_uncommitted_edit_is_another_version_but_a_line_end_is_not(tmp_path, monkeypatch):
    monkeypatch.setattr(provenance, "_PACKAGE", tmp_path)
    (tmp_path / "part").mkdir()
    digests = []
    for text in (b"a = 1\n", b"a = 1\r\n", b"a = 2\n"):
        (tmp_path / "part" / "module.py").write_bytes(text)
        digests.append(provenance.code_version().sources)
    assert digests[0] == digests[1] != digests[2]


@pytest.mark.parametrize("present", [True, False])
def test_a_worker_without_stackroute_is_named(tmp_path, client, present):
    missing = ModuleNotFoundError("No module named 'stackroute'")
    client.run.return_value = {"w1": missing} if present else {}
    client.submit().result.side_effect = missing
    with pytest.raises(BackendError, match=f"{'the worker w1' if present else 'a worker'} has no stackroute"):
        run_campaign(Campaign(instances(1)), tmp_path, scheduler=NO_SCHEDULER, allow_other_versions=True)
    client.close.assert_called_once()


def test_a_failure_of_the_cluster_names_another_dask(tmp_path, client, monkeypatch):
    monkeypatch.setattr(dask_workers, "dask_mismatch", lambda address: "the Dask versions differ")
    client.submit().result.side_effect = RuntimeError("odd\ngraph")
    with pytest.raises(BackendError, match="failed: odd graph; the Dask versions differ"):
        run_campaign(Campaign(instances(1)), tmp_path, scheduler=NO_SCHEDULER)


@pytest.mark.usefixtures("client")
def test_only_a_scheduler_that_does_not_answer_cannot_be_reached(tmp_path):
    distributed.Client.side_effect = [OSError("Timed out"), distributed.comm.CommClosedError("closed")]
    for words in ("cannot be reached: Timed out", "cannot be used: closed"):
        with pytest.raises(BackendError, match=words):
            run_campaign(Campaign(instances(1)), tmp_path, scheduler=NO_SCHEDULER)


def test_a_run_that_is_lost_with_its_worker_is_not_from_another_commit(tmp_path, client, monkeypatch, capsys):
    for module in ("execution.provenance", "runner"):
        monkeypatch.setattr(f"stackroute.bench.{module}.commit", lambda: "ours")
    monkeypatch.setattr(dask_workers, "dask_mismatch", lambda address: "the Dask versions differ")
    made = TaskResult(Result("unknown"), provenance={"commit": "ours"})
    client.submit().result.side_effect = [made, distributed.KilledWorker("task", mock.Mock(), 3)]
    command = ["bench", "dtspms", "--only=R0[01]-2x5", f"--out={tmp_path}", f"--scheduler={NO_SCHEDULER}"]
    assert run(command) == 0
    remarks = capsys.readouterr().err
    assert "each worker that took this run died; the Dask versions differ" in remarks
    assert "several commits" not in remarks
    assert run([*command, "--redo=other-commits"]) == 0
    assert client.submit().result.call_count == 2
