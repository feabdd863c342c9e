"""TOML as people type it: fleets and campaigns."""

import re
import tomllib
from typing import Any

from stackroute.instances.source import Source


def load_toml(source: Source) -> dict[str, Any]:
    try:
        document = tomllib.loads(source.text)
    except (ValueError, RecursionError) as error:
        complaint = re.sub(r" \(at .*\)$", "", str(error))
        place = re.search(r"at line (\d+)", str(error))
        lines = source.text.rstrip("\n").split("\n")
        line = min(int(place[1]), len(lines)) if place else len(lines)
        if source.encoding_doubt and "\ufffd" in lines[line - 1]:
            raise source.encoding_doubt.located(source.file) from None
        reason = f"is not valid TOML: {complaint[:1].lower()}{complaint[1:]}{_hint(lines[line - 1])}"
        raise source.error(reason, line) from None
    # In a comment, a letter of an unknown code page does no harm.
    if source.encoding_doubt and "\ufffd" in str(document):
        raise source.encoding_doubt.located(source.file)
    return document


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
