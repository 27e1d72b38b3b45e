"""Reads OpenDocument spreadsheets."""

import re
from datetime import datetime, timedelta

from solver.sheets.formats.archive import Archive, local
from solver.sheets.formats.grid import NEVER_SAVED, Cell, CellCounter, Padded, Sheet, error_cell

DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
CELLS = ("table-cell", "covered-table-cell")
MOST_SPACES = 100  # that one element may stand for
MOST_COLUMNS = 20_000  # more than any spreadsheet program has
FIRST_DATE = datetime(1900, 3, 1)  # an earlier one is a duration in a date's format


def read_ods(archive: Archive) -> list[Sheet]:
    """The sheets of an .ods file. Raises `InputError` if they hold too much."""
    reader = _Reader(archive.file)
    archive.parse(archive.chunks("content.xml"), reader.start, reader.end, reader.text)
    return reader.sheets


class _Reader:
    """Builds sheets from the events of the XML parser. Rows and cells may each stand for several equal ones."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.counter = CellCounter(file)
        self.sheets: list[Sheet] = []
        self.hidden_styles: set[str] = set()  # the styles of hidden sheets
        self.style = ""  # the one being read
        self.row = 0
        self.column = 0
        self.comment_depth = 0  # the open elements of a cell's comment, whose text is skipped
        self.row_attributes: dict[str, str] = {}
        self.cell: dict[str, str] = {}  # the attributes of the cell being read
        self.cells: list[tuple[int, Cell, bool]] = []  # of this row: column, value, and whether it is a formula
        self.paragraphs: list[list[str]] = []
        self.in_paragraph = False
        self.merges: list[tuple[int, int, int]] = []  # top row, column, bottom row

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local(tag)
        if tag == "annotation" or self.comment_depth:
            self.comment_depth += 1
        elif tag in CELLS:
            self.cell = attributes
            self.paragraphs = []
        elif tag == "p":
            self.paragraphs.append([])
            self.in_paragraph = True
        elif tag in ("s", "tab", "line-break"):
            self.text(" " * min(MOST_SPACES, int(attributes.get("text:c", 1))))
        elif tag == "table-row":
            self.row_attributes = attributes
            self.column = 1
            self.cells = []
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.sheets.append(Sheet(self.file, attributes.get("table:name", "Sheet"), hidden=hidden))
            self.row = 1
            self.merges = []
        elif tag == "style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def text(self, text: str) -> None:
        if self.in_paragraph and not self.comment_depth:
            self.paragraphs[-1].append(text)

    def end(self, tag: str) -> None:
        tag = local(tag)
        if self.comment_depth:
            self.comment_depth -= 1
        elif tag == "p":
            self.in_paragraph = False
        elif tag in CELLS:
            self._end_cell()
        elif tag == "table-row":
            self._end_row()
        elif tag == "table":
            for merge in self.merges:
                self.sheets[-1].spread(*merge)

    def _end_cell(self) -> None:
        repeats = int(self.cell.get("table:number-columns-repeated", 1))
        value = self._value()
        if value is not None and value != "":
            if self.column + repeats > MOST_COLUMNS:
                raise ValueError("too many columns")
            is_formula = "table:formula" in self.cell
            self.cells += [(column, value, is_formula) for column in range(self.column, self.column + repeats)]
        rows = int(self.cell.get("table:number-rows-spanned", 1))
        if rows > 1:
            self.merges.append((self.row, self.column, self.row + rows - 1))
        self.column += repeats

    def _end_row(self) -> None:
        repeats = int(self.row_attributes.get("table:number-rows-repeated", 1))
        rows = range(self.row, self.row + repeats)
        self.row += repeats
        filled = [(column, value, is_formula) for column, value, is_formula in self.cells if str(value).strip()]
        if not filled:
            return
        sheet = self.sheets[-1]
        for row in rows:
            for column, value, _ in filled:
                self.counter.put(sheet, row, column, value)
        formulas = [is_formula for _, _, is_formula in filled]
        if self.row_attributes.get("table:visibility", "visible") != "visible":
            sheet.hidden_rows.update(rows)
        if all(formulas):
            sheet.computed_rows.update(rows)
        if any(formulas):
            sheet.formula_rows.update(rows)

    def _value(self) -> Cell | None:
        cell = self.cell
        text = "\n".join(map("".join, self.paragraphs))
        kind = cell.get("office:value-type")
        if cell.get("calcext:value-type") == "error":
            return error_cell(text)
        if kind in ("float", "percentage", "currency"):
            value = float(cell["office:value"])
            return Padded(value, text) if re.fullmatch("0[0-9]+", text) else value
        if kind == "date":
            moment = datetime.fromisoformat(cell["office:date-value"]).replace(tzinfo=None)
            if moment < FIRST_DATE:
                return moment - self.sheets[-1].epoch
            return moment if ":" in text or moment.time() != datetime.min.time() else moment.date()
        parts = DURATION.fullmatch(cell["office:time-value"]) if kind == "time" else None
        if parts:
            days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
            span = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
            return -span if parts[1] == "-" else span
        if "table:formula" in cell and not kind and not self.paragraphs:
            return NEVER_SAVED
        return text or cell.get("office:string-value")
