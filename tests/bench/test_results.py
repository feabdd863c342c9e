"""Verdicts, tables and plots, from scripted results."""

import csv
from dataclasses import replace

import pytest

from stackroute import Result, read
from stackroute.bench import (
    BenchmarkResults,
    Campaign,
    CampaignError,
    Instance,
    Published,
    SolverConfig,
    run_campaign,
)
from stackroute.bench.definition.campaign import PaperTable
from stackroute.bench.tables.layouts import ratio_table, summary_table
from stackroute.bench.tables.plots import performance_ratios, solved_times, write_plots
from tests.bench.solvers import instances, results_csv, stacked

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
        (OPTIMUM, plan("feasible", 3, 50, unserved=["A"]), "worse"),
        (OPTIMUM, plan("feasible", 3, 120, statistics={"root_bound": 110}), "worse"),
        (OPTIMUM.replace(erratum="rounded"), plan("optimal", 3, 105), "erratum"),
        (OPTIMUM, "no result, so the run fails", ""),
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
        (BEST_KNOWN, plan("optimal", 3, 50, unserved=["A"]), "that not all requests can be served"),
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
def race(tmp_path):
    def proved(*seconds):
        return [Result("optimal", cost=10, seconds=time) for time in seconds]

    capped = Result("feasible", "time_limit", cost=12, gap=0.25, seconds=33)
    configs = [
        scripted("ours", proved(1, 4)),
        scripted("_slow $x^$ 100%", [*proved(8), capped], time_limit=32),
        scripted("=quick", proved(0.5, 2)),
    ]
    return run_campaign(Campaign(instances(2), configs), tmp_path)


@pytest.mark.usefixtures("race")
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


def test_plots_show_each_entrant(tmp_path, race):
    ratios, cases = performance_ratios(race)
    assert (list(ratios.values()), cases) == ([[2, 2], [16], [1, 1]], 2)
    assert list(solved_times(race).values()) == [[1, 4], [8], [0.5, 2]]
    write_plots(race, tmp_path, "svg")
    for name in ("profile", "solved"):
        picture = (tmp_path / f"{name}.svg").read_text(encoding="utf-8")
        assert all(config.name in picture for config in race.campaign.configs)


def test_a_corrected_published_value_replaces_the_stored_one(tmp_path):
    configs = [scripted("x", [plan("optimal", 3, 99)])]
    assert run_campaign(Campaign([fleet(BEST_KNOWN)], configs), tmp_path).rows[0].verdict == "improves"
    results = run_campaign(Campaign([fleet(BEST_KNOWN.replace(cost=99))], configs), tmp_path)
    assert (results.made, results.rows[0].verdict) == (0, "matches")


def test_another_solvers_plan_is_priced_by_the_checker(tmp_path):
    [instance] = instances(1)
    honest = stacked(instance.load())
    configs = [scripted("honest", [honest]), scripted("boastful", [honest.replace(status="optimal", cost=1)])]
    first, second = run_campaign(Campaign([instance], configs), tmp_path).rows
    assert (second.cost, second.bound, second.gap) == (first.cost, first.cost, 0)
    assert first.cost > 1


def test_the_summary_counts_each_kind_of_run(tmp_path):
    problems = instances(4)
    problems[:2] = [replace(instance, published=Published(100)) for instance in problems[:2]]
    outcomes = [
        Result("optimal", cost=80, statistics={"root_bound": 60}),
        Result("feasible", cost=100, statistics={"root_bound": 95}),
        Result("infeasible"),
        "no result, so the run fails",
    ]
    results = run_campaign(Campaign(problems, [scripted("x", outcomes)]), tmp_path)
    rows = tuple(row._replace(megabytes=size) for row, size in zip(results.rows, (5, 9, 7, 6), strict=True))
    cells = dict(zip(*summary_table(replace(results, rows=rows)).rows, strict=True))
    shown = [cells[name] for name in ("Solved", "Root", "MB", "Failed", "Better/level/worse")]
    assert shown == ["2/4", "15.00%", "9", "1", "1 / 1 / 0"]


def test_a_papers_total_stands_only_beside_all_its_groups():
    problems = [replace(instance, group=instance.name) for instance in instances(3)]
    rows = {name: (name, "7") for name in ("n1", "n2", "n3", "Total")}
    campaign = Campaign(problems, paper=PaperTable("a paper", ("Group",), ("solved",), rows))
    assert summary_table(BenchmarkResults(campaign, ())).rows[-1][-1] == "7"
    assert summary_table(BenchmarkResults(campaign.only("n1", "n2"), ())).rows[-1][-1] == "-"


def test_a_run_that_ends_early_counts_at_its_time_and_a_failed_one_not_at_all(tmp_path):
    configs = [
        scripted("ours", [Result("unknown", "memory_limit", seconds=8), Result("infeasible", seconds=1)]),
        scripted("theirs", [Result("infeasible", seconds=2), "no result, so the run fails"]),
    ]
    run_campaign(Campaign(instances(2), configs), tmp_path)
    [row] = table(tmp_path, "ratios")
    assert (row["Pairs"], row["Geo. mean"], row["Times as fast"]) == ("1", "≥ 8.000", "≤ 0.25")


def test_a_table_without_rows_keeps_its_columns_in_latex():
    campaign = Campaign(instances(1), [SolverConfig("a"), SolverConfig("b")])
    assert ratio_table(BenchmarkResults(campaign, ())).latex().startswith(r"\begin{tabular}{llrrrrrrr}")
