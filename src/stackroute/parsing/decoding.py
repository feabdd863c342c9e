"""The one place where bytes become text."""

import codecs
import re
import unicodedata
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from stackroute.errors import InputError

# The UTF-32 marks come first, because one of them begins with a UTF-16 mark.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
# Every format begins with ASCII, so the places of the zero bytes tell an unmarked wide encoding.
_ZERO_BYTES: dict[tuple[bool, ...], str] = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gbk"]
# Too rare to be assumed, but a file that reads well in one of these is in doubt.
_RIVAL_PAGES = ("mac_roman", "cp850")
# Letters, marks, unassigned codes and digits belong to a script; punctuation and symbols do not.
_SCRIPT_CATEGORIES = ("L", "M", "C", "Nd")
_LARGE_FILE = 10**6
_RUN_OF_NUMBERS = re.compile(rb"[-\d.,:;\t ]{40,}")
_ARCHIVES = (b"\x1f\x8b", b"PK\x03\x04", b"BZh", b"\xfd7zXZ")


class Decoded(NamedTuple):
    """Text with plain line feeds. With a `doubt`, only its ASCII characters are certain."""

    text: str
    doubt: InputError | None = None


def decode(content: bytes, code_page: str | None = None) -> Decoded:
    """`code_page` is for content that is not Unicode, so one name serves a mixed set of files."""
    if content.startswith(_ARCHIVES):
        raise InputError("is an archive or a workbook, not a text file")
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or _ZERO_BYTES.get(tuple(byte == 0 for byte in content[:4]))
    try:
        return Decoded(_tidy(content.decode(encoding or "utf-8")))
    except UnicodeDecodeError as error:
        line = _tidy(content[: error.start].decode(error.encoding, errors="replace")).count("\n") + 1
        if encoding:
            raise InputError(f"is damaged: it is not valid {encoding.upper()}", line=line) from None
        if code_page:
            return Decoded(_tidy(_in_code_page(content, code_page)))
        doubt = InputError(
            f"byte 0x{content[error.start]:02X} is not UTF-8, and the file's code page cannot be told "
            "for certain; save the file as UTF-8, or name it, as in --encoding cp1252",
            line=line,
        )
    fallback = _tidy(content.decode("ascii", errors="replace"))
    reading = _certain_reading(content)
    return Decoded(fallback, doubt) if reading is None else Decoded(_tidy(reading))


def require_known_encoding(name: str) -> None:
    try:
        b"text".decode(name, errors="ignore")
    except (LookupError, ValueError, TypeError):
        raise InputError(
            f"the encoding {name!r} is not known; Windows has cp1250, cp1252 and so on"
        ) from None


def _in_code_page(content: bytes, code_page: str) -> str:
    try:
        return content.decode(code_page)
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(f"is not valid {code_page}; is --encoding right?", line=line) from None


def _tidy(text: str) -> str:
    if "\0" in text:
        raise InputError("is not a text file")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _certain_reading(content: bytes) -> str | None:
    """The text, if all the code pages in which it is not gibberish agree on it."""
    from charset_normalizer import from_bytes

    # The numbers of a large matrix tell nothing, and would be decoded once for each code page.
    sample = _RUN_OF_NUMBERS.sub(b" ", content) if len(content) > _LARGE_FILE else content
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=1.0, preemptive_behaviour=False)
    readings = {str(match): match.encoding for match in matches if not _mixes_scripts(str(match))}
    rivals = {text for page in _RIVAL_PAGES if _reads_as_latin(text := sample.decode(page))}
    if len(readings) != 1 or not rivals <= readings.keys():
        return None
    with suppress(UnicodeError):
        return content.decode(*readings.values())
    return None


def _mixes_scripts(text: str) -> bool:
    """Whether a letter of another script is stuck in a Latin word, as when "café" is read as Cyrillic."""
    inside = re.findall(r"(?<=[A-Za-z])[^\x00-\x7f]+(?=[A-Za-z])", text)
    last = re.findall(r"(?<=[a-z]{2})[^\x00-\x7f](?![^\x00-\x7f])", text)
    return any(
        unicodedata.category(character).startswith(_SCRIPT_CATEGORIES) and not _is_latin(character)
        for character in "".join(inside + last)
    )


def _reads_as_latin(text: str) -> bool:
    """Whether all that is not ASCII is Latin letters, with no capital after a small letter."""
    return all(
        _is_latin(character) and not (before.islower() and character.isupper())
        for before, character in pairwise(text)
        if not character.isascii()
    )


def _is_latin(character: str) -> bool:
    return unicodedata.name(character, "").startswith("LATIN")
