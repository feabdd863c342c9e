"""A comparison as text: for the terminal, and as CSV, Markdown, LaTeX and JSON."""

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from stackroute.bench.comparison.records import Comparison, Summary, Trial
from stackroute.bench.tables.text_table import TextTable, csv_text, shown
from stackroute.errors import InputError
from stackroute.files import FilePath

_LABELS = ("Model", "Cut set", "Backend")
_FIGURES = ("Solved", "Gap", "Root gap", "Time (s)", "Nodes", "Cuts", "Path cuts")
_RESULT_FIELDS = ("stopped_by", "cost", "bound", "seconds")
_STATISTICS = ("root_bound", "nodes", "cuts", "path_cuts", "callback_seconds", "heuristic_seconds")
_SETUP_FIELDS = ("formulation", "cut_set", "backend")
_RUN_FIELDS = (
    *("problem", *_SETUP_FIELDS, "status", *_RESULT_FIELDS),
    *("best_cost", "gap", "root_gap", *_STATISTICS, "error"),
)


def plain_table(comparison: Comparison) -> str:
    """Return the table for a terminal."""
    return _table(comparison).plain()


def markdown_table(comparison: Comparison) -> str:
    """Return the table as Markdown."""
    return _table(comparison).markdown()


def latex_table(comparison: Comparison) -> str:
    """Return the table as a LaTeX `tabular`."""
    return _table(comparison).latex()


def csv_table(comparison: Comparison) -> str:
    """Return the table as CSV, with all digits."""
    records = list(map(_summary_record, comparison.summaries()))
    return _csv(list(records[0]), records)


def runs_csv(comparison: Comparison) -> str:
    """Return CSV with a row for each run."""
    return _csv(_RUN_FIELDS, [_run_record(comparison, trial) for trial in comparison.trials])


def comparison_json(comparison: Comparison, fault: Exception | None = None) -> str:
    """Return the table and the runs as JSON. `fault` is the error that the comparison ended with."""
    runs: list[dict[str, Any]] = [
        _run_record(comparison, trial)
        | {"families": trial.result.statistics.get("families", {}) if trial.result else {}}
        | {"versions": trial.result.versions if trial.result else {}}
        for trial in comparison.trials
    ]
    document = {
        "format": "stackroute-comparison/1",
        "interrupted": comparison.interrupted,
        "error": str(fault) if fault else None,
        "table": list(map(_summary_record, comparison.summaries())),
        "runs": runs,
    }
    return json.dumps(document, indent=2) + "\n"


def table_format(path: FilePath) -> Callable[[Comparison], str]:
    """Return the function that makes the table in the format that the suffix of `path` names."""
    writers = {".csv": csv_table, ".md": markdown_table, ".tex": latex_table}
    if writer := writers.get(Path(path).suffix.lower()):
        return writer
    raise InputError("a table must end in .csv, .md or .tex", file=str(path))


def _table(comparison: Comparison) -> TextTable:
    rows = [[*_LABELS, *_FIGURES]]
    for row in comparison.summaries():
        rows.append(
            [
                *(row.setup.formulation, row.setup.cuts, row.setup.backend),
                f"{row.solved}/{row.runs}" + (f" ({row.failed} failed)" if row.failed else ""),
                *(shown(row.gap, ".2%"), shown(row.root_gap, ".2%"), shown(row.seconds, ".2f")),
                *(shown(row.nodes, ".1f"), shown(row.cuts, ".1f"), shown(row.path_cuts, ".1f")),
            ]
        )
    return TextTable(rows, len(_LABELS))


def _summary_record(summary: Summary) -> dict[str, Any]:
    figures = asdict(summary)
    return dict(zip(_SETUP_FIELDS, figures.pop("setup").values(), strict=True)) | figures


def _run_record(comparison: Comparison, trial: Trial) -> dict[str, Any]:
    record: dict[str, Any] = dict.fromkeys(_RUN_FIELDS)
    record |= dict(zip(_SETUP_FIELDS, asdict(trial.setup).values(), strict=True))
    record |= {"problem": trial.problem, "status": "failed", "error": trial.error}
    record |= {"best_cost": comparison.best_costs.get(trial.problem)}
    record |= {"gap": comparison.gap(trial), "root_gap": comparison.root_gap(trial)}
    if result := trial.result:
        record |= {name: getattr(result, name) for name in ("status", *_RESULT_FIELDS)}
        record |= {name: result.statistics.get(name) for name in _STATISTICS}
    return record


def _csv(fields: Sequence[str], records: Sequence[dict[str, Any]]) -> str:
    return csv_text([fields, *([record[field] for field in fields] for record in records)])
