"""The tables of a campaign: by group beside the paper's figures, by instance, and entrant against entrant."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import fmean, geometric_mean

from stackroute.bench.campaign import Campaign
from stackroute.bench.findings import Findings
from stackroute.bench.row import Row
from stackroute.bench.table import Table, shown
from stackroute.bench.verdicts import published_value, rank, value_of
from stackroute.files import write_text

# A clock may show no time at all, and a geometric mean cannot take that.
LEAST_SECONDS = 1e-4


def write_tables(findings: Findings, folder: Path) -> None:
    tables = {"summary": summary_table(findings), "instances": instance_table(findings)}
    if len(findings.campaign.entrants) > 1:
        tables["ratios"] = ratio_table(findings)
    for name, table in tables.items():
        for suffix, text in ((".md", table.markdown), (".csv", table.csv), (".tex", table.latex)):
            write_text(folder / f"{name}{suffix}", text())


def summary_table(findings: Findings) -> Table:
    """The layout of Table 4 of Côté et al. and its like: a row for each group of instances."""
    campaign, paper = findings.campaign, findings.campaign.paper
    labels, figures = (paper.labels, paper.figures) if paper else (("Group",), ())
    several = len(campaign.entrants) > 1
    ours = ("Solved", "Gap", "Root", "Time (s)", "Geo. mean", "Longest", "Nodes", "MB", "Failed")
    head = [*labels, *["Entrant"] * several, *ours, "Better/level/worse", *(f"Paper {x}" for x in figures)]
    rows = []
    for group in _groups(campaign):
        name = "Total" if group is None else group or "all"
        blank = [name, *[""] * (len(labels) - 1), *["-"] * len(figures)]
        printed = paper.rows.get(name, blank) if paper else blank
        if group is None and paper and not paper.rows.keys() <= {"Total", *_groups(campaign)}:
            printed = blank
        for entrant in campaign.entrants:
            label = [*printed[: len(labels)], *[entrant.name] * several]
            rows.append([*label, *_summary(findings.of(entrant.name, group)), *printed[len(labels) :]])
    notes = [f"Paper: {paper.source}"] if paper else []
    if any(row.published for row in findings.rows):
        notes.append("Better/level/worse: our plans against the published values, where there are any.")
    if len(findings.rows) < findings.planned:
        notes.append(f"Only {len(findings.rows)} of {findings.planned} runs are finished.")
    return _without_empty_columns(Table([head, *rows], len(labels) + several, notes))


def instance_table(findings: Findings) -> Table:
    """The layout of the papers' detailed tables: a row for each run."""
    campaign = findings.campaign
    several, seeded = len(campaign.entrants) > 1, len(campaign.seeds) > 1
    labels = ["Instance", *["Entrant"] * several, *["Seed"] * seeded, "Status"]
    ours = ["Vehicles", "Cost", "Bound", "Gap", "Time (s)", "Nodes", "MB"]
    rows = [[*labels, *ours, "Published vehicles", "Published cost", "Published time", "Verdict"]]
    for row in findings.rows:
        known = row.published
        vehicles, cost, seconds = (known.vehicles, known.cost, known.seconds) if known else (None, None, None)
        rows.append(
            [
                *(row.instance, *[row.entrant] * several, *[str(row.seed)] * seeded, row.status),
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
    return _without_empty_columns(Table(rows, len(labels)))


def ratio_table(findings: Findings) -> Table:
    """The first entrant against each other one, on the runs that both have made."""
    first, *rivals = (entrant.name for entrant in findings.campaign.entrants)
    head = ["Group", "Rival", "Pairs", "Solved", "Rival solved", "Geo. mean", "Rival geo. mean"]
    rows = [[*head, "Times as fast", "Better/level/worse"]]
    for rival in rivals:
        theirs = {(row.instance, row.seed): row for row in findings.of(rival) if _is_timed(row)}
        for group in _groups(findings.campaign):
            own = filter(_is_timed, findings.of(first, group))
            if pairs := [(row, other) for row in own if (other := theirs.get((row.instance, row.seed)))]:
                rows.append(["Total" if group is None else group or "all", rival, *_duel(pairs)])
    note = (
        f"{first} against each rival. An unsolved run counts at the time limit, or when it ended if that is "
        "sooner. ≥ marks a lower bound, ≤ an upper bound, and ≈ a ratio with unsolved runs on both sides."
    )
    return Table(rows, 2, [note])


def _groups(campaign: Campaign) -> list[str | None]:
    """`None` stands for all of them."""
    groups: list[str | None] = [*dict.fromkeys(instance.group for instance in campaign.instances)]
    return groups + [None] * (len(groups) > 1)


def _summary(rows: Sequence[Row]) -> list[str]:
    seconds = [max(row.seconds, LEAST_SECONDS) for row in rows if row.solved]
    failed = sum(row.error is not None for row in rows)
    signs = [rank(value_of(row), known) for row in rows if (known := published_value(row))]
    return [
        f"{len(seconds)}/{len(rows)}",
        shown(_over(fmean, (row.gap for row in rows if not row.solved)), ".2%"),
        shown(_over(fmean, map(_root_gap, rows)), ".2%"),
        *(shown(_over(measure, seconds), ".3f") for measure in (fmean, geometric_mean, max)),
        shown(_over(fmean, (row.statistics.get("nodes") for row in rows)), ".1f"),
        shown(_over(max, (row.megabytes for row in rows)), ".0f"),
        shown(failed or None, "d"),
        _tally(signs) if signs else "-",
    ]


def _duel(pairs: Sequence[tuple[Row, Row]]) -> list[str]:
    own, theirs = zip(*pairs, strict=True)
    solved = [sum(row.solved for row in side) for side in (own, theirs)]
    means = [geometric_mean(map(_counted_seconds, side)) for side in (own, theirs)]
    own_capped, rival_capped = (count < len(pairs) for count in solved)
    mark = "≈ " if own_capped and rival_capped else "≤ " if own_capped else "≥ " * rival_capped
    return [
        *map(str, (len(pairs), *solved)),
        f"{'≥ ' * own_capped}{means[0]:.3f}",
        f"{'≥ ' * rival_capped}{means[1]:.3f}",
        f"{mark}{means[1] / means[0]:.2f}" if any(solved) else "-",
        _tally(rank(value_of(row), value_of(other)) for row, other in pairs),
    ]


def _is_timed(row: Row) -> bool:
    """A solver that refuses a problem or has a bug says nothing about its speed."""
    return row.status not in ("refused", "error", "crashed")


def _counted_seconds(row: Row) -> float:
    if row.solved or row.time_limit is None:
        return max(row.seconds, LEAST_SECONDS)
    return max(
        row.time_limit if row.stopped_by == "time_limit" else min(row.seconds, row.time_limit), LEAST_SECONDS
    )


def _root_gap(row: Row) -> float | None:
    bound = row.statistics.get("root_bound")
    return None if bound is None or not row.cost else max(0.0, 1 - bound / row.cost)


def _tally(signs: Iterable[int]) -> str:
    counts = Counter(signs)
    return f"{counts[-1]} / {counts[0]} / {counts[1]}"


def _over(measure: Callable[[list[float]], float], numbers: Iterable[float | None]) -> float | None:
    known = [number for number in numbers if number is not None]
    return measure(known) if known else None


def _without_empty_columns(table: Table) -> Table:
    head, *body = table.rows
    kept = [i for i in range(len(head)) if i < table.labels or any(row[i] != "-" for row in body)]
    return Table([[row[i] for i in kept] for row in table.rows], table.labels, table.notes)
