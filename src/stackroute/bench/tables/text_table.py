"""A table as plain text, Markdown, LaTeX and CSV. Whatever a cell holds stays text."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from tabulate import tabulate

from stackroute.text import csv_cell, printable

_MARKDOWN_SPECIALS = re.compile(r"[\\|*_`<\[&~$]")
_LATEX_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}"}
    | {"≥": r"$\geq$", "≤": r"$\leq$", "≈": r"$\approx$"}
)


@dataclass(frozen=True)
class TextTable:
    """A table whose cells are formatted already.

    Attributes:
        rows: The headings, and then the rows.
        labels: How many of the first columns are text. The others are figures, aligned to the right.
        notes: Lines to go below the table.
    """

    rows: Sequence[Sequence[str]]
    labels: int
    notes: Sequence[str] = ()

    def plain(self) -> str:
        """Return the table for a terminal."""
        return "\n".join([self._tabulated("plain", str), *map(printable, self.notes), ""])

    def markdown(self) -> str:
        """Return the table as Markdown."""
        notes = (_markdown(printable(note)) for note in self.notes)
        return "\n\n".join([self._tabulated("pipe", _markdown), *notes]) + "\n"

    def latex(self) -> str:
        """Return the table as a LaTeX `tabular`, with the notes as comments."""
        notes = (f"% {printable(note)}" for note in self.notes)
        return "\n".join([self._tabulated("latex_raw", _latex), *notes, ""])

    def csv(self) -> str:
        """Return the table as CSV, without the notes. A missing figure is an empty cell."""
        return csv_text([["" if cell == "-" else cell for cell in row] for row in self.rows])

    def _tabulated(self, style: str, escape: Callable[[str], str]) -> str:
        # tabulate escapes nothing for Markdown, and too little for LaTeX.
        escaped = cache(lambda cell: escape(printable(cell)))
        head, *body = (list(map(escaped, row)) for row in self.rows)
        sides = ["left"] * self.labels + ["right"] * (len(head) - self.labels)
        # Without a row, tabulate writes a `tabular` of no columns, which LaTeX refuses.
        return tabulate(body or [[""] * len(head)], head, style, disable_numparse=True, colalign=sides)


def shown(number: float | None, layout: str) -> str:
    """Return `number` in the format `layout`, or "-" if it is missing."""
    return "-" if number is None else format(number, layout)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Return the rows as CSV in which a spreadsheet takes no text for a formula."""
    output, escaped = io.StringIO(), lru_cache(maxsize=1024)(csv_cell)
    cells = ([escaped(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    csv.writer(output, lineterminator="\n").writerows(cells)
    return output.getvalue()


def _markdown(text: str) -> str:
    return _MARKDOWN_SPECIALS.sub(lambda found: f"\\{found[0]}", text)


def _latex(text: str) -> str:
    return text.translate(_LATEX_ESCAPES)
