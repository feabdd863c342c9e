"""The one place where bytes become text."""

import codecs
import re
import unicodedata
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
_ARCHIVES = (b"\x1f\x8b", b"PK\x03\x04", b"BZh", b"\xfd7zXZ")


class Decoded(NamedTuple):
    """Text with plain line feeds. With a `doubt`, only its ASCII characters are certain."""

    text: str
    doubt: InputError | None = None


def decode(content: bytes) -> Decoded:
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
        doubt = InputError(
            f"byte 0x{content[error.start]:02X} is not UTF-8, and the file's code page cannot be told "
            "for certain; save the file as UTF-8",
            line=line,
        )
    fallback = _tidy(content.decode("ascii", errors="replace"))
    readings = _plausible_readings(content)
    return Decoded(_tidy(readings.pop())) if len(readings) == 1 else Decoded(fallback, doubt)


def _tidy(text: str) -> str:
    if "\0" in text:
        raise InputError("is not a text file")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _plausible_readings(content: bytes) -> set[str]:
    """What the file says in each Windows code page in which it is not gibberish."""
    from charset_normalizer import from_bytes

    matches = from_bytes(content, cp_isolation=_CODE_PAGES, threshold=1.0, preemptive_behaviour=False)
    return {text for text in map(str, matches) if not _mixes_scripts(text)}


def _mixes_scripts(text: str) -> bool:
    """Whether a foreign letter, or a stray mark, stands between two Latin letters of one word."""
    inner = re.findall(r"(?<=[A-Za-z])[^\x00-\x7f]+(?=[A-Za-z])", text)
    return any(
        unicodedata.category(character)[0] in "LM" and not unicodedata.name(character, "").startswith("LATIN")
        for character in "".join(inner)
    )
