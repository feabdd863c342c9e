"""A program that was written against the campaigns of c61b807."""

import dataclasses
import pickle

from stackroute import bench
from stackroute.bench import Campaign, CampaignError, Entrant, Findings, run_campaign
from tests.bench.solvers import instances, stacked


def test_the_released_names_and_keywords_work(tmp_path):
    assert (Entrant, Findings) == (bench.SolverConfig, bench.BenchmarkResults)
    a, b = (Entrant(name, solver=lambda problem, **_: stacked(problem)) for name in "ab")
    campaign = Campaign(instances(1), entrants=[a])
    assert campaign.entrants == campaign.configs == [a]
    assert dataclasses.replace(campaign, entrants=[b]).entrants == [b]
    findings = run_campaign(campaign.replace(entrants=[a, b]), tmp_path, entrants=["b"])
    assert [row.entrant for row in findings.of(entrant="b")] == [row.config for row in findings.rows] == ["b"]
    assert CampaignError("wrong", findings=findings).findings is findings
    assert pickle.loads(pickle.dumps(Campaign(instances(1)))).entrants[0].name == "stackroute"
