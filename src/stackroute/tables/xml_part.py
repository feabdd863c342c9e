"""The elements of one XML part of a workbook, in bounded memory however far the part unpacks."""

import zipfile
from collections.abc import Iterator
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from stackroute.errors import InputError
from stackroute.input_limits import MAX_NESTING, MAX_XML_ELEMENT_BYTES, too_deep, too_many

_CHUNK_BYTES = 2**16


def elements(archive: zipfile.ZipFile, part: str, *paths: str) -> Iterator[Element]:
    """Yield the whole elements that the `parent/child` paths name, with no prefixes on their tags."""
    # The other methods of packing unpack without bound, and no spreadsheet uses them.
    if archive.getinfo(part).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("an unusual method of packing")
    collector = _Collector(paths)
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK_BYTES):
            yield from collector.feed(chunk)
    yield from collector.feed(b"")


class _Collector:
    def __init__(self, paths: tuple[str, ...]) -> None:
        self._wanted = {tuple(path.split("/")) for path in paths}
        self._open = [""]
        self._builder: TreeBuilder | None = None
        self._depth_of_wanted = self._bytes_held = 0
        self._complete: list[Element] = []
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.StartDoctypeDeclHandler = _refuse_doctype

    def feed(self, chunk: bytes) -> list[Element]:
        """Parse a chunk, and return the elements that it completes. An empty chunk ends the part."""
        self._complete = []
        self._bytes_held += len(chunk)
        self._parser.Parse(chunk, not chunk)
        if self._bytes_held > MAX_XML_ELEMENT_BYTES:
            raise too_many(MAX_XML_ELEMENT_BYTES, "bytes in one row or text")
        return self._complete

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if len(self._open) > MAX_NESTING:
            raise too_deep()
        if self._builder is None and (self._open[-1], tag) in self._wanted:
            self._builder, self._depth_of_wanted = TreeBuilder(), len(self._open)
            self._parser.CharacterDataHandler = self._builder.data
        self._open.append(tag)
        if self._builder is not None:
            self._builder.start(tag, attributes)

    def _end(self, _: str) -> None:
        tag = self._open.pop()
        if self._builder is not None:
            element = self._builder.end(tag)
            if len(self._open) > self._depth_of_wanted:
                return
            self._complete.append(element)
            self._builder = self._parser.CharacterDataHandler = None
        self._bytes_held = 0


def _refuse_doctype(*_: object) -> NoReturn:
    """Refuse a document type declaration, whose entities could multiply the text beyond every limit."""
    raise InputError("declares a document type, which no workbook does; save it again as .xlsx or as CSV")
