"""The zip of XML parts that .xlsx and .ods files are."""

import zipfile
from collections.abc import Callable, Iterable, Iterator
from io import BytesIO
from xml.parsers import expat

from solver.sheets.formats.grid import refusal

MOST_UNPACKED = 200 * 2**20
MOST_ELEMENTS = 8_000_000


class Archive:
    def __init__(self, file: str, data: bytes) -> None:
        self.file = file
        self._zip = zipfile.ZipFile(BytesIO(data))
        self._names = {name.lower().replace("\\", "/"): name for name in self._zip.namelist()}
        self._unpacked = self._elements = 0
        self._count(sum(part.file_size for part in self._zip.infolist()), 0)
        self._unpacked = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._names

    def chunks(self, name: str) -> Iterator[bytes]:
        with self._zip.open(self._names[name.lower()]) as part:
            while chunk := part.read(2**20):
                self._count(len(chunk), 0)
                yield chunk

    def parse(
        self,
        chunks: Iterable[bytes],
        start: Callable[[str, dict[str, str]], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Streams XML to the handlers. Tags keep their prefixes."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        parser.StartDoctypeDeclHandler = _refuse_doctype
        for chunk in chunks:
            self._count(0, chunk.count(b"<") - chunk.count(b"</"))
            parser.Parse(chunk, False)
        parser.Parse(b"", True)

    def elements(self, name: str) -> list[tuple[str, dict[str, str]]]:
        """The tags and attributes of a small part, without prefixes."""
        found: list[tuple[str, dict[str, str]]] = []

        def start(tag: str, attributes: dict[str, str]) -> None:
            if len(found) > 500_000:
                raise ValueError(f"{name} is too long")
            found.append((local(tag), {local(key): value for key, value in attributes.items()}))

        if name in self:
            self.parse(self.chunks(name), start)
        return found

    def _count(self, unpacked: int, elements: int) -> None:
        self._unpacked += unpacked
        self._elements += elements
        if self._unpacked > MOST_UNPACKED or self._elements > MOST_ELEMENTS:
            limit = f"{MOST_UNPACKED >> 20} MB, or {MOST_ELEMENTS:,} XML elements"
            raise refusal(self.file, f"It unpacks to more than {limit}. Copy the shop's tables to a new file.")


def local(tag: str) -> str:
    return tag[tag.find(":") + 1 :]


def _refuse_doctype(*_: object) -> None:
    raise ValueError("no spreadsheet declares a document type")
