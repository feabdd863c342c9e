"""The tables of a campaign: by group, by run, and one solver configuration against the others.

The headings are columns of stored CSV files, so "Entrant" (a configuration) and "Rival" (a baseline) stay.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import fmean, geometric_mean

from stackroute.bench.definition.campaign import Campaign
from stackroute.bench.results.benchmark_results import BenchmarkResults
from stackroute.bench.results.row import RunRow
from stackroute.bench.results.verdicts import rank
from stackroute.bench.tables.text_table import TextTable, shown
from stackroute.files import write_text

# A clock may show no time at all, and a geometric mean cannot take that.
LEAST_SECONDS = 1e-4


def write_tables(results: BenchmarkResults, folder: Path) -> None:
    """Write each table into `folder` as Markdown, CSV and LaTeX."""
    tables = {"summary": summary_table(results), "instances": instance_table(results)}
    if len(results.campaign.configs) > 1:
        tables["ratios"] = ratio_table(results)
    for name, table in tables.items():
        for suffix, text in ((".md", table.markdown), (".csv", table.csv), (".tex", table.latex)):
            write_text(folder / f"{name}{suffix}", text())


def summary_table(results: BenchmarkResults) -> TextTable:
    """Return a row for each group of instances, beside the paper's, as in Table 4 of Côté et al."""
    campaign, paper = results.campaign, results.campaign.paper
    labels, figures = (paper.labels, paper.figures) if paper else (("Group",), ())
    several = len(campaign.configs) > 1
    ours = ("Solved", "Gap", "Root", "Time (s)", "Geo. mean", "Longest", "Nodes", "MB", "Failed")
    head = [*labels, *["Entrant"] * several, *ours, "Better/level/worse", *(f"Paper {x}" for x in figures)]
    rows = []
    for group in _groups(campaign):
        name = "Total" if group is None else group or "all"
        blank = [name, *[""] * (len(labels) - 1), *["-"] * len(figures)]
        printed = paper.rows.get(name, blank) if paper else blank
        if group is None and paper and not paper.rows.keys() <= {"Total", *_groups(campaign)}:
            printed = blank
        for config in campaign.configs:
            label = [*printed[: len(labels)], *[config.name] * several]
            rows.append([*label, *_summary(results.of(config.name, group)), *printed[len(labels) :]])
    notes = [f"Paper: {paper.source}"] if paper else []
    if any(row.published for row in results.rows):
        notes.append("Better/level/worse: our plans against the published values, where there are any.")
    if len(results.rows) < results.planned:
        notes.append(f"Only {len(results.rows)} of {results.planned} runs are finished.")
    return _without_empty_columns(TextTable([head, *rows], len(labels) + several, notes))


def instance_table(results: BenchmarkResults) -> TextTable:
    """Return a row for each run, beside its published value."""
    campaign = results.campaign
    several, seeded = len(campaign.configs) > 1, len(campaign.seeds) > 1
    labels = ["Instance", *["Entrant"] * several, *["Seed"] * seeded, "Status"]
    ours = ["Vehicles", "Cost", "Bound", "Gap", "Time (s)", "Nodes", "MB"]
    rows = [[*labels, *ours, "Published vehicles", "Published cost", "Published time", "Verdict"]]
    for row in results.rows:
        known = row.published
        vehicles, cost, seconds = (known.vehicles, known.cost, known.seconds) if known else (None, None, None)
        rows.append(
            [
                *(row.instance, *[row.config] * several, *[str(row.seed)] * seeded, row.status),
                *(shown(row.vehicles, "d"), shown(row.cost, ".2f"), shown(row.bound, ".2f")),
                *(
                    shown(row.gap, ".2%"),
                    shown(row.seconds, ".2f"),
                    shown(row.statistics.get("nodes"), ".0f"),
                ),
                *(shown(row.megabytes, ".0f"), shown(vehicles, "d"), shown(cost, ".10g")),
                *(shown(seconds, ".1f"), row.verdict or "-"),
            ]
        )
    return _without_empty_columns(TextTable(rows, len(labels)))


def ratio_table(results: BenchmarkResults) -> TextTable:
    """Return the first solver configuration against each baseline, on the runs that both have made."""
    first, *baselines = (config.name for config in results.campaign.configs)
    head = ["Group", "Rival", "Pairs", "Solved", "Rival solved", "Geo. mean", "Rival geo. mean"]
    rows = [[*head, "Times as fast", "Better/level/worse"]]
    for baseline in baselines:
        theirs = {(row.instance, row.seed): row for row in results.of(baseline) if _is_timed(row)}
        for group in _groups(results.campaign):
            own = filter(_is_timed, results.of(first, group))
            if pairs := [(row, other) for row in own if (other := theirs.get((row.instance, row.seed)))]:
                rows.append(["Total" if group is None else group or "all", baseline, *_head_to_head(pairs)])
    note = (
        f"{first} against each other solver. An unsolved run counts at the time limit, or when it ended if "
        "that is sooner. ≥ marks a lower bound, ≤ an upper bound, and ≈ a ratio with unsolved runs on both "
        "sides."
    )
    return TextTable(rows, 2, [note])


def _groups(campaign: Campaign) -> list[str | None]:
    """The groups in order, and then `None` for all of them if there are several."""
    groups: list[str | None] = [*dict.fromkeys(instance.group for instance in campaign.instances)]
    return groups + [None] * (len(groups) > 1)


def _summary(rows: Sequence[RunRow]) -> list[str]:
    seconds = [max(row.seconds, LEAST_SECONDS) for row in rows if row.solved]
    failed = sum(row.error is not None for row in rows)
    signs = [rank(row.claim.value, known) for row in rows if (known := row.published_value)]
    return [
        f"{len(seconds)}/{len(rows)}",
        shown(_over(fmean, (row.gap for row in rows if not row.solved)), ".2%"),
        shown(_over(fmean, map(_root_gap, rows)), ".2%"),
        *(shown(_over(measure, seconds), ".3f") for measure in (fmean, geometric_mean, max)),
        shown(_over(fmean, (row.statistics.get("nodes") for row in rows)), ".1f"),
        shown(_over(max, (row.megabytes for row in rows)), ".0f"),
        shown(failed or None, "d"),
        _sign_counts(signs) if signs else "-",
    ]


def _head_to_head(pairs: Sequence[tuple[RunRow, RunRow]]) -> list[str]:
    own, theirs = zip(*pairs, strict=True)
    solved = [sum(row.solved for row in side) for side in (own, theirs)]
    means = [geometric_mean(map(_counted_seconds, side)) for side in (own, theirs)]
    own_capped, baseline_capped = (count < len(pairs) for count in solved)
    mark = "≈ " if own_capped and baseline_capped else "≤ " if own_capped else "≥ " * baseline_capped
    return [
        *map(str, (len(pairs), *solved)),
        f"{'≥ ' * own_capped}{means[0]:.3f}",
        f"{'≥ ' * baseline_capped}{means[1]:.3f}",
        f"{mark}{means[1] / means[0]:.2f}" if any(solved) else "-",
        _sign_counts(rank(row.claim.value, other.claim.value) for row, other in pairs),
    ]


def _is_timed(row: RunRow) -> bool:
    """Whether the run says anything about speed, which a refusal or a bug does not."""
    return row.status not in ("refused", "error", "crashed")


def _counted_seconds(row: RunRow) -> float:
    if row.solved or row.time_limit is None:
        return max(row.seconds, LEAST_SECONDS)
    return max(
        row.time_limit if row.stopped_by == "time_limit" else min(row.seconds, row.time_limit), LEAST_SECONDS
    )


def _root_gap(row: RunRow) -> float | None:
    bound = row.statistics.get("root_bound")
    return None if bound is None or not row.cost else max(0.0, 1 - bound / row.cost)


def _sign_counts(signs: Iterable[int]) -> str:
    counts = Counter(signs)
    return f"{counts[-1]} / {counts[0]} / {counts[1]}"


def _over(measure: Callable[[list[float]], float], numbers: Iterable[float | None]) -> float | None:
    known = [number for number in numbers if number is not None]
    return measure(known) if known else None


def _without_empty_columns(table: TextTable) -> TextTable:
    head, *body = table.rows
    kept = [i for i in range(len(head)) if i < table.labels or any(row[i] != "-" for row in body)]
    return TextTable([[row[i] for i in kept] for row in table.rows], table.labels, table.notes)
