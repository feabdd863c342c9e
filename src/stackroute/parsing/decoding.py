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
_OTHER_LATIN_PAGES = ("mac_roman", "cp850")
# Letters, marks, unassigned codes and digits belong to a script; punctuation and symbols do not.
_SCRIPT_CATEGORIES = ("L", "M", "C", "Nd")
_LARGE_FILE = 10**6
_RUN_OF_NUMBERS = re.compile(rb"[-\d.,:;\t ]{40,}")
_ARCHIVES = (b"\x1f\x8b", b"PK\x03\x04", b"BZh", b"\xfd7zXZ")


class Decoded(NamedTuple):
    """The text of a file.

    Attributes:
        text: The text, with plain line feeds.
        doubt: The error to raise if its code page matters. With one, only the ASCII characters are certain.
        is_guess: With a doubt, whether the other characters are those of Windows-1252. Else they are U+FFFD.
    """

    text: str
    doubt: InputError | None = None
    is_guess: bool = False


def decode(content: bytes, code_page: str | None = None) -> Decoded:
    """Return the text of a file's bytes.

    Args:
        content: The bytes.
        code_page: The encoding to use if they are not Unicode. One name thus serves a mixed set of files.

    Raises:
        InputError: If they are no text, or are not valid in their encoding.
    """
    if content.startswith(_ARCHIVES):
        raise InputError("is an archive or a workbook, not a text file")
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or _ZERO_BYTES.get(tuple(byte == 0 for byte in content[:4]))
    try:
        return Decoded(_normalised(content.decode(encoding or "utf-8")))
    except UnicodeDecodeError as error:
        line = _normalised(content[: error.start].decode(error.encoding, errors="replace")).count("\n") + 1
        if encoding:
            raise InputError(f"is damaged: it is not valid {encoding.upper()}", line=line) from None
        if code_page:
            return Decoded(_normalised(_in_code_page(content, code_page)))
        doubt = InputError(
            f"byte 0x{content[error.start]:02X} is not UTF-8, and the file's code page cannot be told "
            "for certain; save the file as UTF-8, or name it, as in --encoding cp1252",
            line=line,
        )
    if (reading := _certain_reading(content)) is not None:
        return Decoded(_normalised(reading))
    with suppress(UnicodeError):
        return Decoded(_normalised(content.decode("cp1252")), doubt, is_guess=True)
    return Decoded(_normalised(content.decode("ascii", errors="replace")), doubt)


def guessed_code_page(text: str) -> str:
    """Return the warning for a name that was read as Windows-1252 without proof."""
    return (
        f"the file is not UTF-8, and was read as Windows-1252, which gives {text[:40]!r}; if that is right, "
        "say so with --encoding cp1252, and else name its code page or save it as UTF-8"
    )


def is_misdecoded(text: str, meant: str) -> bool:
    """Return whether `text` is what Windows-1252 makes of `meant`, saved in another encoding."""
    if text.isascii() or meant.isascii():
        return False
    content = text.encode("cp1252", errors="replace")
    pages = ("utf-8", *_CODE_PAGES, *_OTHER_LATIN_PAGES)
    return any(content.decode(page, errors="replace").casefold() == meant.casefold() for page in pages)


def require_known_encoding(name: str) -> None:
    """Raise `InputError` unless Python knows a text encoding of this name."""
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


def _normalised(text: str) -> str:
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
    others = {text for page in _OTHER_LATIN_PAGES if _reads_as_latin(text := sample.decode(page))}
    if len(readings) != 1 or not others <= readings.keys():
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
