"""Reads OpenDocument spreadsheets."""

import re
from datetime import datetime, timedelta

from solver.sheets.formats.archive import Archive, local
from solver.sheets.formats.grid import NEVER_SAVED, Allowance, Cell, Padded, Sheet, error_cell

DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
CELLS = ("table-cell", "covered-table-cell")


def read_ods(archive: Archive) -> list[Sheet]:
    reader = _Reader(archive.file)
    archive.parse(archive.chunks("content.xml"), reader.start, reader.end, reader.text)
    return reader.sheets


class _Reader:
    def __init__(self, file: str) -> None:
        self.file, self.allowance = file, Allowance(file)
        self.sheets: list[Sheet] = []
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.row = self.column = self.notes = 0
        self.row_attributes: dict[str, str] = {}
        self.cell: dict[str, str] = {}
        self.cells: list[tuple[int, Cell, bool]] = []  # column, value, is it a formula
        self.paragraphs: list[list[str]] = []
        self.in_paragraph = False
        self.merges: list[tuple[int, int, int]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local(tag)
        if tag == "annotation" or self.notes:
            self.notes += 1
        elif tag in CELLS:
            self.cell, self.paragraphs = attributes, []
        elif tag == "p":
            self.paragraphs.append([])
            self.in_paragraph = True
        elif tag in ("s", "tab", "line-break"):
            self.text(" " * min(100, int(attributes.get("text:c", 1))))
        elif tag == "table-row":
            self.row_attributes, self.column, self.cells = attributes, 1, []
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.sheets.append(Sheet(self.file, attributes.get("table:name", "Sheet"), hidden=hidden))
            self.row, self.merges = 1, []
        elif tag == "style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def text(self, text: str) -> None:
        if self.in_paragraph and not self.notes:
            self.paragraphs[-1].append(text)

    def end(self, tag: str) -> None:
        tag = local(tag)
        if self.notes:
            self.notes -= 1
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
        repeats, value = int(self.cell.get("table:number-columns-repeated", 1)), self._value()
        if value is not None and value != "":
            if self.column + repeats > 20_000:
                raise ValueError("too many columns")
            self.cells += [(self.column + k, value, "table:formula" in self.cell) for k in range(repeats)]
        if (rows := int(self.cell.get("table:number-rows-spanned", 1))) > 1:
            self.merges.append((self.row, self.column, self.row + rows - 1))
        self.column += repeats

    def _end_row(self) -> None:
        sheet, repeats = self.sheets[-1], int(self.row_attributes.get("table:number-rows-repeated", 1))
        cells = [cell for cell in self.cells if not isinstance(cell[1], str) or cell[1].strip()]
        for row in range(self.row, self.row + repeats) if cells else ():
            for column, value, _ in cells:
                self.allowance.put(sheet, row, column, value)
            formulas = [formula for *_, formula in cells]
            for rows, belongs in (
                (sheet.hidden_rows, self.row_attributes.get("table:visibility", "visible") != "visible"),
                (sheet.computed_rows, all(formulas)),
                (sheet.formula_rows, any(formulas)),
            ):
                if belongs:
                    rows.add(row)
        self.row += repeats

    def _value(self) -> Cell | None:
        cell, text = self.cell, "\n".join(map("".join, self.paragraphs))
        kind = cell.get("office:value-type")
        if cell.get("calcext:value-type") == "error":
            return error_cell(text)
        if kind in ("float", "percentage", "currency"):
            value = float(cell["office:value"])
            return Padded(value, text) if re.fullmatch("0[0-9]+", text) else value
        if kind == "date":
            moment = datetime.fromisoformat(cell["office:date-value"]).replace(tzinfo=None)
            if moment < datetime(1900, 3, 1):
                return moment - self.sheets[-1].epoch
            return moment if ":" in text or moment.time() != datetime.min.time() else moment.date()
        if kind == "time" and (parts := DURATION.fullmatch(cell["office:time-value"])):
            days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
            return timedelta(days, seconds, 0, 0, minutes, hours) * (-1 if parts[1] else 1)
        if "table:formula" in cell and not kind and not self.paragraphs:
            return NEVER_SAVED
        return text or cell.get("office:string-value")
