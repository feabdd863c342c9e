"""TOML as people type it: fleets and campaigns."""

import re
import tomllib
from typing import Any

from stackroute.input_limits import MAX_NESTING, too_deep
from stackroute.input_warnings import warn
from stackroute.parsing.decoding import guessed_code_page
from stackroute.parsing.nesting import require_bounded, too_many_digits
from stackroute.parsing.source import Source, reading

# The parser's time and memory grow with the square of a dotted key's length.
_DEEP_KEY = re.compile(
    rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){{{MAX_NESTING}}}"""
)


def load_toml(source: Source) -> dict[str, Any]:
    """Return the table in a TOML file. An error names the line, and the likely slip if there is one."""
    source.require_few_lines()
    with reading(source.file):
        if _DEEP_KEY.search(source.text):
            raise too_deep()
        document = _parse(source)
        require_bounded(document)
        # In a comment, a letter of an unknown code page does no harm.
        if source.encoding_doubt and (name := re.search(r"[^'\"]{0,30}[^\x00-\x7f][^'\"]*", str(document))):
            if not source.is_code_page_guessed:
                raise source.encoding_doubt
            line = source.text.count("\n", 0, max(source.text.find(name[0]), 0)) + 1
            warn(guessed_code_page(name[0]), file=source.file, line=line)
    return document


def _parse(source: Source) -> dict[str, Any]:
    try:
        return tomllib.loads(source.text)
    except RecursionError:
        raise too_deep() from None
    except tomllib.TOMLDecodeError as error:
        complaint = re.sub(r" \(at .*\)$", "", str(error))
        place = re.search(r"at line (\d+)", str(error))
        lines = source.text.rstrip("\n").split("\n")
        line = min(int(place[1]), len(lines)) if place else len(lines)
        if source.encoding_doubt and not lines[line - 1].isascii() and not source.is_code_page_guessed:
            raise source.encoding_doubt.located(source.file) from None
        reason = f"is not valid TOML: {complaint[:1].lower()}{complaint[1:]}{_hint(lines[line - 1])}"
        raise source.error(reason, line) from None
    except ValueError:
        raise too_many_digits() from None


def _hint(line: str) -> str:
    if re.search("[\u2018\u2019\u201c\u201d\u201e]", line):
        return "; use straight quotes"
    if "\xa0" in line:
        return "; the line has a non-breaking space"
    if "\\" in line:
        return "; write paths with / or in 'single quotes'"
    if re.search(r"[\[=,]\s*\d\d?:\d\d\s*([],#]|$)", line):
        return "; a clock time needs quotes"
    return "; use a decimal point" if re.search(r"=\s*\d+,\d", line) else ""
