import math

import pytest

from stackroute.bench import Campaign, SolverConfig, run_campaign
from stackroute.bench.execution import memory_shares
from tests.bench.solvers import instances, stacked


@pytest.mark.parametrize(
    ("jobs", "ceiling", "expected"),
    [(1, math.inf, (1, math.inf)), (4, math.inf, (4, 1500)), (4, 2000, (4, 500)), (500, math.inf, (20, 300))],
)
def test_jobs_divide_the_memory_and_none_starves(monkeypatch, jobs, ceiling, expected):
    monkeypatch.setattr(memory_shares, "spare_bytes", lambda settings: 6e9)
    assert memory_shares.memory_shares(jobs, ceiling) == expected


def test_a_share_stops_our_runs_that_have_no_limit_and_they_resume_under_any_jobs(tmp_path, monkeypatch):
    monkeypatch.setattr(memory_shares, "spare_bytes", lambda settings: 1e6)
    monkeypatch.setattr(memory_shares, "_LEAST_MEGABYTES", 1.0)
    configs = [
        SolverConfig("default"),
        SolverConfig("given", {"memory_limit": 4000}),
        SolverConfig("other", solver=stacked),
    ]
    campaign = Campaign(instances(8)[7:], configs)
    rows = run_campaign(campaign, tmp_path, jobs=2).rows
    assert [(row.stopped_by, row.error) for row in rows] == [("memory_limit", None), *[(None, None)] * 2]
    assert run_campaign(campaign, tmp_path).rows == rows
