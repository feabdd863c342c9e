"""Users' text, made safe to show."""

import re

# Controls, line separators, overrides of the writing direction, and what XML cannot hold.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# Where lists are separated by semicolons, a spreadsheet also starts a cell after each of those.
_FORMULA_START = re.compile(r"(^|;)(?=[\s\"]*[=+\-@])")


def printable(text: str) -> str:
    """Return the text with an escape in place of each character that is not printable."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def legible(text: str) -> str:
    """Return the text with escapes for control characters, keeping the joiners and spaces of names."""
    return _UNSAFE.sub(lambda found: ascii(found[0])[1:-1], text)


def csv_cell(text: str) -> str:
    """Return the text as a CSV cell, with an apostrophe wherever a spreadsheet would start a formula."""
    return _FORMULA_START.sub(r"\1'", legible(text))
