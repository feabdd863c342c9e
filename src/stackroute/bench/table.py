"""A table as plain text, Markdown, LaTeX and CSV. Whatever a cell holds stays text."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from stackroute.text import csv_cell, printable

_MARKDOWN_SPECIALS = re.compile(r"[\\|*_`<\[&~$]")
_LATEX_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}"}
    | {"≥": r"$\geq$", "≤": r"$\leq$", "≈": r"$\approx$"}
)


@dataclass(frozen=True)
class Table:
    """The first of `rows` is the head. The first `labels` columns are text, and the others figures."""

    rows: Sequence[Sequence[str]]
    labels: int
    notes: Sequence[str] = ()

    def plain(self) -> str:
        lines = ["  ".join(row).rstrip() for row in self._aligned(str)]
        return "".join(f"{line}\n" for line in (*lines, *map(printable, self.notes)))

    def markdown(self) -> str:
        head, *body = self._aligned(_markdown)
        rule = [
            "-" * max(len(cell) - 1, 2) + ("-" if i < self.labels else ":") for i, cell in enumerate(head)
        ]
        notes = "".join(f"\n{_markdown(printable(note))}\n" for note in self.notes)
        return "".join(f"| {' | '.join(row)} |\n" for row in (head, rule, *body)) + notes

    def latex(self) -> str:
        head, *body = (" & ".join(row) + r" \\" for row in self._aligned(_latex))
        opening = rf"\begin{{tabular}}{{{'l' * self.labels}{'r' * (len(self.rows[0]) - self.labels)}}}"
        notes = [f"% {printable(note)}" for note in self.notes]
        return "\n".join(
            [opening, r"\hline", head, r"\hline", *body, r"\hline", r"\end{tabular}", *notes, ""]
        )

    def csv(self) -> str:
        return csv_text([["" if cell == "-" else cell for cell in row] for row in self.rows])

    def _aligned(self, escape: Callable[[str], str]) -> Iterable[Sequence[str]]:
        columns = []
        for index, column in enumerate(zip(*self.rows, strict=True)):
            # A long table has few different cells in most columns.
            escaped = {cell: escape(cell if cell.isprintable() else printable(cell)) for cell in set(column)}
            width = max(map(len, escaped.values()))
            pad = str.ljust if index < self.labels else str.rjust
            columns.append([pad(escaped[cell], width) for cell in column])
        return zip(*columns, strict=True)


def shown(number: float | None, layout: str) -> str:
    return "-" if number is None else format(number, layout)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    output, escaped = io.StringIO(), lru_cache(maxsize=1024)(csv_cell)
    cells = ([escaped(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    csv.writer(output, lineterminator="\n").writerows(cells)
    return output.getvalue()


def _markdown(text: str) -> str:
    return _MARKDOWN_SPECIALS.sub(lambda found: f"\\{found[0]}", text)


def _latex(text: str) -> str:
    return text.translate(_LATEX_ESCAPES)
