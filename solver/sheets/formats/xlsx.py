"""Reads .xlsx and .xlsm in one pass over the XML.

openpyxl needs two passes to tell an unsaved formula from an empty cell, and the whole sheet in memory to see
merged cells and hidden rows.
"""

import posixpath
import re
from collections.abc import Iterator
from functools import cache

from openpyxl.styles.numbers import BUILTIN_FORMATS

from solver.sheets.formats.archive import Archive, local
from solver.sheets.formats.grid import (
    EPOCH_1904,
    NEVER_SAVED,
    Cell,
    CellCounter,
    Sheet,
    column_number,
    error_cell,
    formatted,
)

EMPTY_CELL = re.compile(rb'<c r="[^<>]*/>')
EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
# Built-in formats of East Asian locales, which files name only by number.
LOCAL_FORMATS = dict.fromkeys([*range(27, 32), 36, *range(50, 59)], "yyyy-mm-dd") | dict.fromkeys(range(32, 36), "h:mm")


def read_xlsx(archive: Archive) -> list[Sheet]:
    """The worksheets of an .xlsx or .xlsm file. Raises `InputError` if they hold too much."""
    book = archive.elements("xl/workbook.xml")
    links = {link["Id"]: link for tag, link in archive.elements("xl/_rels/workbook.xml.rels") if tag == "Relationship"}
    paths = {key: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:] for key, link in links.items()}
    part = {link["Type"].rpartition("/")[2]: paths[key] for key, link in links.items()}
    from_1904 = any(attributes.get("date1904") in ("1", "true") for _, attributes in book)
    strings = _strings(archive, part.get("sharedStrings", ""))
    formats = _formats(archive, part.get("styles", ""))
    counter = CellCounter(archive.file)
    sheets = []
    for tag, entry in book:
        if tag == "sheet" and links.get(entry.get("id", ""), {}).get("Type", "").endswith("worksheet"):
            sheet = Sheet(archive.file, entry["name"], hidden=entry.get("state", "visible") != "visible")
            if from_1904:
                sheet.epoch = EPOCH_1904
            reader = _SheetReader(sheet, strings, formats, counter)
            chunks = _without_empty_cells(archive.chunks(paths[entry["id"]]))
            archive.parse(chunks, reader.start, reader.end, reader.text)
            sheets.append(sheet)
    return sheets


class _TextReader:
    """Collects the text of <t> and <v>, but not that of reading aids."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self.inside = False
        self.phonetic = False

    def mark(self, tag: str, opens: bool) -> None:
        if tag in ("v", "t"):
            self.inside = opens and not self.phonetic
        elif tag == "rPh":
            self.phonetic = opens

    def text(self, text: str) -> None:
        if self.inside:
            self.parts.append(text)

    def take(self) -> str:
        """The text since the last call, with Excel's spelling of control characters undone."""
        text = "".join(self.parts)
        self.parts = []
        return re.sub("_x(00[0-9A-Fa-f]{2})_", lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


class _SheetReader(_TextReader):
    """Fills a sheet from the events of the XML parser: <c> is a cell, and <f> its formula."""

    def __init__(self, sheet: Sheet, strings: list[str], formats: list[str], counter: CellCounter) -> None:
        super().__init__()
        self.sheet = sheet
        self.strings = strings  # the workbook's shared texts, which cells name by index
        self.formats = formats  # the number format of each style
        self.counter = counter
        self.row = 0
        self.column = 0
        self.cell: dict[str, str] = {}  # the attributes of the cell being read
        self.formula = False  # whether that cell has one
        self.typed = False  # whether this row has a value that is no formula

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local(tag)
        if tag == "c":
            self.cell = attributes
            self.formula = False
            self.column = _column(attributes["r"].rstrip("0123456789")) if "r" in attributes else self.column + 1
        elif tag == "row":
            self.row = int(attributes.get("r", self.row + 1))
            self.column = 0
            self.typed = False
            if attributes.get("hidden") in ("1", "true"):
                self.sheet.hidden_rows.add(self.row)
        elif tag == "f":
            self.formula = True
            self.sheet.formula_rows.add(self.row)
        elif tag == "mergeCell":
            corners = re.fullmatch(r"(?P<left>[A-Z]+)(?P<top>\d+):[A-Z]+(?P<bottom>\d+)", attributes["ref"])
            if corners:
                self.sheet.spread(int(corners["top"]), _column(corners["left"]), int(corners["bottom"]))
        else:
            self.mark(tag, True)

    def end(self, tag: str) -> None:
        tag = local(tag)
        if tag == "c":
            value = self._value(self.take())
            if value is not None and not self.formula:
                self.typed = True
            self.counter.put(self.sheet, self.row, self.column, value)
        elif tag == "row" and not self.typed and self.row in self.sheet.rows:
            self.sheet.computed_rows.add(self.row)
        else:
            self.mark(tag, False)

    def _value(self, text: str) -> Cell | None:
        kind = self.cell.get("t", "n")
        if not text:
            return NEVER_SAVED if self.formula and kind not in ("str", "inlineStr") else None
        if kind == "n":
            style = int(self.cell.get("s", 0))
            return formatted(float(text), self.formats[style] if style < len(self.formats) else "", self.sheet.epoch)
        if kind == "s":
            return self.strings[int(text)]
        if kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        return error_cell(text) if kind == "e" else text


def _strings(archive: Archive, name: str) -> list[str]:
    strings: list[str] = []
    reader = _TextReader()

    def end(tag: str) -> None:
        reader.mark(local(tag), False)
        if local(tag) == "si":
            strings.append(reader.take())

    if name in archive:
        archive.parse(archive.chunks(name), lambda tag, _: reader.mark(local(tag), True), end, reader.text)
    return strings


def _formats(archive: Archive, name: str) -> list[str]:
    """The number format of each cell style."""
    codes = {**LOCAL_FORMATS, **BUILTIN_FORMATS}
    formats = []
    section = ""
    for tag, attributes in archive.elements(name):
        if tag in ("numFmts", "cellXfs", "cellStyleXfs", "dxfs"):
            section = tag
        elif (tag, section) == ("numFmt", "numFmts"):
            codes[int(attributes["numFmtId"])] = attributes["formatCode"]
        elif (tag, section) == ("xf", "cellXfs"):
            formats.append(codes.get(int(attributes.get("numFmtId", 0)), ""))
    return formats


def _without_empty_cells(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """A million formatted empty rows are dropped far faster as bytes than as elements."""
    for chunk in chunks:
        # A row or cell without an address counts on from its neighbour, so then none may be dropped.
        if not re.search(rb'<(?:c|row)(?:[/>]| (?!r=")[^<>]*>)', chunk):
            chunk = EMPTY_ROW.sub(b"", EMPTY_CELL.sub(b"", chunk))
        yield chunk


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"no column {letters}")
    return column_number(letters)
