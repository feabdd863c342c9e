"""A decoded file and its lines, which know where they stand so that errors can say so."""

import math
import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from stackroute.errors import InputError
from stackroute.files import FilePath, read_bytes
from stackroute.files.paths import name_of_file
from stackroute.input_limits import MAX_LINES, require_at_most
from stackroute.input_warnings import warn
from stackroute.parsing.decoding import decode

NUMBER = re.compile(r"[+-]?(\d++\.?\d*+|\.\d++)([eE][+-]?\d++)?", re.ASCII)
_COMMENT = re.compile(r"#(\s|$)")


def quoted(text: str) -> str:
    """Return text from a file in quotes, made short and safe for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def name_of(path: Path) -> str:
    """Return a problem's name for its file. A file name need not be valid Unicode, but this is."""
    return path.stem.encode(errors="replace").decode()


@contextmanager
def reading(path: FilePath) -> Iterator[str]:
    """Yield the file's name, and put it on each `InputError` of the block."""
    name = name_of_file(path)
    try:
        yield name
    except InputError as error:
        raise error.located(name) from None
    except MemoryError as error:
        # The traceback's frames still hold the objects that took the memory.
        traceback.clear_frames(error.__traceback__)
        raise InputError("cannot be read: it needs more memory than is free", file=name) from None


class Line(NamedTuple):
    """One line of a file, trimmed. `number` counts from 1."""

    file: str
    number: int
    text: str

    @property
    def fields(self) -> list[str]:
        """The words of the line."""
        return self.text.replace("−", "-").split()

    def error(self, reason: str) -> InputError:
        """Return an error that names this line."""
        return InputError(reason, file=self.file, line=self.number)

    def warn(self, reason: str) -> None:
        """Give an `InputWarning` about this line."""
        warn(reason, file=self.file, line=self.number)

    def value(self, field: str, name: str) -> float:
        """Return one of the line's fields as a finite number. An error calls it `name`."""
        value = float(field) if NUMBER.fullmatch(field) else math.nan
        if not math.isfinite(value):
            hint = "; use a decimal point and no thousands separator" if "," in field else ""
            raise self.error(f"{name} must be a number (got {quoted(field)}){hint}")
        return value

    def values(self, columns: str) -> list[float]:
        """Return the line as one number for each of the space-separated `columns`."""
        names, fields = columns.split(), self.fields
        if len(fields) != len(names):
            raise self.error(f"expected {len(names)} values ({columns}), but found {len(fields)}")
        return [self.value(field, name) for field, name in zip(fields, names, strict=True)]

    def whole(self, value: float, name: str) -> int:
        """Return one of the line's values as a whole number, 0 or more. An error calls it `name`."""
        if value < 0 or not value.is_integer():
            raise self.error(f"{name} must be a whole number, 0 or more (got {value:g})")
        return int(value)


class Source:
    """The decoded text of a file, which must not be empty.

    Args:
        path: The file.
        encoding: Its code page, if it is not Unicode.
        content: Its bytes, if they have been read already.
    """

    def __init__(self, path: FilePath, encoding: str | None = None, content: bytes | None = None) -> None:
        self.file = name_of_file(path)
        self.path = Path(path)
        with reading(path):
            self.text, self.encoding_doubt, self.is_code_page_guessed = decode(
                read_bytes(path) if content is None else content, encoding
            )
        if not (visible := re.search(r"\S", self.text)):
            raise self.error("is empty")
        self.first_character = visible[0]

    @property
    def name(self) -> str:
        """The file's name, without its folder and suffix."""
        return name_of(self.path)

    @property
    def is_json(self) -> bool:
        """Whether the text begins like JSON, or the suffix says that it is."""
        return self.first_character in "{[" or self.path.suffix.lower() == ".json"

    @cached_property
    def lines(self) -> list[Line]:
        """The trimmed lines, without blank ones and comments."""
        self.require_few_lines()
        trimmed = enumerate((text.strip() for text in self.text.split("\n")), start=1)
        lines = [Line(self.file, at, text) for at, text in trimmed if text and not _COMMENT.match(text)]
        if not lines:
            raise self.error("holds nothing but comments")
        return lines

    def raw_lines(self) -> Iterator[str]:
        """Yield the lines as they stand, one by one, since a copy of a large file would double its memory."""
        start = 0
        while (end := self.text.find("\n", start)) >= 0:
            yield self.text[start:end]
            start = end + 1
        yield self.text[start:]

    def require_few_lines(self) -> None:
        """Raise `InputError` if the file has more lines than the limit."""
        with reading(self.file):
            require_at_most(MAX_LINES, self.text.count("\n"), "lines")

    def error(self, reason: str, line: int | None = None) -> InputError:
        """Return an error that names this file and, if it is given, a line."""
        return InputError(reason, file=self.file, line=line)

    def cut_short(self, missing: str) -> InputError:
        """Return the error for a file that ends without what `missing` describes."""
        return self.lines[-1].error(f"the file ends without {missing}; is it cut short?")
