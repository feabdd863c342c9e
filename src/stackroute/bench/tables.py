"""A comparison as text: for the terminal, and as CSV, Markdown, LaTeX and JSON."""

import csv
import io
import json
import re
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from stackroute.bench.comparison import Comparison, Summary, Trial
from stackroute.errors import InputError
from stackroute.files import FilePath
from stackroute.text import printable

_LABELS = ("Model", "Cut set", "Backend")
_FIGURES = ("Solved", "Gap", "Root gap", "Time (s)", "Nodes", "Cuts", "Path cuts")
_RESULT_FIELDS = ("stopped_by", "cost", "bound", "seconds")
_STATISTICS = ("root_bound", "nodes", "cuts", "path_cuts", "callback_seconds", "heuristic_seconds")
_SETUP_FIELDS = ("formulation", "cut_set", "backend")
_RUN_FIELDS = (
    *("problem", *_SETUP_FIELDS, "status", *_RESULT_FIELDS),
    *("best_cost", "gap", "root_gap", *_STATISTICS, "error"),
)
_LATEX_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
)


def plain_table(comparison: Comparison) -> str:
    return "".join("  ".join(row).rstrip() + "\n" for row in _aligned(_cells(comparison, str)))


def markdown_table(comparison: Comparison) -> str:
    head, *body = _aligned(_cells(comparison, lambda text: re.sub(r"[\\|*_`<\[&]", r"\\\g<0>", text)))
    rule = ["-" * (len(cell) - 1) + ("-" if i < len(_LABELS) else ":") for i, cell in enumerate(head)]
    return "".join(f"| {' | '.join(row)} |\n" for row in (head, rule, *body))


def latex_table(comparison: Comparison) -> str:
    rows = _aligned(_cells(comparison, lambda text: text.translate(_LATEX_ESCAPES)))
    head, *body = (" & ".join(row) + r" \\" for row in rows)
    opening = rf"\begin{{tabular}}{{{'l' * len(_LABELS)}{'r' * len(_FIGURES)}}}"
    return "\n".join([opening, r"\hline", head, r"\hline", *body, r"\hline", r"\end{tabular}", ""])


def csv_table(comparison: Comparison) -> str:
    records = list(map(_summary_record, comparison.summaries()))
    return _csv(list(records[0]), records)


def runs_csv(comparison: Comparison) -> str:
    return _csv(_RUN_FIELDS, [_run_record(comparison, trial) for trial in comparison.trials])


def comparison_json(comparison: Comparison, fault: Exception | None = None) -> str:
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
    """The writer that a file's suffix asks for."""
    writers = {".csv": csv_table, ".md": markdown_table, ".tex": latex_table}
    if writer := writers.get(Path(path).suffix.lower()):
        return writer
    raise InputError("a table must end in .csv, .md or .tex", file=str(path))


def _cells(comparison: Comparison, escape: Callable[[str], str]) -> list[list[str]]:
    def shown(number: float | None, layout: str) -> str:
        return "-" if number is None else format(number, layout)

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
    return [[escape(printable(cell)) for cell in row] for row in rows]


def _aligned(rows: list[list[str]]) -> list[list[str]]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        [cell.ljust(widths[i]) if i < len(_LABELS) else cell.rjust(widths[i]) for i, cell in enumerate(row)]
        for row in rows
    ]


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
    def inert(value: object) -> object:
        if not isinstance(value, str):
            return value
        # A spreadsheet would run a cell that starts like a formula.
        text = printable(value)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text

    output = io.StringIO()
    rows = [fields, *([inert(record[field]) for field in fields] for record in records)]
    csv.writer(output, lineterminator="\n").writerows(rows)
    return output.getvalue()
