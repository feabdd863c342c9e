"""What a spreadsheet's number format says about a cell: date, time, duration, or a number with a unit."""

import operator
import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from stackroute.tables.units import parse_unit

# Quoted text, an escape, a space or fill as wide as a character, a tag, or a code.
_TOKEN = re.compile(r'"[^"]*"?|[\\_*].?|\[[^\]]*\]?|general|am/pm|a/p|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[ *(<=|>=|<>|<|>|=) *(-?\d+\.?\d*|-?\.\d+) *\]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_LONGEST_FORMAT = 255

Shown = Literal["number", "date", "time", "duration", "digits as time", "text"]


class FormatSection(NamedTuple):
    """One of the parts of a number format that semicolons separate.

    Attributes:
        shows: A `time` may come with a date. `digits as time` is `00":"00`, which shows 830 as 08:30.
            `text` shows nothing of the value.
        unit_text: The unit of the value, if the section shows one beside a number.
        condition: The comparison and the operand that select this section, as in `[<1]`.
        word: What it shows beside a number, if that has letters but is no known unit.
    """

    shows: Shown
    unit_text: str = ""
    condition: tuple[str, float] | None = None
    word: str = ""


class NumberFormat:
    """A number format, parsed from its code."""

    def __init__(self, code: str) -> None:
        parts: list[list[str]] = [[]]
        for token in _TOKEN.findall(code[:_LONGEST_FORMAT]):
            if token == ";":
                parts.append([])
            else:
                parts[-1].append(token)
        # A fourth section is for text.
        self._sections = [_section(tokens) for tokens in parts[:3] if "@" not in tokens] or [_section(["0"])]
        self._has_conditions = any(section.condition for section in self._sections)

    @property
    def is_plain(self) -> bool:
        """Whether it shows every value as a number without a unit or a word."""
        return all(
            section.shows in ("number", "text") and not (section.unit_text or section.word)
            for section in self._sections
        )

    def section(self, value: float) -> FormatSection | None:
        """Return the section that describes `value`, or `None` for a time of zero that the format hides."""
        sections = self._sections
        if self._has_conditions:
            for section in sections:
                if not section.condition or _COMPARISONS[section.condition[0]](value, section.condition[1]):
                    return section
        elif (
            value == 0
            and len(sections) == 3
            and sections[2].shows == "text"
            and sections[0].shows != "number"
        ):
            return None
        return sections[0]


def _section(tokens: list[str]) -> FormatSection:
    conditions = [(found[1], float(found[2])) for token in tokens if (found := _CONDITION.fullmatch(token))]
    codes = "".join(token if token[0] not in '"\\_*[' else " " for token in tokens).lower()
    tags = [token.lower() for token in tokens if token[0] == "["]
    text = "".join(map(_literal, tokens)).strip()
    shows: Shown
    if any(re.fullmatch(r"\[(h+|m+|s+)\]", tag) for tag in tags):
        shows = "duration"
    # Zeros after seconds are their fraction. Any other digit makes this a number, and its letters text.
    elif re.search(r"[0#?]|general", re.sub(r"(?<=s)[.,]0+", "", codes)):
        shows = (
            "digits as time" if text == ":" and re.fullmatch(r"[0#]{1,2}[ :]00", codes.strip()) else "number"
        )
    elif re.search("[hs]|a/p", codes) or any(re.match(r"\[\$-(f400|x-systime)", tag) for tag in tags):
        shows = "time"
    else:
        shows = "date" if re.search("[dmy]", codes) else "text"
    unit_text = ""
    if shows == "number" and "%" not in codes and parse_unit(text):
        # Each comma after the last digit shows the value divided by 1,000.
        commas = re.search(r"[0#?](,{1,3})[^0#?]*$", codes)
        unit_text = f"0.{'000' * (len(commas[1]) - 1)}001 {text}" if commas else text
    word = text if shows == "number" and not unit_text and any(map(str.isalpha, text)) else ""
    return FormatSection(shows, unit_text, conditions[0] if conditions else None, word)


def _literal(token: str) -> str:
    """Return the text that a token shows in a format for numbers."""
    if token[0] in '"\\':
        return token[1:].removesuffix('"')
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return token if len(token) == 1 and token not in "0#?,.*_" else ""
