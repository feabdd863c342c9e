"""Verdicts, tables and plots, from scripted results."""

import csv

import pytest

from stackroute import Result, read
from stackroute.bench import Campaign, CampaignError, Instance, Published, SolverConfig, run_campaign
from stackroute.bench.tables.plots import performance_ratios, solved_times, write_plots
from tests.bench.solvers import instances, results_csv

OPTIMUM = Published(100, 3, "optimal", "Table 9", 0.15)
BEST_KNOWN = OPTIMUM.replace(status="best_known")


def scripted(name, results, **settings):
    return SolverConfig(name, settings, lambda problem, **_: results[len(problem.requests) - 1])


def fleet(published=None):
    return Instance("a", read("R00", requests=1).replace(objective="vehicles-then-cost"), published=published)


def plan(status, vehicles, cost, **others):
    return Result(status, vehicles=vehicles, cost=cost, **others)


def table(folder, name):
    with (folder / f"{name}.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("published", "result", "verdict"),
    [
        (OPTIMUM, plan("optimal", 3, 99.9, bound=99.9), "matches"),
        (OPTIMUM, plan("feasible", 4, 90, bound=80), "worse"),
        (OPTIMUM, plan("feasible", 4, 120, bound=110, vehicles_bound=3), "worse"),
        (OPTIMUM, Result("unknown"), "worse"),
        (BEST_KNOWN, plan("optimal", 3, 99), "improves"),
        (BEST_KNOWN, plan("optimal", 2, 130, bound=130), "improves"),
        (BEST_KNOWN.replace(vehicles=None), plan("optimal", 2, 130, bound=130), ""),
    ],
)
def test_a_run_is_held_against_the_published_value(tmp_path, published, result, verdict):
    run_campaign(Campaign([fleet(published)], [scripted("x", [result])]), tmp_path)
    [row] = results_csv(tmp_path)
    assert (row["verdict"], row["published"], row["published_source"]) == (verdict, "100.0", "Table 9")


@pytest.mark.parametrize(
    ("published", "result", "words"),
    [
        (OPTIMUM, plan("optimal", 3, 100.2), "proves an optimum of 100.2, but Table 9 has a plan"),
        (OPTIMUM, plan("optimal", 3, 99.8), "but Table 9 gives an optimum of cost 100 with 3 vehicles"),
        (OPTIMUM, plan("feasible", 2, 130), "gives an optimum"),
        (BEST_KNOWN, plan("optimal", 4, 90), "a need for 4 vehicles"),
        (BEST_KNOWN, plan("feasible", 5, 90, vehicles_bound=4), "a need for 4 vehicles"),
        (BEST_KNOWN, plan("feasible", 3, 110, bound=101), "a bound of 101"),
        (BEST_KNOWN, Result("infeasible"), "infeasibility"),
    ],
)
def test_a_contradiction_fails_the_campaign_every_time(tmp_path, published, result, words):
    campaign = Campaign([fleet(published)], [scripted("x", [result])])
    for made in (1, 0):
        with pytest.raises(CampaignError, match=words) as caught:
            run_campaign(campaign, tmp_path)
        assert caught.value.results.made == made
    assert results_csv(tmp_path)[0]["verdict"] == table(tmp_path, "instances")[0]["Verdict"] == "contradicts"


def test_one_entrants_plan_refutes_anothers_proof(tmp_path):
    configs = [scripted("x", [plan("optimal", 3, 90)]), scripted("y", [plan("feasible", 2, 95)])]
    with pytest.raises(CampaignError, match="x proves a need for 3 vehicles, but y found a plan"):
        run_campaign(Campaign([fleet()], configs), tmp_path)


@pytest.fixture
def duel(tmp_path):
    def proved(*seconds):
        return [Result("optimal", cost=10, seconds=time) for time in seconds]

    capped = Result("feasible", "time_limit", cost=12, gap=0.25, seconds=33)
    configs = [
        scripted("ours", proved(1, 4)),
        scripted("_slow $x^$ 100%", [*proved(8), capped], time_limit=32),
        scripted("=quick", proved(0.5, 2)),
    ]
    return run_campaign(Campaign(instances(2), configs), tmp_path)


@pytest.mark.usefixtures("duel")
def test_a_capped_run_counts_at_its_cap_and_marks_a_lower_bound(tmp_path):
    slow, quick = table(tmp_path, "ratios")
    assert (slow["Geo. mean"], slow["Rival geo. mean"]) == ("2.000", "≥ 16.000")
    assert (slow["Times as fast"], quick["Times as fast"]) == ("≥ 8.00", "0.50")
    assert slow["Better/level/worse"] == "1 / 1 / 0"
    ours, slow, quick = table(tmp_path, "summary")
    assert (ours["Solved"], ours["Time (s)"], ours["Longest"]) == ("2/2", "2.500", "4.000")
    assert (slow["Solved"], slow["Gap"], quick["Entrant"]) == ("1/2", "25.00%", "'=quick")
    assert r"\_slow \$x\textasciicircum{}\$ 100\%" in (tmp_path / "ratios.tex").read_text(encoding="utf-8")
    assert r"\_slow \$x^\$ 100%" in (tmp_path / "summary.md").read_text(encoding="utf-8")


def test_plots_show_each_entrant(tmp_path, duel):
    ratios, cases = performance_ratios(duel)
    assert (list(ratios.values()), cases) == ([[2, 2], [16], [1, 1]], 2)
    assert list(solved_times(duel).values()) == [[1, 4], [8], [0.5, 2]]
    write_plots(duel, tmp_path, "svg")
    for name in ("profile", "solved"):
        picture = (tmp_path / f"{name}.svg").read_text(encoding="utf-8")
        assert all(config.name in picture for config in duel.campaign.configs)
