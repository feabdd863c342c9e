"""Campaigns whose runs have real processes."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from stackroute import BackendError, check, read_result
from stackroute.bench import Campaign, SolverConfig, run_campaign
from stackroute.bench.execution import workers
from stackroute.bench.execution.task import Task
from stackroute.bench.execution.workers import LocalWorkers
from tests.bench import solvers
from tests.bench.solvers import ENVIRONMENT, has_ended, instances, results_csv, starts, wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these tests send POSIX signals")

FAULTS = {
    "abort": ("crashed", "signal 6: Fatal Python error: Aborted"),
    "exit": ("crashed", "exit status 3: licence expired"),
    "killed": ("crashed", "when it is out of memory"),
    "hang": ("hung", "killed after 0.1 s"),
    "memory": ("out_of_memory", "killed at"),
    "memory of a child": ("out_of_memory", "killed at"),
    "refusal": ("refused", "the model is too large"),
    "bug": ("error", "KeyError('x')"),
    "illegal plan": ("error", "does not check"),
    "supervisor": ("crashed", "supervisor"),
}


def test_each_failure_is_a_row_and_the_campaign_goes_on(tmp_path, capfd):
    configs = [
        SolverConfig(
            fault, {"fault": fault, "memory_limit": 200, "time_limit": 60 * (fault != "hang")}, solvers.faulty
        )
        for fault in [*FAULTS, "none"]
    ]
    campaign = Campaign(instances(3)[2:], [*configs, SolverConfig("ours", {"method": "branch-and-cut"})])
    *failures, sound, ours = run_campaign(campaign, tmp_path, grace=0.1).rows

    for row, (status, words) in zip(failures, FAULTS.values(), strict=True):
        assert (row.status, row.cost) == (status, None)
        assert words in row.error
        assert row.status != "out_of_memory" or row.megabytes > 200
    assert (sound.status, ours.status) == ("feasible", "optimal")
    assert ours.cost <= sound.cost
    assert 10 < ours.megabytes < 200
    assert tuple(capfd.readouterr()) == ("", "")
    assert [row["status"] for row in results_csv(tmp_path)] == [
        row.status for row in (*failures, sound, ours)
    ]

    stored = read_result(ours.file)
    record = stored.statistics["campaign"]
    assert check(campaign.instances[0].load(), stored.plan) == []
    assert (record["settings"]["method"], record["settings"]["time_limit"]) == ("branch-and-cut", 60)
    assert record["hardware"]["cores"] >= 1
    assert {"stackroute", "python", "scip"} <= stored.versions.keys()
    assert run_campaign(campaign, tmp_path).made == 0


@pytest.fixture
def launch(tmp_path):
    """Starts `stackroute bench` on six instances, of which all but the first two wait at the gate."""
    (tmp_path / "campaign.toml").write_text(
        f"[[instances]]\nfiles = 'R00'\nrequests = [1, 2, 3, 4, 5, 6]\n"
        f"[[configs]]\nsolver = 'tests.bench.solvers:gated'\nfolder = '{tmp_path}'\nfree = 2\n"
    )
    processes = []

    def start(*flags):
        command = [sys.executable, "-m", "stackroute", "bench", "campaign.toml", "--out", "out", *flags]
        processes.append(subprocess.Popen(command, cwd=tmp_path, env=ENVIRONMENT))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


def test_two_campaigns_share_a_folder_and_a_kill_loses_only_the_runs_in_flight(tmp_path, launch):
    doomed = launch("--jobs", "2")
    wait_until(lambda: len(starts(tmp_path)) == 4)
    in_flight = [pid for requests, pid in starts(tmp_path) if requests > 2]
    survivor = launch()
    wait_until(lambda: len(starts(tmp_path)) == 5)
    doomed.kill()
    wait_until(lambda: all(map(has_ended, in_flight)))
    (tmp_path / "open").touch()

    assert survivor.wait() == 0
    assert [requests for requests, _ in starts(tmp_path)] == [1, 2, 3, 3, 4, 4, 5, 6]
    assert len({pid for _, pid in starts(tmp_path)}) == 8
    rows = results_csv(tmp_path / "out")
    assert [(row["instance"], row["status"]) for row in rows] == [
        (f"R00-requests={n}", "feasible") for n in range(1, 7)
    ]


def test_ctrl_c_keeps_what_is_finished_and_ends_the_run(tmp_path, launch):
    process = launch()
    wait_until(lambda: len(starts(tmp_path)) == 3)
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    assert has_ended(starts(tmp_path)[-1][1])
    assert [row["status"] for row in results_csv(tmp_path / "out")] == ["feasible"] * 2


def test_a_launcher_that_is_told_to_end_while_it_forks_takes_its_run_along(tmp_path, monkeypatch):
    hook = "import os, signal; os.register_at_fork(after_in_parent=lambda: signal.raise_signal(15)); "
    monkeypatch.setattr(workers, "_START", hook + workers._START)
    task = Task(instances(1)[0].load(), "tests.bench.solvers:gated", {"folder": str(tmp_path)}, 0)
    with closing(LocalWorkers()) as machine, pytest.raises(BackendError, match="it was stopped"):
        machine.solve(task)
    assert all(has_ended(pid) for _, pid in starts(tmp_path))


def test_a_second_ctrl_c_leaves_no_run_going(tmp_path, monkeypatch):
    machine = LocalWorkers(2)
    task = Task(instances(1)[0].load(), "tests.bench.solvers:gated", {"folder": str(tmp_path)}, 0)

    def impatient(launcher):
        raise KeyboardInterrupt

    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(machine.solve, task) for _ in range(2)]
        try:
            wait_until(lambda: len(starts(tmp_path)) == 2)
            with monkeypatch.context() as patch:
                patch.setattr("stackroute.bench.execution.workers._Launcher.close", impatient)
                with pytest.raises(KeyboardInterrupt):
                    machine.close()
            assert all(isinstance(run.exception(timeout=60), BackendError) for run in runs)
            assert all(has_ended(pid) for _, pid in starts(tmp_path))
        finally:
            machine.close()
